package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The manuals give no limits for macros. These stop a macro that calls itself.
const (
	maxMacroDepth = 16
	maxMacroCalls = 4096 // This counts the calls of one string and of all macros that it runs.
)

// runMacro executes ESC p. A macro that a string calls runs as part of that string.
func (f *firmware) runMacro(t *wire.Token) {
	p, n := &f.player, t.Int(0)
	if !p.running {
		f.runHostMacro(f.config.Macros[n])
		return
	}
	p.calls++
	depth := len(p.stack) - p.base
	if p.macro != nil || p.current.source == fromHostMacro {
		depth++ // The host's own call is the first level.
	}
	switch {
	case depth > maxMacroDepth:
		f.board.Warn(device.Overflow, "macro %d would nest more than %d deep; the string ends here", n, maxMacroDepth)
		p.stack = p.stack[:p.base]
	case p.calls > maxMacroCalls:
		f.board.Warn(device.Overflow, "one string has run %d macros; it ends here", maxMacroCalls)
		p.stack = p.stack[:p.base]
	default:
		p.stack = append(p.stack, frame{steps: f.config.Macros[n]})
	}
}

// runHostMacro executes a macro as soon as it is received (IV 4.2), even while another
// string pauses or waits. Whatever cannot be done at once is queued as one job, so that
// no other string's host data can come between the parts of the macro's.
func (f *firmware) runHostMacro(steps qdata.String) {
	p := &f.player
	p.local.Flush("a macro of the host interrupts its string")
	interruptedCalls := p.calls
	rest := job{source: fromHostMacro}
	p.running, p.macro, p.base, p.calls = true, &rest, len(p.stack), 0
	p.stack = append(p.stack, frame{steps: steps})

	for len(p.stack) > p.base && !p.resetting {
		if !f.playMacroStep() {
			break
		}
	}
	rest.frames, rest.calls = slices.Clone(p.stack[p.base:]), p.calls
	p.stack = p.stack[:p.base]
	p.running, p.macro, p.base, p.calls = false, nil, 0, interruptedCalls
	f.enqueue(rest)
	f.play() // The macro may have ended an XOFF.
}

// playMacroStep executes one step of the macro that the host has just called. It
// reports false if the rest of the macro has to be queued.
func (f *firmware) playMacroStep() bool {
	p := &f.player
	top := &p.stack[len(p.stack)-1]
	if len(top.steps) == 0 {
		return f.playStep()
	}
	step := top.steps[0]
	switch {
	case step.Kind == qdata.Pause:
		// A pause that follows held output starts only when that has been sent.
		if len(p.macro.output) == 0 {
			p.macro.pauseEnd = f.board.Now() + time.Duration(step.N)*qtermcmd.Tick
			top.advance(0)
		}
		return false
	case step.Kind != qdata.HostData:
		return f.playStep()
	case f.mode != modeDuplex: // The edit buffer starts only at the end of the packet.
		return false
	case f.mustHoldOutput() && f.heldBytes()+len(step.Data) > maxHeldBytes:
		return false
	}
	f.beepFor(step.Data)
	f.answer(step.Data...)
	top.advance(len(step.Data))
	return true
}
