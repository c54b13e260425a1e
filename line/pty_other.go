//go:build !linux

package line

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Default is the line to use when the user names none.
const Default = "tcp-listen://127.0.0.1:0"

func openPTY(string, wire.Port) (endpoint, error) {
	return nil, errors.New("a pty line needs Linux: use " + Default + " or a serial port")
}
