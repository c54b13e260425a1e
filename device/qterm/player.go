package qterm

import (
	"bytes"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The limits of the queue, which the manuals leave open.
const (
	maxJobs     = 2048 // strings and answers that wait
	releaseRoom = 64   // further places, for releases only
)

// source is what set a string off.
type source int

const (
	fromPress source = iota
	fromRelease
	fromEvent
	fromAutoexec
	fromHostMacro
	fromAnswer // no string, but bytes that XOFF holds back
)

type job struct {
	steps  qdata.String
	source source
	stroke device.Stroke // of a key's string

	// The rest of a host's macro has these in place of steps.
	frames   []frame
	calls    int
	pauseEnd time.Duration
}

// frame is what is left of a string, or of a macro that it has called.
type frame struct {
	steps qdata.String
	done  int // bytes of the first step
}

// player runs strings, one after the other.
type player struct {
	local   *interpreter
	pause   *device.Timer
	resume  *device.Timer // goes on after a string that was in the way has been dropped
	queue   []job
	current job
	stack   []frame
	calls   int
	running bool // inside play, so a command comes from a string
	halted  bool // the terminal is about to reset
	// interrupting says that the frames from base on are a macro of the host, on top of current.
	interrupting bool
	base         int
	hurrying     bool // releases go out at once, since the terminal is about to stop
}

func (f *firmware) enqueue(j job) {
	switch {
	case len(j.steps) == 0 && len(j.frames) == 0:
		return
	case len(f.player.queue) >= maxJobs && j.source != fromRelease, len(f.player.queue) >= maxJobs+releaseRoom:
		f.board.Warn(device.Overflow, "a string is lost: %d are already waiting, since %s", maxJobs, f.WhyKeysWait())
		f.board.DropKey(j.stroke, "too many strings are waiting")
		return
	}
	f.player.queue = append(f.player.queue, j)
	f.play()
}

func (f *firmware) bufferedKeys() (n int) {
	for _, j := range f.player.queue {
		if j.source == fromPress {
			n++
		}
	}
	return n
}

// whyHostDataWaits returns "" if the terminal may send.
func (f *firmware) whyHostDataWaits() string {
	switch {
	case f.edit.finished != nil || len(f.edit.again) > 0:
		return "the host has not collected the last entry"
	case f.player.hurrying:
	case f.flow.suspended:
		return "the host has sent XOFF"
	case f.packet.isOurs():
		return "the host has not ended its packet"
	}
	return ""
}

// WhyKeysWait implements [device.KeyBuffer].
func (f *firmware) WhyKeysWait() string {
	if why := f.whyHostDataWaits(); why != "" {
		return why
	}
	return "a string is pausing"
}

// play runs strings until there are none, or one has to wait.
func (f *firmware) play() {
	p := &f.player
	if p.running {
		return
	}
	p.running = true
	for !p.halted && !p.pause.Running() && (len(p.stack) > 0 || f.startJob()) {
		if p.pause.Running() || !f.playStep() {
			break
		}
	}
	p.running = false
}

// startJob lets the host's own macros pass the keys that have to wait.
func (f *firmware) startJob() bool {
	p := &f.player
	mustWait := f.whyHostDataWaits() != ""
	i := slices.IndexFunc(p.queue, func(j job) bool { return !mustWait || j.source == fromHostMacro })
	if i < 0 {
		return false
	}
	p.current, p.calls = p.queue[i], p.queue[i].calls
	p.queue = slices.Delete(p.queue, i, i+1)
	p.stack = append(p.stack, p.current.frames...)
	if len(p.stack) == 0 {
		p.stack = append(p.stack, frame{steps: p.current.steps})
	}
	if left := p.current.pauseEnd - f.board.Now(); left > 0 {
		p.pause.Start(left)
	}
	if f.mode != modeDuplex && p.current.source != fromHostMacro { // IV 4.3.3
		f.edit.active = true
	}
	return true
}

// playStep reports whether the string can go on.
func (f *firmware) playStep() bool {
	p := &f.player
	top := &p.stack[len(p.stack)-1]
	if len(top.steps) == 0 {
		p.stack = p.stack[:len(p.stack)-1]
		if len(p.stack) == p.base {
			p.local.Flush("its string ends")
		}
		return true
	}
	step := top.steps[0]
	switch step.Kind {
	case qdata.HostData:
		if f.whyHostDataWaits() != "" {
			return false
		}
		top.advance(f.playHostData(step.Data[top.done:]))
		return true
	case qdata.LocalData:
		// A byte at a time, since a command may change the stack under us.
		data := step.Data[top.done:][:1]
		top.advance(len(data))
		f.step(p.local, data)
		return true
	case qdata.Pause:
		if !p.hurrying {
			p.pause.Start(time.Duration(step.N) * qtermcmd.Tick)
		}
	case qdata.SetLED:
		f.signals.leds[step.N] = stateOf(step.On)
	case qdata.SetOutput:
		f.signals.outputs[step.N] = stateOf(step.On)
	case qdata.StartEdit:
		f.startEditBuffer()
	}
	top.advance(0)
	return true
}

func (fr *frame) advance(n int) {
	if fr.done += n; fr.done >= len(fr.steps[0].Data) {
		fr.steps, fr.done = fr.steps[1:], 0
	}
}

// playHostData returns how many bytes it took.
func (f *firmware) playHostData(data []byte) int {
	if f.mode != modeDuplex {
		f.enter(data[0])
		return 1
	}
	if f.player.current.source != fromAnswer {
		f.beepFor(data)
	}
	f.transmitKey(f.player.current.stroke, data...)
	return len(data)
}

// beepFor sounds the buzzer for each BEL in a string's host data (3.4.2).
func (f *firmware) beepFor(data []byte) {
	for range bytes.Count(data, []byte{wire.BEL}) {
		f.beep()
	}
}

// runAutoexec announces what the string sends at once, since the line opens later.
func (f *firmware) runAutoexec() {
	var sent []byte
	f.flow.divert = &sent
	f.enqueue(job{steps: f.config.Autoexec, source: fromAutoexec})
	f.flow.divert = nil
	if len(sent) > 0 {
		f.board.Announce(sent...)
	}
}
