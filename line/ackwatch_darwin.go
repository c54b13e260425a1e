package line

import "golang.org/x/sys/unix"

func limitRetransmission(fd uintptr, seconds int) {
	// If this fails, the system's default limit applies.
	_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_RXT_CONNDROPTIME, seconds)
}
