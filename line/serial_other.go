//go:build !linux

package line

import (
	"errors"
	"io"
	"os"

	"go.bug.st/serial"

	"github.com/faceplate-hmi/faceplate/wire"
)

const permissionCure = "close any program that holds the port, and check that your account may use it"

var (
	parities = map[wire.Parity]serial.Parity{
		wire.NoParity: serial.NoParity, wire.EvenParity: serial.EvenParity, wire.OddParity: serial.OddParity,
		wire.MarkParity: serial.MarkParity, wire.SpaceParity: serial.SpaceParity,
	}
	stopBits   = map[int]serial.StopBits{1: serial.OneStopBit, 2: serial.TwoStopBits}
	openErrors = map[serial.PortErrorCode]error{
		serial.PortNotFound: errAbsent, serial.PortBusy: errBusy,
		serial.PermissionDenied: errDenied, serial.InvalidSerialPort: errNotSerial,
	}
)

type serialPort struct{ serial.Port }

func mode(p wire.Port) *serial.Mode {
	return &serial.Mode{
		BaudRate: p.Baud, DataBits: p.Format.DataBits,
		Parity: parities[p.Format.Parity], StopBits: stopBits[p.Format.StopBits],
	}
}

func openSerialPort(path string, settings wire.Port) (*serialPort, error) {
	port, err := serial.Open(path, mode(settings))
	if err == nil {
		return &serialPort{port}, nil
	}
	if errors.Is(err, os.ErrNotExist) {
		return nil, errAbsent
	}
	if failure, ok := errors.AsType[*serial.PortError](err); ok {
		if known := openErrors[failure.Code()]; known != nil {
			return nil, known
		}
		return nil, refusedSettings(settings, err)
	}
	return nil, err
}

func (p *serialPort) configure(settings wire.Port) error {
	if err := p.SetMode(mode(settings)); err != nil {
		return refusedSettings(settings, err)
	}
	return nil
}

func (p *serialPort) receive(buf []byte) (wire.Chunk, error) {
	n, err := p.Read(buf)
	if n == 0 && err == nil {
		err = io.EOF // no time-out is set, so the port has gone
	}
	return wire.Chunk{Data: buf[:max(n, 0)]}, err
}

// tryWrite leaves everything to the queue: the library's writes block.
func (p *serialPort) tryWrite([]byte) (int, error) { return 0, nil }

// Write finishes the short writes that the library allows.
func (p *serialPort) Write(data []byte) (int, error) {
	for sent := 0; ; {
		n, err := p.Port.Write(data[sent:])
		if sent += max(n, 0); err != nil || sent == len(data) {
			return sent, err
		}
		if n == 0 {
			return sent, io.ErrShortWrite
		}
	}
}
