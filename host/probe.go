package host

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	probeInterval = 250 * time.Millisecond
	// probeRetry is the interval while probes go unanswered. It is longer, so that they do not pile up.
	probeRetry = time.Second
	// anyDigit matches 0 to 9 in the pattern of a probe's answer.
	anyDigit = '#'
	// maxGarbled is how many wrong answers end the probing of a panel that has never answered correctly.
	maxGarbled = 2
	// maxAmbiguous is more keys than anyone can press within probeRetry.
	maxAmbiguous = 64
)

// probe holds the state of the periodic queries that bound the age of keys. A line keeps bytes in order, so an
// answer proves that no older key is still in transit. Nothing blocks on the answer: it is filtered out of the keys
// whenever it arrives.
type probe struct {
	// send is nil for a panel that cannot be probed.
	send    func(context.Context) error
	answers []string

	// The bus's mu guards the rest.
	askedAt     time.Time  // when the oldest unanswered probe was sent, or zero
	outstanding int        // how many answers may still arrive
	held        []TimedKey // bytes that may be the start of an answer
	answeredAt  time.Time  // when the last answer arrived

	// ambiguous holds other bytes that arrived while an answer was outstanding. They are keys if the answer then
	// arrives intact. Otherwise they may be that answer, damaged.
	ambiguous []TimedKey
	repeated  bool // the current probe had to be sent again
	garbled   int
	disabled  atomic.Bool
}

// probes reports whether the driver sends probes, which it does if a network or a handshake can delay keys.
func (d *driver) probes() bool {
	canProbe := d.probe.send != nil && d.poll == nil && !d.probe.disabled.Load()
	return canProbe && d.keysAreTimed.Load() && (d.bus.remote || d.port.Handshake)
}

func (d *driver) sendProbe(ctx context.Context) error {
	if !d.beginProbe() {
		return nil
	}
	err := d.probe.send(ctx)
	if err != nil {
		d.bus.mu.Lock()
		d.probe.askedAt = time.Time{}
		d.bus.mu.Unlock()
	}
	return err
}

// beginProbe reports whether a probe is due, and if so records it as sent.
func (d *driver) beginProbe() bool {
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	p, now := &d.probe, time.Now()
	switch fresh := p.askedAt.IsZero(); {
	case fresh && now.Sub(p.answeredAt) < pollInterval: // more delayed answers may follow
		return false
	case fresh:
		d.flushAmbiguous(false)
		p.askedAt, p.outstanding, p.repeated = now, 0, false
	case now.Sub(d.checkedAt) < probeRetry:
		return false
	default:
		p.repeated = true
		if len(p.ambiguous) > 0 && p.answeredAt.IsZero() {
			p.garbled++
		}
		d.flushAmbiguous(false)
		if p.garbled == maxGarbled {
			p.disabled.Store(true)
			return false
		}
	}
	p.outstanding++
	d.checkedAt = now
	return true
}

// filterProbeAnswer separates probe answers from keys, a byte at a time. The caller holds the bus's mu.
func (d *driver) filterProbeAnswer(code byte) {
	p := &d.probe
	p.held = append(p.held, TimedKey{Key{Code: code}, d.clock.earliest()})
	for len(p.held) > 0 {
		begun, whole := p.match()
		switch {
		// A key may have the same code as a one-byte answer, so such an answer must be outstanding to count.
		case whole && (len(p.held) > 1 || p.outstanding > 0):
			if !p.askedAt.IsZero() {
				d.clock.emptyAt, d.clock.hasEmptyAt = p.askedAt, true
			}
			d.flushAmbiguous(!p.repeated)
			p.askedAt, p.outstanding, p.held, p.answeredAt = time.Time{}, max(p.outstanding-1, 0), nil, time.Now()
		case begun && !whole:
			return
		case p.outstanding > 0 && p.held[0].Code != wire.XON && p.held[0].Code != wire.XOFF:
			p.ambiguous, p.held = append(p.ambiguous, p.held[0]), p.held[1:]
			if len(p.ambiguous) == maxAmbiguous {
				d.flushAmbiguous(false)
			}
		default:
			d.receive(p.held[0].Code, p.held[0].Earliest)
			p.held = p.held[1:]
		}
	}
}

// flushAmbiguous queues the ambiguous bytes. Unless they are known to be keys, they get the zero time, so that no
// program acts on them.
func (d *driver) flushAmbiguous(areKeys bool) {
	for _, k := range d.probe.ambiguous {
		if !areKeys {
			k.Earliest = time.Time{}
		}
		d.receive(k.Code, k.Earliest)
	}
	d.probe.ambiguous = nil
}

// match reports whether the held bytes begin an answer, and whether they are all of it.
func (p *probe) match() (begun, whole bool) {
	fits := func(k TimedKey, want byte) bool {
		return k.Code == want || want == anyDigit && '0' <= k.Code && k.Code <= '9'
	}
	for _, answer := range p.answers {
		if len(p.held) <= len(answer) && slices.EqualFunc(p.held, []byte(answer[:len(p.held)]), fits) {
			return true, len(p.held) == len(answer)
		}
	}
	return false, false
}

// handleByte processes a byte that is not part of an exchange's answer. The caller holds the bus's mu.
func (d *driver) handleByte(code byte) {
	if d.probes() {
		d.filterProbeAnswer(code)
	} else {
		d.receive(code, d.clock.earliest())
	}
}
