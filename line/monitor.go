package line

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Monitor is a line that only receives, for finding out how the other end is set. It cannot send,
// and leaves the modem lines as opening sets them. It does not reconnect, and its methods are for
// one goroutine.
type Monitor struct {
	source     monitorSource
	name       string
	adjustable bool
	inbox      *inbox
	close      func() error
}

// A monitorSource is one kind of line under a [Monitor].
type monitorSource interface {
	configure(wire.Port) error
	// decode turns what the source has put in the inbox into the peer's bytes.
	decode(wire.Chunk) ([]wire.Chunk, error)
	close() error
}

// OpenMonitor opens the line that spec names; see [Parse]. Force is as in [Options].
func OpenMonitor(spec string, force bool) (*Monitor, error) {
	parsed, err := Parse(spec)
	if err != nil {
		return nil, err
	}
	m := &Monitor{name: parsed.String(), inbox: newInbox()}
	switch parsed.kind {
	case serialKind:
		m.adjustable = !parsed.Plain()
		m.source, err = monitorSerial(parsed.target, force, m.inbox)
	case remoteDialKind:
		m.adjustable = true
		m.source, err = monitorRemote(parsed, m.inbox)
	default:
		var l *Line
		l, err = Open(spec, Options{Receive: m.inbox.put})
		if err == nil {
			m.source, m.name = fixedSource{l, m.inbox}, l.Status().Address
		}
	}
	if err != nil {
		return nil, err
	}
	m.close = sync.OnceValue(m.source.close)
	return m, nil
}

// Address is [Status.Address].
func (m *Monitor) Address() string { return m.name }

// Adjustable reports whether the line has settings that decide how its bytes are received. Only a
// serial port and a device server do.
func (m *Monitor) Adjustable() bool { return m.adjustable }

// Configure returns once the port has the settings. A few bytes from before may still arrive.
func (m *Monitor) Configure(p wire.Port) (err error) {
	p, err = completePort(p)
	if err != nil {
		return err
	}
	return m.source.configure(p)
}

// Read waits for bytes. If the port tells, a byte is marked for a framing error, a wrong parity or
// a ninth bit, and a break is a marked 00.
func (m *Monitor) Read(ctx context.Context) ([]wire.Chunk, error) {
	for {
		c, err := m.inbox.take(ctx)
		if err != nil {
			return nil, err
		}
		chunks, err := m.source.decode(c)
		if err != nil || len(chunks) > 0 {
			return chunks, err
		}
	}
}

// Close gives a device server, or a serial port on Linux, the settings that it had before, and
// closes the line.
func (m *Monitor) Close() error { return m.close() }

// An inbox passes chunks from a reader goroutine to a [Monitor], one at a time.
type inbox struct {
	chunks chan wire.Chunk
	ended  context.Context
	end    context.CancelCauseFunc
}

func newInbox() *inbox {
	in := &inbox{chunks: make(chan wire.Chunk)}
	in.ended, in.end = context.WithCancelCause(context.Background())
	return in
}

func (in *inbox) put(c wire.Chunk) {
	select {
	case in.chunks <- wire.Chunk{Data: bytes.Clone(c.Data), Marked: c.Marked}:
	case <-in.ended.Done():
	}
}

func (in *inbox) take(ctx context.Context) (wire.Chunk, error) {
	select {
	case c := <-in.chunks:
		return c, nil
	case <-in.ended.Done():
		return wire.Chunk{}, context.Cause(in.ended)
	case <-ctx.Done():
		return wire.Chunk{}, ctx.Err()
	}
}

// fill puts in all that receive returns, until that fails.
func (in *inbox) fill(name string, receive func([]byte) (wire.Chunk, error)) {
	buf := make([]byte, readBufferSize)
	for {
		c, err := receive(buf)
		if errors.Is(err, errBreak) {
			c, err = wire.Chunk{Data: []byte{0}, Marked: true}, nil
		}
		if len(c.Data) > 0 {
			in.put(c)
		}
		if err != nil {
			in.end(fmt.Errorf("%s disconnected: %w", name, rootCause(err)))
			return
		}
	}
}

// A fixedSource is a line whose bytes do not depend on its settings.
type fixedSource struct {
	line  *Line
	inbox *inbox
}

func (fixedSource) configure(wire.Port) error                 { return nil }
func (fixedSource) decode(c wire.Chunk) ([]wire.Chunk, error) { return []wire.Chunk{c}, nil }

func (f fixedSource) close() error {
	f.inbox.end(nil)
	return f.line.Close()
}

type serialSource struct {
	port  *serialPort
	path  string
	inbox *inbox
}

func monitorSerial(path string, force bool, in *inbox) (monitorSource, error) {
	port, err := openSerialPort(path, wire.Port{Baud: defaultBaud, Format: wire.Format8N1}, Options{Force: force})
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	go in.fill(path, port.receive)
	return serialSource{port, path, in}, nil
}

func (s serialSource) configure(p wire.Port) error {
	p.ParityErrors = true // this marks framing errors too
	if err := s.port.configure(p); err != nil {
		return fmt.Errorf("%s: %w", s.path, err)
	}
	return nil
}

func (serialSource) decode(c wire.Chunk) ([]wire.Chunk, error) { return []wire.Chunk{c}, nil }

func (s serialSource) close() error {
	err := s.port.restore()
	if err != nil {
		err = fmt.Errorf("cannot give %s its old settings: %w", s.path, err)
	}
	s.inbox.end(nil)
	return errors.Join(err, s.port.Close())
}
