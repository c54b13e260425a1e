//go:build !linux

package line

import (
	"math"
	"time"
)

// An ackWatch does nothing outside Linux, where a socket option enforces the timeout.
type ackWatch struct{}

func newAckWatch(socket *tcpPeer, timeout time.Duration, _ func()) *ackWatch {
	seconds := int(math.Ceil(timeout.Seconds()))
	_ = socket.raw.Control(func(fd uintptr) { limitRetransmission(fd, seconds) }) // the reader notices a closed socket
	return nil
}

func (*ackWatch) wrote()         {}
func (*ackWatch) leaveToKernel() {}
