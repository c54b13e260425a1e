package line

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// rs485Config is struct serial_rs485 of linux/serial.h.
type rs485Config struct {
	flags  uint32
	delays [2]uint32 // before and after sending
	_      [5]uint32
}

const (
	rs485Enabled      = 1 << 0
	rs485RTSOnSend    = 1 << 1
	rs485RTSAfterSend = 1 << 2
)

// An rs485Port is a port whose driver may switch a transmitter.
type rs485Port interface {
	rs485(request uintptr, config *rs485Config) error
	setRTS(on bool)
	drain()
}

// enableRS485 has the driver switch the transmitter with RTS. It keeps the polarity and
// the delays that the board has set. Calling undo restores the previous configuration.
func enableRS485(port rs485Port) (undo func(), err error) {
	var before rs485Config
	err = port.rs485(unix.TIOCGRS485, &before)
	config := before
	config.flags |= rs485Enabled
	if config.flags&rs485RTSAfterSend == 0 {
		config.flags |= rs485RTSOnSend
	}
	if err == nil {
		err = port.rs485(unix.TIOCSRS485, &config)
	}
	if err != nil {
		return nil, fmt.Errorf("has no RS-485 direction control (%w); "+
			"most USB adapters switch by themselves and need none", err)
	}
	return func() {
		port.drain()
		// The driver restores RTS to the level last set, which must not leave the transmitter on.
		port.setRTS(config.flags&rs485RTSAfterSend != 0)
		_ = port.rs485(unix.TIOCSRS485, &before) // this fails only if the port is unplugged
	}, nil
}

func (p *serialPort) rs485(request uintptr, config *rs485Config) error {
	return p.control(func(fd int) error { return ioctl(fd, request, config) })
}
