package web

import (
	"net/http"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// maxAgeAfterClose is how old a request may be whose client has closed its side.
// A tool such as nc does that at once and still waits, while one that has given up does it later.
const maxAgeAfterClose = 250 * time.Millisecond

// tcpState is what the kernel knows of a connection.
type tcpState struct {
	sinceData  time.Duration // since data last arrived
	peerClosed bool
}

// sentAt returns when a request was sent, as far as this machine can tell.
// Call it before the body is read.
func sentAt(r *http.Request) time.Time {
	c := connOf(r)
	if c == nil {
		return time.Now()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lastRead.Add(-c.waited)
}

// deadlineOf returns when a request becomes too late to act on.
func deadlineOf(r *http.Request, sent time.Time) time.Time {
	closed := r.Context().Err() != nil
	if c := connOf(r); c != nil {
		socket, _ := tcpStateOf(c.Conn)
		closed = closed || socket.peerClosed
	}
	if closed {
		return sent.Add(maxAgeAfterClose)
	}
	return sent.Add(panel.MaxKeyAge)
}

// sentAt returns the earliest time at which a message that was just read may have been sent.
func (s *socket) sentAt(r request) time.Time {
	age := time.Duration(0)
	if s.tcp != nil {
		// The kernel dates only the newest data, and an older message may lie before it.
		age = max(time.Since(s.tcp.listener.stalls.Arrival()), time.Since(s.tcp.dataArrivedAt()))
	}
	if r.Beat != nil {
		now := s.age().Milliseconds()
		age = max(age, time.Duration(now-min(max(*r.Beat, 0), now))*time.Millisecond)
	}
	// A socket that was opened after a stall holds nothing from before it.
	sinceOpened := max(s.age(), time.Since(s.opened.Round(0)))
	return time.Now().Add(-min(age, sinceOpened))
}
