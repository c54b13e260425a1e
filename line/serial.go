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

// These errors say why a serial port does not open, and what is likely to fix it.
var (
	errAbsent = errors.New("no such port: check that the adapter is plugged in and the name is right")
	errBusy   = errors.New("another program is holding it: " +
		"close that program (often a terminal, ModemManager or another Faceplate)")
	errDenied    = errors.New("permission denied: " + permissionAdvice)
	errNotSerial = errors.New("it is not a serial port: " +
		"give a device such as /dev/ttyUSB0 or COM3, or pty:PATH to make a virtual one")
)

// errBreak is returned by a serialPort's receive for a break. It does not end the connection.
var errBreak = errors.New("a break arrived and was ignored: the other end may be switching on or off, " +
	"have a loose wire, or use a lower baud rate")

// breakNoticeInterval keeps a loose wire from filling the log.
const breakNoticeInterval = 10 * time.Second

// A serialLine is the endpoint of a serial port, which may be unplugged and plugged in again.
type serialLine struct {
	redialer
	path    string
	options Options

	mu       sync.Mutex
	settings wire.Port
	peer     *serialPeer // nil while the port is not open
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
			_ = p.configure(s.settings) // the driver may have applied some of the new settings
			return fmt.Errorf("%s: %w", s.path, err)
		}
		p.watchCTS(settings)
		if p.receiving {
			go p.reportWarnings() // the caller may hold a lock that Notify takes
		}
	}
	s.settings = settings
	return nil
}

func (s *serialLine) address() string { return s.path }
func (s *serialLine) close() error    { return nil }

// A serialPeer is the port from one open to its close.
type serialPeer struct {
	*serialPort
	line    *serialLine
	conn    *connection // set once, under line.mu
	watch   ctsWatch
	backlog backlog

	receiving bool      // receive has been called; the reader writes it under line.mu
	reported  []string  // the warnings already reported; guarded by line.mu
	lastBreak time.Time // used only by the reader goroutine
}

func (p *serialPeer) receive(buf []byte) (wire.Chunk, error) {
	if !p.receiving {
		p.line.mu.Lock()
		p.receiving = true
		p.line.mu.Unlock()
		p.reportWarnings()
	}
	c, err := p.serialPort.receive(buf)
	if !errors.Is(err, errBreak) {
		return c, err
	}
	if time.Since(p.lastBreak) >= breakNoticeInterval {
		p.lastBreak = time.Now()
		p.conn.notice(p.line.path + ": " + err.Error())
	}
	return c, nil
}

// reportWarnings sends a notice for each of the port's warnings that has not had one.
func (p *serialPeer) reportWarnings() {
	p.line.mu.Lock()
	wasReported := func(text string) bool { return slices.Contains(p.reported, text) }
	unreported := slices.DeleteFunc(slices.Clone(p.warnings), wasReported)
	p.reported = append(p.reported, unreported...)
	p.line.mu.Unlock()
	for _, text := range unreported {
		p.conn.notice(p.line.path + ": " + text)
	}
}

func (p *serialPeer) String() string { return p.line.path }

func (p *serialPeer) attach(conn *connection) {
	p.line.mu.Lock()
	defer p.line.mu.Unlock()
	p.conn = conn
	p.watchCTS(p.line.settings)
}

func (p *serialPeer) watchCTS(settings wire.Port) {
	p.watch.set(settings.Handshake && !p.line.options.Host && p.conn != nil, p.conn, p.cts)
}

func (p *serialPeer) tryWrite(data []byte) (int, error) { return p.count(p.serialPort.tryWrite(data)) }
func (p *serialPeer) Write(data []byte) (int, error)    { return p.count(p.serialPort.Write(data)) }

// count adds the bytes of a write to the backlog.
func (p *serialPeer) count(n int, err error) (int, error) {
	p.backlog.add(time.Duration(max(n, 0)) * p.conn.line.port.Load().CharTime())
	return n, err
}

// writeMarked sends with mark parity, on a port that otherwise has space parity.
func (p *serialPeer) writeMarked(data []byte) error {
	p.line.mu.Lock()
	marked := p.line.settings
	p.line.mu.Unlock()
	marked.NinthBit, marked.Format.Parity = false, wire.MarkParity
	p.awaitSent(p.backlog.left()) // earlier bytes must leave with the old parity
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

// formatOf returns the format to give the driver. A ninth bit is sent as the parity bit,
// and data bytes have space parity.
func formatOf(p wire.Port) wire.Format {
	if p.NinthBit {
		p.Format.Parity = wire.SpaceParity
	}
	return p.Format
}

func refusedSettings(settings wire.Port, cause error) error {
	return fmt.Errorf("the port cannot do %s: %w", settings, cause)
}
