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

// The manuals give no limit for the queue. These bound its memory.
const (
	maxJobs     = 2048 // This counts strings and answers.
	releaseRoom = 64   // Key releases may use this many further places.
)

// source says what started a job.
type source int

const (
	fromPress source = iota
	fromRelease
	fromEvent // This is the timeout string, or data from the bar code port.
	fromAutoexec
	fromHostMacro
	fromAnswer // This is not a string, but an answer that has to wait.
)

// job is a string or an answer in the queue.
type job struct {
	steps  qdata.String
	source source
	stroke device.Stroke // It is set for a key's string.
	number int           // Jobs are numbered in order of arrival.
	// output is sent before the job's steps. It is an answer, or the host data that a
	// host's macro produced while it was not allowed to send.
	output []byte

	// A host's macro has partly run when it is queued, so it has these in place of steps.
	frames   []frame
	calls    int
	pauseEnd time.Duration
	// muted is set when ESC k has dropped the start of the macro's host data, so that
	// the rest must not be sent either.
	muted bool
}

// frame is the unexecuted part of a string, or of a macro that the string has called.
type frame struct {
	steps qdata.String
	done  int // This many bytes of the first step have been executed.
}

// player runs the queued strings one after the other.
type player struct {
	local    *interpreter // It executes local data, apart from any command that the host has begun.
	pause    *device.Timer
	resume   *device.Timer // It restarts the queue after the string that blocked it was dropped.
	queue    []job
	arrivals int // This is the number of the latest job.

	current job
	stack   []frame // It holds the current string, and above it the macros that it has called.
	calls   int     // The current string has called this many macros.
	// macro is set while a macro that the host has just called runs on top of current.
	// It collects what has to be queued. The macro's frames are those from base on.
	macro *job
	base  int

	running   bool // A string is being executed, so text and commands are its local data.
	resetting bool // The terminal is about to reset, so no further step runs.
	stopping  bool // The terminal is about to stop, so releases ignore pauses and XOFF.
}

// enqueue adds a job to the queue, and runs it at once if nothing is in its way.
func (f *firmware) enqueue(j job) {
	switch {
	case len(j.steps) == 0 && len(j.frames) == 0 && len(j.output) == 0:
		return
	case len(f.player.queue) >= maxJobs && j.source != fromRelease, len(f.player.queue) >= maxJobs+releaseRoom:
		f.board.Warn(device.Overflow, "a string is lost: %d are already waiting, since %s", maxJobs, f.WhyKeysWait())
		f.board.DropKey(j.stroke, "too many strings are waiting")
		return
	}
	f.player.arrivals++
	j.number = f.player.arrivals
	f.player.queue = append(f.player.queue, j)
	f.play()
}

// bufferedKeys returns how many key presses are in the queue.
func (f *firmware) bufferedKeys() (n int) {
	for _, j := range f.player.queue {
		if j.source == fromPress {
			n++
		}
	}
	return n
}

