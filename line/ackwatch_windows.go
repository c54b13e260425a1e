package line

import "golang.org/x/sys/windows"

func limitRetransmission(fd uintptr, seconds int) {
	_ = windows.SetsockoptInt(windows.Handle(fd), windows.IPPROTO_TCP, windows.TCP_MAXRT, seconds) // else the system's own limit holds
}
