package device

import (
	"cmp"
	"slices"
	"time"
)

// Hold is one period for which a key is down. A press, its repeats and its release share one
// Hold.
type Hold struct {
	Key string

	sent    bool // at least one byte of a press or repeat has been sent
	expired bool // a press or repeat was dropped because it waited too long
}

// Stroke identifies a press, a repeat or a release while its bytes are on their way from the
// keypad to the host. The zero Stroke marks output that belongs to no key.
type Stroke struct {
	Hold *Hold
	// Sending says that the stroke's string has begun to go out, so it is not waiting for the host.
	Sending bool
	// Polled says that the stroke's bytes may be sent only in answer to a poll.
	Polled bool

	at              time.Duration
	timeout         time.Duration // replaces the key timeout, unless it is 0
	repeat, release bool
	pressQueued     bool // it is a release whose press is still queued; set by filterKeys
}

// IsRelease reports whether s is the release of a key.
func (s Stroke) IsRelease() bool { return s.release }

// ReleasesSentPress reports whether s is the release of a press that has been sent. If it were
// dropped, the host would think that the key is still down.
func (s Stroke) ReleasesSentPress() bool { return s.release && s.Hold.sent }

func (s Stroke) noteSent() {
	if s.Hold != nil && !s.release {
		s.Hold.sent = true
	}
}

// ReleasesDroppedPress reports whether s is the release of a press that timed out unsent. The
// host has no use for it.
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

// DropKey tells the operator that a press will never be sent. It ignores repeats and releases.
// The reason must not name the key.
func (b *Board) DropKey(s Stroke, reason string) {
	if s.Hold != nil && !s.repeat && !s.release && b.wiring.DropKey != nil {
		b.wiring.DropKey(s, reason)
	}
}

// DiscardKeys empties the firmware's [KeyBuffer]. A live panel keeps the release of each press
// that has been sent or is being sent.
func (b *Board) DiscardKeys(reason string) {
	b.filterKeys(func(s Stroke) bool {
		if s.Sending || (s.ReleasesSentPress() || s.pressQueued) && b.config.live {
			return true
		}
		b.DropKey(s, reason)
		return false
	})
}

// filterKeys calls keep for each unsent stroke, in the transmitter and then in the firmware,
// and drops those for which it returns false.
func (b *Board) filterKeys(keep func(Stroke) bool) {
	var queuedPresses []*Hold
	filter := func(s Stroke) bool {
		s.pressQueued = s.release && slices.Contains(queuedPresses, s.Hold)
		kept := keep(s)
		if kept && !s.release {
			queuedPresses = append(queuedPresses, s.Hold)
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

// expireKeys drops the strokes that have reached the key timeout, and sets the expiry timer
// for the next one.
func (b *Board) expireKeys() {
	b.expiry.Stop()
	b.filterKeys(func(s Stroke) bool {
		timeout := cmp.Or(s.timeout, b.keyTimeout)
		left := s.at + timeout - b.realTime()
		switch {
		case timeout == 0:
			return true
		case s.ReleasesDroppedPress() && !s.pressQueued:
			return false
		case s.Sending, s.ReleasesSentPress(), s.pressQueued:
			return true
		case left > 0:
			if due := s.at + timeout; !b.expiry.running || due < b.expiry.at {
				b.expiry.Start(due - b.now)
			}
			return true
		}
		s.Hold.expired = true
		why := b.whyKeysWait()
		b.Warn(Lost, "key %s is dropped after %s=%v, since %s", s.Hold.Key, SettingKeyTimeout, timeout, why)
		b.DropKey(s, "it waited for "+timeout.String()+", since "+why)
		return false
	})
}

// dropOverdueKeys handles a process that was stalled while a key's string was being sent. It
// drops the rest of that string and the presses behind it, since they would arrive too late.
func (b *Board) dropOverdueKeys() {
	const longestStall = 2 * time.Second
	next := b.nextTimer()
	stalled := next != nil && b.clock-next.at >= longestStall
	if !stalled || !b.anyKeyWaits(func(s Stroke) bool { return s.Sending }) {
		return
	}
	b.filterKeys(func(s Stroke) bool {
		if s.ReleasesSentPress() || s.pressQueued {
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

// HoldOf returns the latest [Hold] of the key with this [Key.Name].
func (d *Device) HoldOf(key string) *Hold { return d.board.holdOf(key) }

// WhyKeyWaits returns why a stroke of h has not been sent yet, or "" if none is waiting.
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
	d.afterFirmware()
}

// HasUnsentRelease reports whether the panel has yet to send the release of a key whose press
// has been sent or is queued.
func (d *Device) HasUnsentRelease() bool {
	return d.board.anyKeyWaits(func(s Stroke) bool { return s.ReleasesSentPress() || s.pressQueued })
}

// SendReleases releases every key whose press has been sent. It does so at once, skipping
// pauses and ignoring XOFF, and drops the presses that are still queued for the line.
func (d *Device) SendReleases() {
	if h, ok := d.firmware.(ReleaseHandler); ok {
		h.SendReleases()
		d.afterFirmware()
	}
	if t := d.board.transmitter; t != nil {
		t.flushEssential()
		t.filter(func(o outgoing) bool { return o.stroke.Hold == nil }) // no press may follow its release
	}
}

// RequeueRelease queues a [Stroke.Polled] release that the line has lost, so that the host's
// next poll gets it. It reports whether the firmware accepted it.
func (d *Device) RequeueRelease(s Stroke, data []byte) bool {
	h, ok := d.firmware.(ReleaseHandler)
	return ok && h.RequeueRelease(s, data)
}
