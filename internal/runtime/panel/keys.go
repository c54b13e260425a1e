package panel

import (
	"context"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
)

const reasonUnconfirmed = "the connection ended before the host had confirmed the key"

// maxMoves is how many moves are followed at once. An older one stays [Waiting].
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

// keyMove follows an operator's move until its bytes have been written or dropped.
type keyMove struct {
	hold    *device.Hold
	release bool
	outcome Outcome
	receipt line.Receipt // of a move that is [Sent], if the line can still lose it unseen
}

// pressOnTheWay is a press that the line has taken.
type pressOnTheWay struct {
	receipt line.Receipt
	at      time.Duration
}

func (p *Panel) sendKey(s device.Stroke, data []byte) {
	if p.mirror {
		return
	}
	if p.config.IsLive() && p.isOrphan(s) {
		text := excerpt(data) + " is not sent: the host has missed the start of its key"
		p.warn(device.Warning{Offset: p.counts.Received, Kind: device.Lost, Text: text})
		return
	}
	p.greet()
	p.checkPresses()
	p.keyBytes = append(p.keyBytes, keyBytes{s, slices.Clone(data)})
	p.send(&p.host, data)
}

// isOrphan reports whether s is the rest of a press that was lost, or its release.
func (p *Panel) isOrphan(s device.Stroke) bool {
	lost := p.lostPress[s.Hold.Key]
	return lost == s || s.IsRelease() && lost.Hold == s.Hold && p.pressed[s.Hold.Key] != s.Hold
}

// keysHeldUp reports whether a network has yet to deliver an older press. A pty's
// client is left to read when it likes, as from a real port.
func (p *Panel) keysHeldUp() bool {
	const longestDelayedAck = 250 * time.Millisecond
	p.checkPresses()
	return len(p.onTheWay) > 0 && p.clock()-p.onTheWay[0].at > longestDelayedAck && p.host.onNetwork()
}

// keysWritten follows each write to the host. A reason says that it failed.
func (p *Panel) keysWritten(receipt line.Receipt, reason string) {
	if len(p.keyBytes) == 0 {
		return
	}
	written := reason == ""
	for _, k := range p.keyBytes {
		hold, outcome := k.stroke.Hold, Outcome{Fate: Sent}
		switch {
		case k.stroke.Owed():
			owed := p.pressed[hold.Key] == hold && p.owe(k, written, receipt)
			if !written && owed {
				outcome = Outcome{Waiting, reason + "; the release goes out as soon as it can"}
			} else if !written {
				outcome = Outcome{Lost, reason}
			}
		case written:
			p.pressed[hold.Key] = hold
			p.onTheWay = append(p.onTheWay, pressOnTheWay{receipt, p.clock()})
		default:
			outcome, p.lostPress[hold.Key] = Outcome{Lost, reason}, k.stroke
			p.loseKey(reason)
		}
		p.decide(k.stroke, outcome, receipt)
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

// checkPresses forgets the presses that have left, and counts those that never will.
func (p *Panel) checkPresses() {
	for len(p.onTheWay) > 0 {
		left, err := p.onTheWay[0].receipt.Left()
		if !left && err == nil {
			return
		}
		p.onTheWay = p.onTheWay[1:]
		if err != nil && p.config.IsLive() {
			p.loseKey(reasonUnconfirmed)
			p.warn(device.Warning{Offset: p.counts.Received, Kind: device.Lost, Text: "a key may be lost: " + reasonUnconfirmed})
		}
	}
}

// decide gives an outcome to the move that the stroke belongs to.
func (p *Panel) decide(s device.Stroke, outcome Outcome, receipt line.Receipt) {
	p.moves = slices.DeleteFunc(p.moves, func(m *keyMove) bool {
		// A press that has no bytes of its own stands for those of its release.
		if m.hold != s.Hold || m.release && !s.IsRelease() {
			return false
		}
		m.outcome = outcome
		// What a pty or a serial port has taken is as good as in the host's own port.
		if outcome.Fate == Sent && p.host.onNetwork() {
			m.receipt = receipt
		}
		return true
	})
}

// reviewMoves ends each step. A move that is neither written, dropped nor waiting had nothing to send.
func (p *Panel) reviewMoves() {
	for _, d := range p.dropped {
		p.decide(d.stroke, Outcome{Lost, d.reason}, line.Receipt{})
	}
	p.dropped = p.dropped[:0]
	p.moves = slices.DeleteFunc(p.moves, func(m *keyMove) bool {
		m.outcome = Outcome{Fate: Local}
		if why := p.device.WhyKeyWaits(m.hold); why != "" {
			m.outcome = Outcome{Waiting, why}
		}
		return m.outcome.Fate == Local
	})
}

func (p *Panel) deliveryOf(m *keyMove) Delivery {
	asked := false // guarded by p.mu
	return func(ctx context.Context) (outcome Outcome) {
		p.await(ctx, func() bool {
			outcome = m.outcome
			left, err := m.receipt.Left()
			switch {
			case err != nil:
				outcome = Outcome{Unconfirmed, reasonUnconfirmed}
			case !left:
				outcome = Outcome{Waiting, "the host has not confirmed the key yet"}
				return p.closed
			case outcome.Fate == Waiting && asked:
				return p.closed
			case outcome.Fate == Local: // a menu's key has done its work once that is saved
				return !p.disk.saving || p.disk.slow || p.closed
			}
			asked = true
			return true
		})
		return outcome
	}
}
