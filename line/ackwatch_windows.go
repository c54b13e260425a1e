package line

import "golang.org/x/sys/windows"

func limitRetransmission(fd uintptr, seconds int) {
	// If this fails, the system's default limit applies.
	_ = windows.SetsockoptInt(windows.Handle(fd), windows.IPPROTO_TCP, windows.TCP_MAXRT, seconds)
}
