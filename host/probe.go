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
	// probeRetry is slower, so that the probes of an outage do not flood the panel afterward.
	probeRetry = time.Second
	// anyDigit stands for 0 to 9 in a probe's answer.
	anyDigit = '#'
	// maxGarbled is how many answers may be wrong before a panel that has never given a right one is left alone.
	maxGarbled = 2
	// maxDoubtful is above the keys that anyone can press within probeRetry.
	maxDoubtful = 64
)

// probe is a question whose answer shows that no older key is still on its way, since
// a line keeps its bytes in order. Nothing waits for the answer, which is picked out
// of the keys however late it comes.
type probe struct {
	// send is nil for a panel that cannot be probed.
	send    func(context.Context) error
	answers []string

	// The bus's mu guards the rest.
	askedAt time.Time  // of the oldest probe since the last answer, or zero
	owed    int        // answers that may yet come
	held    []TimedKey // what may be the start of an answer
	heardAt time.Time  // of the last answer

	// doubtful is what came while an answer was owed. It is keys if the answer
	// then comes whole, and may otherwise be that answer, damaged.
	doubtful []TimedKey
	repeated bool // the open question had to be asked again
	garbled  int
	useless  atomic.Bool
}

// probes reports whether keys can wait where the port does not see them.
func (d *driver) probes() bool {
	canProbe := d.probe.send != nil && d.poll == nil && !d.probe.useless.Load()
	return canProbe && d.timing.Load() && (d.bus.remote || d.port.Handshake)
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

// beginProbe counts a probe as sent, if one is due.
func (d *driver) beginProbe() bool {
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	p, now := &d.probe, time.Now()
	switch fresh := p.askedAt.IsZero(); {
	case fresh && now.Sub(p.heardAt) < pollInterval: // more answers of an outage may follow
		return false
	case fresh:
		d.endDoubt(false)
		p.askedAt, p.owed, p.repeated = now, 0, false
	case now.Sub(d.checkedAt) < probeRetry:
		return false
	default:
		p.repeated = true
		if len(p.doubtful) > 0 && p.heardAt.IsZero() {
			p.garbled++
		}
		d.endDoubt(false)
		if p.garbled == maxGarbled {
			p.useless.Store(true)
			return false
		}
	}
	p.owed++
	d.checkedAt = now
	return true
}

// sift takes a byte that may be a key or part of a probe's answer. It runs under the bus's mu.
func (d *driver) sift(code byte) {
	p := &d.probe
	p.held = append(p.held, TimedKey{Key{Code: code}, d.clock.earliest()})
	for len(p.held) > 0 {
		begun, whole := p.match()
		switch {
		// A key can be given the code of a one-byte answer, so that counts only while one is owed.
		case whole && (len(p.held) > 1 || p.owed > 0):
			if !p.askedAt.IsZero() {
				d.clock.emptyAt, d.clock.hasEmptyAt = p.askedAt, true
			}
			d.endDoubt(!p.repeated)
			p.askedAt, p.owed, p.held, p.heardAt = time.Time{}, max(p.owed-1, 0), nil, time.Now()
		case begun && !whole:
			return
		case p.owed > 0 && p.held[0].Code != wire.XON && p.held[0].Code != wire.XOFF:
			p.doubtful, p.held = append(p.doubtful, p.held[0]), p.held[1:]
			if len(p.doubtful) == maxDoubtful {
				d.endDoubt(false)
			}
		default:
			d.receive(p.held[0].Code, p.held[0].Earliest)
			p.held = p.held[1:]
		}
	}
}

// endDoubt passes the doubtful bytes on. Unless they are known to be keys, they
// get the zero time, which is too old for anyone to act on.
func (d *driver) endDoubt(areKeys bool) {
	for _, k := range d.probe.doubtful {
		if !areKeys {
			k.Earliest = time.Time{}
		}
		d.receive(k.Code, k.Earliest)
	}
	d.probe.doubtful = nil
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

// take passes on a byte that no exchange has claimed. It runs under the bus's mu.
func (d *driver) take(code byte) {
	if d.probes() {
		d.sift(code)
	} else {
		d.receive(code, d.clock.earliest())
	}
}
