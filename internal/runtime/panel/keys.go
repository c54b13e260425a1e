package panel

import (
	"context"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
)

const reasonUnconfirmed = "the connection ended before the host had confirmed the key"

// maxMoves is how many moves are tracked at once. An older one stays [Waiting].
const maxMoves = 64

// keyBytes is a part of the next write that a key has caused.
type keyBytes struct {
	stroke device.Stroke
	data   []byte
}

// droppedKey is a press that the device has dropped in this step.
type droppedKey struct {
	stroke device.Stroke
	reason string
}

// keyMove tracks an operator's move until its bytes have been written or dropped.
type keyMove struct {
	hold    *device.Hold
	release bool
	outcome Outcome
	receipt line.Receipt // of a move that is [Sent], if the network could still lose it
}

// sentPress is a press that the line has taken, but may not have delivered yet.
type sentPress struct {
	receipt line.Receipt
	at      time.Duration
}

func (p *Panel) sendKey(s device.Stroke, data []byte) {
	if p.config.IsLive() && p.continuesLostPress(s) {
		p.warnNow(device.Lost, excerpt(data)+" is not sent: the host has missed the start of its key")
		return
	}
	p.sendHeld()
	p.checkPresses()
	p.keyBytes = append(p.keyBytes, keyBytes{s, slices.Clone(data)})
	p.send(&p.host, data)
}

// continuesLostPress reports whether s is the rest of a press that was lost, or its release.
func (p *Panel) continuesLostPress(s device.Stroke) bool {
	lost := p.lostPress[s.Hold.Key]
	return lost == s || s.IsRelease() && lost.Hold == s.Hold && p.pressed[s.Hold.Key] != s.Hold
}

// keysBlocked reports whether a network has yet to deliver an older press. This does not
// apply to a pty, whose client may read as late as it likes, as from a real port.
func (p *Panel) keysBlocked() bool {
	const longestDelayedAck = 250 * time.Millisecond
	p.checkPresses()
	return len(p.unconfirmed) > 0 && p.now()-p.unconfirmed[0].at > longestDelayedAck && p.host.onNetwork()
}

// keysWritten records the result of a write to the host. reason is "" unless it failed.
func (p *Panel) keysWritten(receipt line.Receipt, reason string) {
	if len(p.keyBytes) == 0 {
		return
	}
	written := reason == ""
	for _, k := range p.keyBytes {
		hold, outcome := k.stroke.Hold, Outcome{Delivery: Sent}
		switch {
		case k.stroke.ReleasesSentPress():
			tracked := p.pressed[hold.Key] == hold && p.trackRelease(k, written, receipt)
			if !written && tracked {
				outcome = Outcome{Waiting, reason + "; the release goes out as soon as it can"}
			} else if !written {
				outcome = Outcome{Lost, reason}
			}
		case written:
			p.pressed[hold.Key] = hold
			p.unconfirmed = append(p.unconfirmed, sentPress{receipt, p.now()})
		default:
			outcome, p.lostPress[hold.Key] = Outcome{Lost, reason}, k.stroke
			p.loseKey(reason)
		}
		p.setOutcome(k.stroke, outcome, receipt)
	}
	p.keyBytes = p.keyBytes[:0]
}

func (p *Panel) dropKey(s device.Stroke, reason string) {
	p.loseKey(reason)
	p.dropped = append(p.dropped, droppedKey{s, reason})
}

func (p *Panel) loseKey(reason string) {
	p.counts.LostKeys++
	p.lostKeyReason = reason
}

// checkPresses forgets the presses that were delivered, and counts those that were lost.
func (p *Panel) checkPresses() {
	for len(p.unconfirmed) > 0 {
		delivered, err := p.unconfirmed[0].receipt.Delivered()
		if !delivered && err == nil {
			return
		}
		p.unconfirmed = p.unconfirmed[1:]
		if err != nil && p.config.IsLive() {
			p.loseKey(reasonUnconfirmed)
			p.warnNow(device.Lost, "a key may be lost: "+reasonUnconfirmed)
		}
	}
}

// setOutcome gives an outcome to the move that the stroke belongs to.
func (p *Panel) setOutcome(s device.Stroke, outcome Outcome, receipt line.Receipt) {
	p.moves = slices.DeleteFunc(p.moves, func(m *keyMove) bool {
		// A press that has no bytes of its own gets the outcome of its release.
		if m.hold != s.Hold || m.release && !s.IsRelease() {
			return false
		}
		m.outcome = outcome
		// Only a network can still lose bytes that the line has taken.
		if outcome.Delivery == Sent && p.host.onNetwork() {
			m.receipt = receipt
		}
		return true
	})
}

// reviewMoves updates the outcomes at the end of each step. A move that was neither
// written nor dropped, and is not waiting, had nothing to send.
func (p *Panel) reviewMoves() {
	for _, d := range p.dropped {
		p.setOutcome(d.stroke, Outcome{Lost, d.reason}, line.Receipt{})
	}
	p.dropped = p.dropped[:0]
	p.moves = slices.DeleteFunc(p.moves, func(m *keyMove) bool {
		m.outcome = Outcome{Delivery: Local}
		why := p.device.WhyKeyWaits(m.hold)
		if why != "" {
			m.outcome = Outcome{Waiting, why}
		}
		return m.outcome.Delivery == Local
	})
}

func (p *Panel) outcomeAwaiter(m *keyMove) AwaitOutcome {
	asked := false // guarded by p.mu
	return func(ctx context.Context) (outcome Outcome) {
		p.poll(ctx, func() bool {
			outcome = m.outcome
			delivered, err := m.receipt.Delivered()
			switch {
			case err != nil:
				outcome = Outcome{Unconfirmed, reasonUnconfirmed}
			case !delivered:
				outcome = Outcome{Waiting, "the host has not confirmed the key yet"}
				return p.closed
			case outcome.Delivery == Waiting && asked:
				return p.closed
			case outcome.Delivery == Local: // a key in a menu is done once its change is saved
				return !p.disk.saving || p.disk.slow || p.closed
			}
			asked = true
			return true
		})
		return outcome
	}
}
