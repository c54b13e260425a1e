package mqtt

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"
)

// A key must quote a ticket that the station has just published. The station
// then knows, by its own clock alone, that the key is younger than the ticket.
// A ticket is also the station's sign of life.
const (
	ticketPeriod = time.Second
	ticketLife   = 3 * time.Second

	maxKeysPerTicket = 1000
)

// tickets are those that are still good.
type tickets struct {
	mu   sync.Mutex
	good []ticket
}

type ticket struct {
	text   string
	issued time.Time
	used   map[usage]bool
}

type usage struct{ panel, key, id string }

// expired also asks the wall clock, because the monotonic one stands still
// while a machine is suspended.
func (t ticket) expired(now time.Time) bool {
	return max(now.Sub(t.issued), now.Round(0).Sub(t.issued.Round(0))) > ticketLife
}

func (t *tickets) issue(now time.Time) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	fresh := ticket{rand.Text(), now, map[usage]bool{}}
	t.good = append(slices.DeleteFunc(t.good, func(old ticket) bool { return old.expired(now) }), fresh)
	return fresh.text
}

// redeem returns when the ticket was issued.
func (t *tickets) redeem(panel string, m keyMessage, now time.Time) (issued time.Time, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := slices.IndexFunc(t.good, func(good ticket) bool { return good.text == m.Ticket })
	use := usage{panel, m.Key, m.ID}
	switch {
	case i < 0 || t.good[i].expired(now):
		return issued, errStale
	case t.good[i].used[use]:
		return issued, errDuplicate
	case len(t.good[i].used) == maxKeysPerTicket:
		return issued, errTooMany
	}
	t.good[i].used[use] = true
	return t.good[i].issued, nil
}

func (t *tickets) revoke() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.good = nil
}
