package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The limits of macros, which the manuals leave open.
const (
	maxMacroDepth = 16
	maxMacroCalls = 4096 // by one string and the macros that it runs
)

func (f *firmware) runMacro(t *wire.Token) {
	p, n := &f.player, t.Int(0)
	if !p.running {
		f.runHostMacro(f.config.Macros[n])
		return
	}
	p.calls++
	depth := len(p.stack) - p.base
	if p.interrupting || p.current.source == fromHostMacro {
		depth++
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

// runHostMacro executes a macro as it is received (IV 4.2), on top of any string
// that pauses or waits. What it cannot do at once joins the strings that wait.
func (f *firmware) runHostMacro(steps qdata.String) {
	p := &f.player
	p.local.Flush("a macro of the host interrupts its string")
	interruptedCalls := p.calls
	p.running, p.interrupting, p.base, p.calls = true, true, len(p.stack), 0
	p.stack = append(p.stack, frame{steps: steps})

	rest := job{source: fromHostMacro}
	for len(p.stack) > p.base && !p.halted && f.playAtOnce(&rest) {
	}
	rest.frames, rest.calls = slices.Clone(p.stack[p.base:]), p.calls
	p.stack = p.stack[:p.base]
	p.running, p.interrupting, p.base, p.calls = false, false, 0, interruptedCalls
	f.enqueue(rest)
}

// playAtOnce reports whether the macro can go on. If it has met a pause, rest gets its end.
func (f *firmware) playAtOnce(rest *job) bool {
	top := &f.player.stack[len(f.player.stack)-1]
	if len(top.steps) == 0 {
		return f.playStep()
	}
	switch step := top.steps[0]; {
	case step.Kind == qdata.Pause:
		rest.pauseEnd = f.board.Now() + time.Duration(step.N)*qtermcmd.Tick
		top.advance(0)
		return false
	case step.Kind != qdata.HostData:
		return f.playStep()
	case f.mode != modeDuplex: // the edit buffer starts only at the packet's end
		return false
	default: // it keeps its place among the answers
		f.beepFor(step.Data)
		f.answer(step.Data...)
		top.advance(len(step.Data))
		return true
	}
}
