package device

import (
	"slices"
	"time"
)

// Hold is one time that a key is down. It ties a press to its repeats and its release.
type Hold struct {
	Key string

	sent    bool // some of a press has gone to the host
	expired bool // a press has waited too long
}

// Stroke is a press, a repeat or a release, from the keypad until its bytes have
// been sent. The zero Stroke belongs to no key.
type Stroke struct {
	Hold *Hold
	// Playing says that the stroke's string is under way, so it is not waiting for the host.
	Playing bool
	// Polled says that its bytes may only go out in answer to the host.
	Polled bool

	at              time.Duration
	repeat, release bool
	follows         bool // it is a release whose press is still in the buffer
}

// IsRelease reports whether s is that of a key coming up.
func (s Stroke) IsRelease() bool { return s.release }

// ReleasesSentPress reports whether s is the release of a press that has gone to the host.
func (s Stroke) ReleasesSentPress() bool { return s.release && s.Hold.sent }

func (s Stroke) noteSent() {
	if s.Hold != nil && !s.release {
		s.Hold.sent = true
	}
}

// ReleasesDroppedPress reports whether s is the release of a press that was dropped for its age.
func (s Stroke) ReleasesDroppedPress() bool { return s.release && s.Hold.expired && !s.Hold.sent }

// Press returns the stroke for a key that has just gone down or repeated.
func (b *Board) Press(key string) Stroke {
	return Stroke{Hold: b.holdOf(key), at: b.realTime(), repeat: b.repeating}
}

// Release returns the stroke for a key that has just come up.
func (b *Board) Release(key string) Stroke {
	return Stroke{Hold: b.holdOf(key), at: b.realTime(), release: true}
}

func (b *Board) holdOf(key string) *Hold {
	if b.holds[key] == nil {
		b.holds[key] = &Hold{Key: key}
	}
	return b.holds[key]
}

// SendKey transmits bytes of a stroke to the host.
func (b *Board) SendKey(s Stroke, p ...byte) { b.send(outgoing{data: p, stroke: s}) }

// DropKey tells the operator that a stroke will never be sent. The reason names no key.
func (b *Board) DropKey(s Stroke, reason string) {
	if s.Hold != nil && !s.repeat && !s.release && b.wiring.DropKey != nil {
		b.wiring.DropKey(s, reason)
	}
}

// DiscardKeys empties the firmware's [KeyBuffer]. A live panel keeps the releases that it owes.
func (b *Board) DiscardKeys(reason string) {
	b.filterKeys(func(s Stroke) bool {
		if s.Playing || (s.ReleasesSentPress() || s.follows) && b.config.live {
			return true
		}
		b.DropKey(s, reason)
		return false
	})
}

func (b *Board) filterKeys(keep func(Stroke) bool) {
	var pressing []*Hold
	filter := func(s Stroke) bool {
		s.follows = s.release && slices.Contains(pressing, s.Hold)
		kept := keep(s)
		if kept && !s.release {
			pressing = append(pressing, s.Hold)
		}
		return kept
	}
	if b.transmitter != nil {
		b.transmitter.filterKeys(filter)
	}
	if b.keyBuffer != nil {
		b.keyBuffer.FilterKeys(filter)
	}
}

func (b *Board) anyKeyWaits(matches func(Stroke) bool) (found bool) {
	b.filterKeys(func(s Stroke) bool {
		found = found || matches(s)
		return true
	})
	return found
}

// expireKeys drops the strokes that have waited for the whole key time-out.
func (b *Board) expireKeys() {
	b.expiry.Stop()
	b.filterKeys(func(s Stroke) bool {
		left := s.at + b.keyTimeout - b.realTime()
		switch {
		case s.ReleasesDroppedPress() && !s.follows:
			return false
		case s.Playing, s.ReleasesSentPress(), s.follows:
			return true
		case left > 0:
			if due := s.at + b.keyTimeout; !b.expiry.running || due < b.expiry.at {
				b.expiry.Start(due - b.now)
			}
			return true
		}
		s.Hold.expired = true
		why := b.whyKeysWait()
		b.Warn(Lost, "key %s is dropped after %s=%v, since %s", s.Hold.Key, SettingKeyTimeout, b.keyTimeout, why)
		b.DropKey(s, "it waited for "+b.keyTimeout.String()+", since "+why)
		return false
	})
}

// dropOverdueKeys finds that the caller has stood still while a string was under
// way. The rest of it and the presses behind it would come too late.
func (b *Board) dropOverdueKeys() {
	const longestStall = 2 * time.Second
	next := b.nextTimer()
	if next == nil || b.present-next.at < longestStall || !b.anyKeyWaits(func(s Stroke) bool { return s.Playing }) {
		return
	}
	b.filterKeys(func(s Stroke) bool {
		if s.ReleasesSentPress() || s.follows {
			return true
		}
		if !s.ReleasesDroppedPress() {
			s.Hold.expired = true
			b.Warn(Lost, "key %s is dropped, since Faceplate stood still before it was sent", s.Hold.Key)
			b.DropKey(s, "Faceplate stood still before it was sent")
		}
		return false
	})
}

// HoldOf returns the latest time that the key with this [Key.Name] went down.
func (d *Device) HoldOf(key string) *Hold { return d.board.holdOf(key) }

// WhyKeyWaits returns why the panel still keeps a stroke of h, or "" if it keeps none.
func (d *Device) WhyKeyWaits(h *Hold) string {
	if !d.board.anyKeyWaits(func(s Stroke) bool { return s.Hold == h }) {
		return ""
	}
	return d.board.whyKeysWait()
}

func (b *Board) whyKeysWait() string {
	if b.keyBuffer == nil || b.transmitter != nil && b.transmitter.busy() {
		return "the line takes its time at this baud rate"
	}
	return b.keyBuffer.WhyKeysWait()
}

// DiscardKeys drops the presses that wait to be sent.
func (d *Device) DiscardKeys(reason string) {
	d.board.DiscardKeys(reason)
	d.settle()
}

// HasUnsentRelease reports whether the panel has yet to send the release of a key
// whose press has gone to the host, or is on its way.
func (d *Device) HasUnsentRelease() bool {
	return d.board.anyKeyWaits(func(s Stroke) bool { return s.ReleasesSentPress() || s.follows })
}

// SendReleases sends the releases that are owed, without their pauses and despite an XOFF.
func (d *Device) SendReleases() {
	if h, ok := d.firmware.(ReleaseHandler); ok {
		h.SendReleases()
		d.settle()
	}
	if t := d.board.transmitter; t != nil {
		t.sendOwed()
		t.filter(func(o outgoing) bool { return o.stroke.Hold == nil }) // no press may follow its release
	}
}

// RequeueRelease gives the panel back a [Stroke.Polled] release that the line has
// lost, for the host's next poll. It reports whether the panel could take it.
func (d *Device) RequeueRelease(s Stroke, data []byte) bool {
	h, ok := d.firmware.(ReleaseHandler)
	return ok && h.RequeueRelease(s, data)
}
