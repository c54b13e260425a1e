package mqtt

import (
	"bytes"
	"context"
	"reflect"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	// totalsInterval is the minimum time between statuses that differ only in their
	// totals. On a line that is polled, the totals never stop changing.
	totalsInterval = 5 * time.Second
	// maxPause limits the pause between checks, so that a long snapshot interval does not
	// delay a caution.
	maxPause = 250 * time.Millisecond
)

// publisher publishes the changes of one panel. It has no timer running while nothing changes.
type publisher struct {
	panel    ownPanel
	interval time.Duration
	send     func(leaf string, payload []byte)
	changed  chan struct{}
	unwatch  func()
	again    atomic.Bool // the broker has lost the state, so all of it must be sent again

	// These are the messages that were last sent.
	keypad   *keypadMessage
	snapshot []byte
	status   *view.Status

	statusAt, snapshotAt   time.Time
	totalsDue, snapshotDue <-chan time.Time // nil unless a message is being delayed
}

func newPublisher(own ownPanel, interval time.Duration, send func(leaf string, payload []byte)) *publisher {
	return &publisher{panel: own, interval: interval, send: send, changed: make(chan struct{}, 1)}
}

// start sends the panel's whole state before it returns. It must be followed by run.
func (p *publisher) start() {
	p.unwatch = p.panel.Watch(p.changed)
	p.sendChanges()
}

// sendAgain asks for the whole state to be sent. Any goroutine may call it.
func (p *publisher) sendAgain() {
	p.again.Store(true)
	signal(p.changed)
}

// run publishes changes until ctx ends, and then publishes the final state.
func (p *publisher) run(ctx context.Context) {
	defer p.unwatch()
	for last := false; !last; {
		_ = backoff.Sleep(ctx, min(p.interval, maxPause))
		select {
		case <-ctx.Done():
			last, p.statusAt, p.snapshotAt = true, time.Time{}, time.Time{}
		case <-p.changed:
		case <-p.totalsDue:
			p.totalsDue = nil
		case <-p.snapshotDue:
			p.snapshotDue = nil
		}
		p.sendChanges()
	}
}

func (p *publisher) sendChanges() {
	if p.again.Swap(false) {
		p.keypad, p.status, p.snapshot, p.snapshotAt = nil, nil, nil, time.Time{}
	}
	p.sendKeypad()
	p.sendStatus()
	p.sendSnapshot()
}

func (p *publisher) sendKeypad() {
	k := p.panel.Keypad()
	if p.keypad != nil && p.keypad.SameKeys(k) && slices.Equal(k.Held, p.keypad.Held) {
		return
	}
	inMenu := slices.ContainsFunc(k.Keys, func(key device.Key) bool { return key.InMenu })
	p.keypad = &keypadMessage{k, p.panel.acceptsKeys, inMenu}
	p.send(leafKeypad, encode(p.keypad))
}

func (p *publisher) sendSnapshot() {
	if wait := p.interval - time.Since(p.snapshotAt); wait > 0 {
		if p.snapshotDue == nil {
			p.snapshotDue = time.After(wait)
		}
		return
	}
	if snapshot := encode(p.panel.Snapshot()); !bytes.Equal(snapshot, p.snapshot) {
		p.snapshot, p.snapshotAt, p.snapshotDue = snapshot, time.Now(), nil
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
