//go:build !linux

package line

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"

	"go.bug.st/serial"

	"github.com/faceplate-hmi/faceplate/wire"
)

const permissionAdvice = "close any program that holds the port, and check that your account may use it"

var (
	errNinthBit = errors.New("only Linux can receive a ninth bit; here, use an rfc2217-listen:// or tcp-listen:// line")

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

type serialPort struct {
	*reopeningPort
	host     bool
	warnings []string // always empty, since the library does not identify the driver
}

func mode(p wire.Port) *serial.Mode {
	return &serial.Mode{
		BaudRate: p.Baud, DataBits: p.Format.DataBits,
		Parity: parities[formatOf(p).Parity], StopBits: stopBits[p.Format.StopBits],
	}
}

func openSerialPort(path string, settings wire.Port, o Options) (*serialPort, error) {
	switch {
	case o.RS485:
		return nil, errors.New("RS-485 direction control needs Linux; " +
			"most USB adapters switch by themselves and need none")
	case settings.NinthBit && !o.Host:
		return nil, refusedSettings(settings, errNinthBit)
	}
	open := func(m *serial.Mode) (serial.Port, error) { return serial.Open(path, m) }
	port, err := openReopening(mode(settings), open)
	if err == nil {
		port.refusalCloses = runtime.GOOS == "windows"
		return &serialPort{reopeningPort: port, host: o.Host}, nil
	}
	if errors.Is(err, os.ErrNotExist) {
		return nil, errAbsent
	}
	if failure, ok := errors.AsType[*serial.PortError](err); ok {
		if failure.Code() == serial.InvalidSerialPort && runtime.GOOS == "windows" { // one code for both causes
			return nil, fmt.Errorf("it is not a serial port, or its driver cannot do %s", settings)
		}
		if known := openErrors[failure.Code()]; known != nil {
			return nil, known
		}
		return nil, refusedSettings(settings, err)
	}
	return nil, err
}

func (p *serialPort) configure(settings wire.Port) error {
	if settings.NinthBit && !p.host {
		return refusedSettings(settings, errNinthBit)
	}
	if err := p.SetMode(mode(settings)); err != nil {
		return refusedSettings(settings, err)
	}
	return nil
}

// switchTo changes the format once all written bytes have been sent.
func (p *serialPort) switchTo(settings wire.Port) error {
	return errors.Join(p.current().Drain(), p.SetMode(mode(settings)))
}

// restore does nothing, since the library sets a port as it opens it and cannot read its settings.
func (p *serialPort) restore() error { return nil }

// awaitSent does nothing, since switchTo waits.
func (p *serialPort) awaitSent(time.Duration) {}

func (p *serialPort) cts() (bool, error) {
	bits, err := p.current().GetModemStatusBits()
	return err == nil && bits.CTS, err
}

// setRTS ignores errors. If the port is unplugged, the reader gets the error.
func (p *serialPort) setRTS(ready bool) { _ = p.SetRTS(ready) }

func (p *serialPort) receive(buf []byte) (wire.Chunk, error) {
	n, err := p.Read(buf)
	if n == 0 && err == nil {
		err = io.EOF // no timeout is set, so the port was unplugged
	}
	return wire.Chunk{Data: buf[:max(n, 0)]}, err
}

// tryWrite writes nothing, so that all bytes are queued, because the library's writes block.
func (p *serialPort) tryWrite([]byte) (int, error) { return 0, nil }

// Write loops, since the library may write only a part.
func (p *serialPort) Write(data []byte) (int, error) {
	for sent := 0; ; {
		n, err := p.current().Write(data[sent:])
		sent += max(n, 0)
		if err != nil || sent == len(data) {
			return sent, err
		}
		if n == 0 {
			return sent, io.ErrShortWrite
		}
	}
}
