package line

import (
	"sync"

	"go.bug.st/serial"
)

// A reopeningPort is a port of the serial library that survives a refused mode.
// On Windows, the library's SetMode closes the port when it fails.
type reopeningPort struct {
	open          func(*serial.Mode) (serial.Port, error)
	refusalCloses bool

	mu     sync.Mutex
	port   serial.Port
	mode   serial.Mode // the last mode that was accepted
	rtsOff bool
	closed bool
}

func openReopening(mode *serial.Mode, open func(*serial.Mode) (serial.Port, error)) (*reopeningPort, error) {
	port, err := open(mode)
	if err != nil {
		return nil, err
	}
	return &reopeningPort{open: open, port: port, mode: *mode}, nil
}

func (r *reopeningPort) current() serial.Port {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.port
}

func (r *reopeningPort) SetMode(mode *serial.Mode) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	err := r.port.SetMode(mode)
	if err == nil {
		r.mode = *mode
	} else if r.refusalCloses && !r.closed {
		r.reopen()
	}
	return err
}

// reopen opens the port again with its last good mode. If that fails, the reader gets an error.
func (r *reopeningPort) reopen() {
	mode := r.mode
	mode.InitialStatusBits = &serial.ModemOutputBits{RTS: !r.rtsOff, DTR: true}
	if port, err := r.open(&mode); err == nil {
		r.port = port
	}
}

func (r *reopeningPort) SetRTS(on bool) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.rtsOff = !on
	return r.port.SetRTS(on)
}

// Read continues with the new port if the one that it was reading has been replaced.
func (r *reopeningPort) Read(buf []byte) (int, error) {
	for {
		port := r.current()
		n, err := port.Read(buf)
		switch {
		case err == nil || port == r.current():
			return n, err
		case n > 0:
			return n, nil
		}
	}
}

func (r *reopeningPort) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed = true
	return r.port.Close()
}
