package line

import "golang.org/x/sys/unix"

func limitRetransmission(fd uintptr, seconds int) {
	_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_RXT_CONNDROPTIME, seconds) // else the system's own limit holds
}
