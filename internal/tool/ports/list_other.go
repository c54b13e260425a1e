//go:build !linux && !windows

package ports

import (
	"fmt"
	"strings"

	"go.bug.st/serial"
)

// systemPorts has only the names, since on macOS the details need cgo.
func systemPorts() (list []Port, err error) {
	paths, err := serial.GetPortsList()
	if err != nil {
		return nil, fmt.Errorf("cannot list the serial ports: %w", err)
	}
	for _, path := range paths {
		// Each port is also there as /dev/tty.NAME, which is for a modem that answers calls.
		if strings.HasPrefix(path, "/dev/cu.") {
			list = append(list, Port{Path: path, Name: path, USB: strings.Contains(strings.ToLower(path), "usb")})
		}
	}
	return list, nil
}
