package web

import (
	"net/http"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// maxAgeAfterClose is the age limit for a request whose client has closed its side of the
// connection. A tool such as nc closes it at once and still waits for the response, while a client
// that has given up closes it later.
const maxAgeAfterClose = 250 * time.Millisecond

// tcpState is the kernel's information about a connection. Only Linux provides it.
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

// deadlineOf returns the time after which a request is too old to act on.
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
		// The kernel gives the time of the newest data only, and this message may be older. So
		// allow for any recent stall of this process too.
		age = max(time.Since(s.tcp.listener.stalls.Arrival()), time.Since(s.tcp.lastDataTime()))
	}
	// A message was sent after the heartbeat timestamp that it echoes, which also bounds its
	// delay in the network.
	if r.Beat != nil {
		now := s.age().Milliseconds()
		age = max(age, time.Duration(now-min(max(*r.Beat, 0), now))*time.Millisecond)
	}
	// No message is older than its socket, even if the process stalled before that was opened.
	sinceOpened := max(s.age(), time.Since(s.opened.Round(0)))
	return time.Now().Add(-min(age, sinceOpened))
}
