package line

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Why a serial port does not open, each with its likely cure.
var (
	errAbsent    = errors.New("no such port: check that the adapter is plugged in and the name is right")
	errBusy      = errors.New("another program is holding it: close that program (often a terminal, ModemManager or another Faceplate)")
	errDenied    = errors.New("permission denied: " + permissionCure)
	errNotSerial = errors.New("it is not a serial port: give a device such as /dev/ttyUSB0 or COM3, or pty:PATH to make a virtual one")
)

// errBreak is what a serialPort receives in place of a byte. It does not end the connection.
var errBreak = errors.New("a break arrived and was ignored: the other end may be switching on or off, " +
	"have a loose wire, or use a lower baud rate")

// breakNoticeInterval keeps a loose wire from filling the log.
const breakNoticeInterval = 10 * time.Second

// A serialLine is a port that may be unplugged and return.
type serialLine struct {
	redialer
	path    string
	options Options

	mu       sync.Mutex
	settings wire.Port
	peer     *serialPeer // nil while the port is away
}

func openSerial(path string, o Options) (endpoint, peer, error) {
	s := &serialLine{path: path, options: o, settings: o.Port}
	s.dial = func(context.Context) (peer, error) { return s.open() }
	first, err := s.open()
	if o.Wait && errors.Is(err, errAbsent) {
		s.failure = err
		return s, nil, nil
	}
	return s, first, err
}

func (s *serialLine) open() (peer, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	port, err := openSerialPort(s.path, s.settings, s.options)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", s.path, err)
	}
	s.peer = &serialPeer{serialPort: port, line: s}
	return s.peer, nil
}

func (s *serialLine) configure(settings wire.Port) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.peer; p != nil {
		if err := p.configure(settings); err != nil {
			_ = p.configure(s.settings) // the driver may have taken a part
			return fmt.Errorf("%s: %w", s.path, err)
		}
		p.watchCTS(settings)
		if p.greeted {
			go p.tellDoubts() // the caller may hold a lock that Notify takes
		}
	}
	s.settings = settings
	return nil
}

func (s *serialLine) address() string { return s.path }
func (s *serialLine) close() error    { return nil }

// A serialPeer is one opening of the port.
type serialPeer struct {
	*serialPort
	line    *serialLine
	visit   *visit // set once, under line.mu
	watch   ctsWatch
	backlog backlog

	greeted   bool      // written by the reader, under line.mu
	told      []string  // guarded by line.mu
	lastBreak time.Time // the reader's alone
}

func (p *serialPeer) receive(buf []byte) (wire.Chunk, error) {
	if !p.greeted {
		p.line.mu.Lock()
		p.greeted = true
		p.line.mu.Unlock()
		p.tellDoubts()
	}
	c, err := p.serialPort.receive(buf)
	if !errors.Is(err, errBreak) {
		return c, err
	}
	if time.Since(p.lastBreak) >= breakNoticeInterval {
		p.lastBreak = time.Now()
		p.visit.notice(p.line.path + ": " + err.Error())
	}
	return c, nil
}

// tellDoubts says each thing once.
func (p *serialPeer) tellDoubts() {
	p.line.mu.Lock()
	news := slices.DeleteFunc(slices.Clone(p.doubts), func(text string) bool { return slices.Contains(p.told, text) })
	p.told = append(p.told, news...)
	p.line.mu.Unlock()
	for _, text := range news {
		p.visit.notice(p.line.path + ": " + text)
	}
}

func (p *serialPeer) String() string { return p.line.path }

func (p *serialPeer) begin(v *visit) {
	p.line.mu.Lock()
	defer p.line.mu.Unlock()
	p.visit = v
	p.watchCTS(p.line.settings)
}

func (p *serialPeer) watchCTS(settings wire.Port) {
	p.watch.set(settings.Handshake && !p.line.options.Host && p.visit != nil, p.visit, p.cts)
}

func (p *serialPeer) tryWrite(data []byte) (int, error) { return p.count(p.serialPort.tryWrite(data)) }
func (p *serialPeer) Write(data []byte) (int, error)    { return p.count(p.serialPort.Write(data)) }

// count adds the bytes of a write to the backlog.
func (p *serialPeer) count(n int, err error) (int, error) {
	p.backlog.add(time.Duration(max(n, 0)) * p.visit.line.port.Load().CharTime())
	return n, err
}

// writeMarked sends with mark parity, on a port that otherwise has space parity.
func (p *serialPeer) writeMarked(data []byte) error {
	p.line.mu.Lock()
	marked := p.line.settings
	p.line.mu.Unlock()
	marked.NinthBit, marked.Format.Parity = false, wire.MarkParity
	p.awaitSent(p.backlog.left()) // the call before must keep its parity
	if err := p.switchTo(marked); err != nil {
		return err
	}
	_, err := p.serialPort.Write(data)
	p.awaitSent(time.Duration(len(data)) * marked.CharTime())
	marked.Format.Parity = wire.SpaceParity
	return errors.Join(err, p.switchTo(marked))
}

func (p *serialPeer) Close() error {
	p.line.mu.Lock()
	defer p.line.mu.Unlock()
	if p.line.peer != p {
		return nil
	}
	p.line.peer = nil
	p.watch.set(false, nil, nil)
	return p.serialPort.Close()
}

// formatOf gives a ninth bit the place of parity, which is space for data.
func formatOf(p wire.Port) wire.Format {
	if p.NinthBit {
		p.Format.Parity = wire.SpaceParity
	}
	return p.Format
}

func refusedSettings(settings wire.Port, cause error) error {
	return fmt.Errorf("the port cannot do %s: %w", settings, cause)
}
