package line

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Why a serial port does not open, each with its likely cure.
var (
	errAbsent    = errors.New("no such port: check that the adapter is plugged in and the name is right")
	errBusy      = errors.New("another program is holding it: close that program (often a terminal, ModemManager or another Faceplate)")
	errDenied    = errors.New("permission denied: " + permissionCure)
	errNotSerial = errors.New("it is not a serial port: give a device such as /dev/ttyUSB0 or COM3, or pty:PATH to make a virtual one")
)

// A serialLine is a port that may be unplugged and return.
type serialLine struct {
	redialer
	path string

	mu       sync.Mutex
	settings wire.Port
	port     *serialPort // nil while it is away
}

func openSerial(path string, settings wire.Port, wait bool) (endpoint, peer, error) {
	s := &serialLine{path: path, settings: settings}
	s.dial = func(context.Context) (peer, error) { return s.open() }
	first, err := s.open()
	if wait && errors.Is(err, errAbsent) {
		s.failure = err
		return s, nil, nil
	}
	return s, first, err
}

func (s *serialLine) open() (peer, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	port, err := openSerialPort(s.path, s.settings)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", s.path, err)
	}
	s.port = port
	return serialPeer{port, s}, nil
}

func (s *serialLine) configure(settings wire.Port) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.port != nil {
		if err := s.port.configure(settings); err != nil {
			_ = s.port.configure(s.settings) // the driver may have taken a part
			return fmt.Errorf("%s: %w", s.path, err)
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
	line *serialLine
}

func (p serialPeer) String() string { return p.line.path }

func (p serialPeer) Close() error {
	p.line.mu.Lock()
	defer p.line.mu.Unlock()
	if p.line.port != p.serialPort {
		return nil
	}
	p.line.port = nil
	return p.serialPort.Close()
}

func refusedSettings(settings wire.Port, cause error) error {
	return fmt.Errorf("the port cannot do %s: %w", settings, cause)
}
