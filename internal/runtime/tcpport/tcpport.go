// Package tcpport tells why a TCP port cannot be listened on, for the lines and the web server.
// Windows has error numbers of its own for sockets, which match none of package syscall's.
package tcpport

import (
	"errors"
	"syscall"
)

// These are Windows's WSAEACCES and WSAEADDRINUSE. No other system has numbers as high.
const windowsForbidden, windowsInUse syscall.Errno = 10013, 10048

// Busy reports whether err says that another program listens on the port.
func Busy(err error) bool { return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, windowsInUse) }

// Reserved reports whether err says that Windows keeps the port for itself or for another program.
func Reserved(err error) bool { return errors.Is(err, windowsForbidden) }
