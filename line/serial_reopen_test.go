package line

import (
	"errors"
	"io"
	"testing"

	"go.bug.st/serial"
)

// A windowsPort closes when it refuses a mode, as the library's does on Windows.
type windowsPort struct {
	serial.Port
	reading  chan struct{}
	in       *io.PipeReader
	otherEnd *io.PipeWriter
	mode     serial.Mode
}

func (p *windowsPort) Read(buf []byte) (int, error) {
	close(p.reading)
	return p.in.Read(buf)
}

func (p *windowsPort) SetMode(*serial.Mode) error {
	return errors.Join(errors.New("refused"), p.in.Close())
}

func TestRefusedModeKeepsThePortOpen(t *testing.T) {
	var opened []*windowsPort
	port, err := openReopening(&serial.Mode{BaudRate: 2400}, func(m *serial.Mode) (serial.Port, error) {
		p := &windowsPort{reading: make(chan struct{}), mode: *m}
		p.in, p.otherEnd = io.Pipe()
		opened = append(opened, p)
		return p, nil
	})
	must(t, err)
	port.refusalCloses = true
	read := make(chan error)
	go func() {
		_, err := port.Read(make([]byte, 1))
		read <- err
	}()
	<-opened[0].reading
	wantError(t, port.SetMode(&serial.Mode{BaudRate: 1}), "refused")
	if len(opened) != 2 || opened[1].mode.BaudRate != 2400 {
		t.Fatalf("opened %+v", opened)
	}
	go func() { _, _ = opened[1].otherEnd.Write([]byte("a")) }()
	must(t, <-read)
}
