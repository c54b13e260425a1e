package line

import (
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// ackChecks is how often a socket is checked within one [Options.AckTimeout].
const ackChecks = 30

// ignorableProbes is how many window probes a live peer may leave unanswered. Linux
// answers only one in 500 ms.
const ignorableProbes = 1

// An ackWatch ends a connection whose data goes unacknowledged. TCP_USER_TIMEOUT
// would also end one whose peer is alive but reads slowly.
type ackWatch struct {
	socket  *tcpPeer
	timeout time.Duration
	abort   func()

	mu       sync.Mutex
	watching bool
	acked    uint64    // bytes acknowledged at the last check
	since    time.Time // when the peer last made progress
}

func newAckWatch(socket *tcpPeer, timeout time.Duration, abort func()) *ackWatch {
	return &ackWatch{socket: socket, timeout: timeout, abort: abort}
}

// wrote starts the checks, which stop again once everything is acknowledged.
func (w *ackWatch) wrote() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.watching {
		w.watching, w.since = true, time.Now()
		time.AfterFunc(w.timeout/ackChecks, w.check)
	}
}

func (w *ackWatch) check() {
	if w.overdue() {
		w.abort()
	}
}

// overdue reports whether the timeout has passed. If not, and data is in flight, it
// schedules the next check.
func (w *ackWatch) overdue() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	var info *unix.TCPInfo
	_ = w.socket.raw.Control(func(fd uintptr) {
		info, _ = unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO)
	})
	switch {
	case info == nil, info.Unacked == 0 && info.Notsent_bytes == 0: // closed, or nothing is in flight
		w.watching = false
		return false
	case info.Bytes_acked != w.acked, peerIsFull(info):
		w.acked, w.since = info.Bytes_acked, time.Now()
	case time.Since(w.since) >= w.timeout:
		return true
	}
	time.AfterFunc(w.timeout/ackChecks, w.check)
	return false
}

// peerIsFull reports whether the peer answers, but has no room for more (RFC 9293, 3.8.6.1).
func peerIsFull(info *unix.TCPInfo) bool {
	answered := info.Unacked == 0 || info.Last_ack_recv <= info.Last_data_sent
	return info.Snd_wnd == 0 && info.Probes <= ignorableProbes && answered
}

// leaveToKernel has the kernel enforce the timeout, since it keeps retransmitting after a close.
func (w *ackWatch) leaveToKernel() {
	_ = w.socket.raw.Control(func(fd uintptr) { // it fails only on a socket that is closed
		_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_USER_TIMEOUT, int(w.timeout.Milliseconds()))
	})
}
