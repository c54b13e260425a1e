package mqtt

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"
)

// A ticket is a nonce that a station publishes each period. A key must quote a
// recent one, which tells the station the key's maximum age without synchronised clocks.
// Tickets are also the station's heartbeat.
const (
	ticketPeriod = time.Second
	ticketLife   = 3 * time.Second

	maxKeysPerTicket = 1000
)

// tickets holds the tickets that are still valid.
type tickets struct {
	mu    sync.Mutex
	valid []ticket
}

type ticket struct {
	text   string
	issued time.Time
	used   map[pressID]bool
}

// pressID identifies one press, so that a copy of its message is refused.
type pressID struct{ panel, key, id string }

// expired also checks the wall clock, because the monotonic clock stops while a machine is suspended.
func (t ticket) expired(now time.Time) bool {
	return max(now.Sub(t.issued), now.Round(0).Sub(t.issued.Round(0))) > ticketLife
}

func (t *tickets) issue(now time.Time) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	fresh := ticket{rand.Text(), now, map[pressID]bool{}}
	t.valid = append(slices.DeleteFunc(t.valid, func(old ticket) bool { return old.expired(now) }), fresh)
	return fresh.text
}

// redeem checks a key's ticket, records its use, and returns when it was issued.
func (t *tickets) redeem(panel string, m keyMessage, now time.Time) (issued time.Time, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := slices.IndexFunc(t.valid, func(valid ticket) bool { return valid.text == m.Ticket })
	press := pressID{panel, m.Key, m.ID}
	switch {
	case i < 0 || t.valid[i].expired(now):
		return issued, errStale
	case t.valid[i].used[press]:
		return issued, errDuplicate
	case len(t.valid[i].used) == maxKeysPerTicket:
		return issued, errTooMany
	}
	t.valid[i].used[press] = true
	return t.valid[i].issued, nil
}

func (t *tickets) revoke() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.valid = nil
}
