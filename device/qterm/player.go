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

	number int // counts the jobs in order of arrival
	// output is sent before the job's steps. It is an answer, or the host data that a
	// host's macro produced while it was not allowed to send.
	output []byte

	// The rest of a host's macro has these in place of steps.
	frames   []frame
	calls    int
	pauseEnd time.Duration
	// muted is set when ESC k has dropped the start of the macro's host data, so that
	// the rest must not be sent either.
	muted bool
}

// frame is what is left of a string, or of a macro that it has called.
type frame struct {
	steps qdata.String
	done  int // bytes of the first step
}

// player runs strings, one after the other.
type player struct {
	local    *interpreter
	pause    *device.Timer
	resume   *device.Timer // goes on after a string that was in the way has been dropped
	queue    []job
	current  job
	stack    []frame
	calls    int
	running  bool // inside play, so a command comes from a string
	halted   bool // the terminal is about to reset
	arrivals int  // is the number of the latest job
	// macro is set while a macro that the host has just called runs on top of current.
	// It collects what has to be queued. The macro's frames are those from base on.
	macro    *job
	base     int
	hurrying bool // releases go out at once, since the terminal is about to stop
}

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
		return f.playHostData(top)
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
		f.startEditBufferAfterPrompt()
	}
	top.advance(0)
	return true
}

func (fr *frame) advance(n int) {
	if fr.done += n; fr.done >= len(fr.steps[0].Data) {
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
		f.enter(data[0])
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
