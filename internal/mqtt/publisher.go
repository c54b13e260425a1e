package mqtt

import (
	"bytes"
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/view"
)

// totalsInterval is the least time between statuses that differ only in their
// totals, as they do for ever on a line that is polled.
const totalsInterval = 5 * time.Second

// publisher sends what changes on one panel. While nothing does, it has no timer.
type publisher struct {
	panel    ownPanel
	interval time.Duration
	send     func(leaf string, payload []byte)
	changed  chan struct{}
	unwatch  func()

	// What was last sent.
	keypad   *keypadMessage
	snapshot []byte
	status   *view.Status

	statusAt  time.Time
	totalsDue <-chan time.Time // nil unless totals are held back
}

// newPublisher sends the panel's whole state before it returns.
func newPublisher(own ownPanel, interval time.Duration, send func(leaf string, payload []byte)) *publisher {
	p := &publisher{panel: own, interval: interval, send: send, changed: make(chan struct{}, 1)}
	p.unwatch = own.Watch(p.changed)
	p.sendChanges()
	return p
}

// run ends on the newest state.
func (p *publisher) run(ctx context.Context) {
	defer p.unwatch()
	for last := false; !last; {
		select {
		case <-ctx.Done():
		case <-time.After(p.interval):
		}
		select {
		case <-ctx.Done():
			last, p.statusAt = true, time.Time{}
		case <-p.changed:
		case <-p.totalsDue:
			p.totalsDue = nil
		}
		p.sendChanges()
	}
}

func (p *publisher) sendChanges() {
	if k := p.panel.Keypad(); p.keypad == nil || !slices.Equal(k.Keys, p.keypad.Keys) || !slices.Equal(k.Held, p.keypad.Held) {
		p.keypad = &keypadMessage{k.Keys, k.Held, p.panel.acceptsKeys}
		p.send(leafKeypad, encode(p.keypad))
	}
	p.sendStatus()
	if snapshot := encode(p.panel.Snapshot()); !bytes.Equal(snapshot, p.snapshot) {
		p.snapshot = snapshot
		p.send(leafSnapshot, snapshot)
	}
}

func (p *publisher) sendStatus() {
	status, wait := p.panel.Status(), totalsInterval-time.Since(p.statusAt)
	switch {
	case p.status != nil && reflect.DeepEqual(status, *p.status):
	case p.status == nil || wait <= 0 || !reflect.DeepEqual(withoutTotals(status), withoutTotals(*p.status)):
		p.status, p.statusAt, p.totalsDue = &status, time.Now(), nil
		p.send(leafStatus, encode(status))
	case p.totalsDue == nil:
		p.totalsDue = time.After(wait)
	}
}

func withoutTotals(s view.Status) view.Status {
	s.Received, s.Sent, s.Warnings = 0, 0, 0
	return s
}
