package mqtt

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/eclipse/paho.golang/packets"
	"github.com/eclipse/paho.golang/paho"
)

var errNotAuthorized = errors.New("not authorized: let the station's user write this topic in the broker's ACL")

// refusalOf returns the error if the broker refused a message. It returns nil for a connection error.
func refusalOf(ack *paho.PublishResponse, err error) error {
	switch {
	case ack != nil && ack.ReasonCode == packets.PubackNotAuthorized:
		return errNotAuthorized
	case ack != nil || errors.Is(err, paho.ErrInvalidArguments):
		return err
	}
	return nil
}

// checkSize returns an error if a message is so large that the broker would end the
// connection (MQTT 5.0, 3.2.2.3.6). A limit of 0 means no limit.
func checkSize(m *paho.Publish, limit int64) error {
	if limit == 0 {
		return nil
	}
	size, _ := m.Packet().WriteTo(io.Discard) // a message that cannot be encoded fails when it is sent
	if size > limit {
		return fmt.Errorf("it is larger than the broker's Maximum Packet Size of %d bytes: "+
			"raise that limit (max_packet_size in Mosquitto) to %d", limit, maxPacket)
	}
	return nil
}

// refusals holds the messages and subscriptions that the broker currently refuses.
type refusals struct {
	mu     sync.Mutex
	causes map[string]error // by what was refused
}

// record adds a refusal, or removes it if cause is nil.
func (r *refusals) record(what string, cause error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case cause == nil:
		delete(r.causes, what)
	case r.causes == nil:
		r.causes = map[string]error{what: cause}
	default:
		r.causes[what] = cause
	}
}

// first describes the first refusal in alphabetical order, or returns "".
func (r *refusals) first() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.causes) == 0 {
		return ""
	}
	what := slices.Min(slices.Collect(maps.Keys(r.causes)))
	return fmt.Sprintf("the broker refuses %s: %.400s", what, r.causes[what])
}
