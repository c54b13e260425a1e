package web

import (
	"net"
	"time"

	"golang.org/x/sys/unix"
)

func tcpStateOf(c net.Conn) (state tcpState, ok bool) {
	tcp, isTCP := c.(*net.TCPConn)
	if !isTCP {
		return state, false
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return state, false
	}
	var info *unix.TCPInfo
	closed := raw.Control(func(fd uintptr) {
		info, err = unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO)
	})
	if closed != nil || err != nil {
		return state, false
	}
	return tcpState{
		sinceData:  time.Duration(info.Last_data_recv) * time.Millisecond,
		peerClosed: info.State != unix.BPF_TCP_ESTABLISHED, // BPF's numbers are the kernel's own
	}, true
}