// whyHostDataWaits returns the reason why strings cannot send, or "" if they can.
func (f *firmware) whyHostDataWaits() string {
	switch {
	case f.edit.finished != nil || len(f.edit.undelivered) > 0:
		return "the host has not collected the last entry"
	case f.player.stopping:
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

// play runs strings until the queue is empty, or one has to pause or wait.
func (f *firmware) play() {
	p := &f.player
	if p.running {
		return
	}
	p.running = true
	for !p.resetting && !p.pause.Running() && (len(p.stack) > 0 || f.startJob()) {
		if p.pause.Running() || !f.playStep() {
			break
		}
	}
	p.running = false
}

// nextJob returns the index of the job to start, or -1 if none can start. While host data
// has to wait, only the oldest unfinished macro of the host may run, for its local data.
func (f *firmware) nextJob() int {
	queue := f.player.queue
	if len(queue) > 0 && f.whyHostDataWaits() == "" {
		return 0
	}
	i := slices.IndexFunc(queue, func(j job) bool { return len(j.frames) > 0 })
	if i >= 0 && len(queue[i].output) > 0 {
		return -1
	}
	return i
}

// requeueBehindOlderJobs puts the current job back in the queue if it has passed older
// jobs, whose host data must be sent first. It reports whether it did.
func (f *firmware) requeueBehindOlderJobs() bool {
	p := &f.player
	i, _ := slices.BinarySearchFunc(p.queue, p.current.number, func(j job, n int) int { return j.number - n })
	if i == 0 {
		return false
	}
	p.local.Flush("other strings interrupt its string")
	p.current.frames, p.current.calls, p.stack = p.stack, p.calls, nil
	p.queue = slices.Insert(p.queue, i, p.current)
	return true
}

// startJob makes the next job the current one, and reports whether there was one.
func (f *firmware) startJob() bool {
	p := &f.player
	i := f.nextJob()
	if i < 0 {
		return false
	}
	p.current, p.calls = p.queue[i], p.queue[i].calls
	p.queue = slices.Delete(p.queue, i, i+1)
	if len(p.current.output) > 0 {
		f.transmit(p.current.output...)
		p.current.output = nil
	}
	p.stack = append(p.stack, p.current.frames...)
	if len(p.stack) == 0 {
		p.stack = append(p.stack, frame{steps: p.current.steps})
	}
	if p.current.pauseEnd > f.board.Now() {
		p.pause.Start(p.current.pauseEnd - f.board.Now())
	}
	if f.mode != modeDuplex && p.current.source != fromHostMacro { // A key or an event starts EDIT mode (IV 4.3.3).
		f.edit.active = true
	}
	return true
}

// playStep executes the next step of the top frame, and reports false if that step has to
// wait.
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
		return f.playHostData(top)
	case qdata.LocalData:
		// Execute one byte at a time, since a command such as ESC p changes the stack.
		data := step.Data[top.done:][:1]
		top.advance(len(data))
		f.step(p.local, data)
		return true
	case qdata.Pause:
		if !p.stopping {
			p.pause.Start(time.Duration(step.N) * qtermcmd.Tick)
		}
	case qdata.SetLED:
		f.signals.leds[step.N] = stateOf(step.On)
	case qdata.SetOutput:
		f.signals.outputs[step.N] = stateOf(step.On)
	case qdata.StartEdit:
		f.startEditBufferAfterPrompt()
	}
	top.advance(0)
	return true
}

// advance consumes n bytes of the first step, and drops that step when it has none left.
func (fr *frame) advance(n int) {
	fr.done += n
	if fr.done >= len(fr.steps[0].Data) {
		fr.steps, fr.done = fr.steps[1:], 0
	}
}

// playHostData sends the host data that top has reached, or enters one byte of it in the
// edit buffer. It reports false if the data has to wait.
func (f *firmware) playHostData(top *frame) bool {
	data := top.steps[0].Data[top.done:]
	switch {
	case f.player.current.muted:
		top.advance(len(data))
	case f.whyHostDataWaits() != "":
		return false
	case f.mode != modeDuplex:
		f.enterHostData(data[0])
		top.advance(1)
	case !f.requeueBehindOlderJobs():
		f.beepFor(data)
		f.transmitKey(f.player.current.stroke, data...)
		top.advance(len(data))
	}
	return true
}

// beepFor sounds the buzzer for each BEL in a string's host data (3.4.2).
func (f *firmware) beepFor(data []byte) {
	for range bytes.Count(data, []byte{wire.BEL}) {
		f.beep()
	}
}

// runAutoexec runs the power-on string. No host can be connected yet, so what the string sends
// at once is given to the board, which keeps it for the first host.
func (f *firmware) runAutoexec() {
	var sent []byte
	f.flow.capture = &sent
	f.enqueue(job{steps: f.config.Autoexec, source: fromAutoexec})
	f.flow.capture = nil
	if len(sent) > 0 {
		f.board.Announce(sent...)
	}
}
