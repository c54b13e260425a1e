package panel

import (
	"fmt"
	"time"
)

// Caution says why the screen may not show what the host intends, or a key may not do what it says.
type Caution struct {
	Kind CautionKind `json:"kind"`
	Text string      `json:"text"` // a sentence for the operator
}

// CautionKind is the reason for a [Caution].
type CautionKind string

// The kinds of caution.
const (
	NoHost     CautionKind = "no-host"
	Incomplete CautionKind = "incomplete"
	Silent     CautionKind = "silent"
	State      CautionKind = "state"
	// KeysUnconfirmed says that keys send factory codes that are [device.KeyCodes.Guessed].
	KeysUnconfirmed CautionKind = "keys-unconfirmed"
)

// CautionKinds lists every kind of caution.
var CautionKinds = []CautionKind{NoHost, Incomplete, Silent, State, KeysUnconfirmed}

func (p *Panel) cautions(connected bool) []Caution {
	cautions := []Caution{}
	if !connected {
		cautions = append(cautions, Caution{NoHost, "No host is connected. The screen may be out of date."})
	}
	if p.device.Incomplete() {
		const text = "The host has not redrawn the whole screen since the start or a lost connection."
		cautions = append(cautions, Caution{Incomplete, text})
	}
	s := &p.silence
	if s.limit > 0 && p.now()-s.since >= s.limit {
		text := fmt.Sprintf("The host has sent nothing for %v or more.", s.limit)
		cautions = append(cautions, Caution{Silent, text})
	}
	fault := p.disk.describeFault()
	if fault != "" {
		cautions = append(cautions, Caution{State, "The EEPROM cannot be read or written: " + fault + "."})
	}
	if p.guessed.text != "" {
		cautions = append(cautions, Caution{KeysUnconfirmed, p.guessed.text})
	}
	return cautions
}

// Dismiss ends the [Incomplete] caution.
func (p *Panel) Dismiss() error {
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	p.device.AcceptScreen()
	return nil
}

// silence tracks how long the host has sent nothing.
type silence struct {
	limit, since time.Duration
	timer        *time.Timer // tells the watchers when the limit is reached
}

func (p *Panel) resetSilence(now time.Duration) {
	s := &p.silence
	s.since = now
	switch {
	case s.limit == 0:
	case s.timer == nil:
		s.timer = time.AfterFunc(s.limit, func() { p.step(func() {}) })
	default:
		s.timer.Reset(s.limit)
	}
}
