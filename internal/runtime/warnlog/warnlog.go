// Package warnlog keeps a device's warnings from flooding a log.
//
// Give [Log.Saw] the host's bytes before the device gets them, and [Log.Add]
// the device's warnings. A batch job calls [Log.Flush] at its end. A live
// caller calls it some seconds after [Log.Pending] turns true, and asks Pending
// again after each Flush. A Log has no clock or lock.
package warnlog

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
)

// How many distinct warnings of a kind are said whole.
const (
	allowance = 5
	// Firmware names each command of another panel once, and each is news.
	unsupportedAllowance = 256
)

// Log says the first few distinct warnings of each kind and counts the rest.
type Log struct {
	emit  func(text string)
	kinds []*tally
	line  lineCheck

	hintsOnly bool
}

// tally is the state of one kind of warning.
type tally struct {
	kind   device.WarningKind
	said   []string
	held   int
	last   device.Warning // of those held
	active bool           // there was a warning since the last Flush
	muted  bool           // it was summarised, and awaits a quiet Flush
}

// New returns a log that gives each line, without a line end, to emit.
func New(emit func(text string)) *Log { return &Log{emit: emit} }

// HintsOnly leaves the warnings themselves to a caller that shows each one in
// its place. It returns l.
func (l *Log) HintsOnly() *Log {
	l.hintsOnly = true
	return l
}

// Add says or counts a warning.
func (l *Log) Add(w device.Warning) {
	if !l.hintsOnly {
		l.note(w)
	}
	l.line.warned(w)
	l.checkLine()
}

func (l *Log) note(w device.Warning) {
	t := l.tally(w.Kind)
	t.active = true
	if len(t.said) < allowanceOf(w.Kind) && !slices.Contains(t.said, w.Text) {
		t.said = append(t.said, w.Text)
		l.emit(w.String())
	} else {
		t.held++
		t.last = w
	}
}

// Saw takes note of bytes from the host. It reads only a sample of a long p.
func (l *Log) Saw(p []byte) {
	l.line.saw(p)
	l.checkLine()
}

// Pending reports whether Flush has work to do: a count to say, or an allowance
// to renew after a flood. Without new warnings, two calls of Flush clear it.
func (l *Log) Pending() bool {
	return slices.ContainsFunc(l.kinds, func(t *tally) bool { return t.held > 0 || t.muted })
}

// Flush says a line for each kind that has warnings held back. A kind that had
// no warning since the last Flush gets a fresh allowance.
func (l *Log) Flush() {
	for _, t := range l.kinds {
		switch {
		case t.held == 1:
			l.emit(t.last.String())
		case t.held > 1:
			l.emit(fmt.Sprintf("%d more %s warnings, the last at %s", t.held, t.kind, t.last))
		case !t.active:
			t.said = t.said[:0]
		}
		t.muted = t.held > 0
		t.held, t.active = 0, false
	}
}

func (l *Log) tally(kind device.WarningKind) *tally {
	for _, t := range l.kinds {
		if t.kind == kind {
			return t
		}
	}
	t := &tally{kind: kind}
	l.kinds = append(l.kinds, t)
	return t
}

func (l *Log) checkLine() {
	if !l.line.hinted && l.line.garbled() {
		l.line.hinted = true
		l.emit("most bytes from the host make no sense: check the baud rate and format (data bits, parity) at both ends, and the model")
	}
}

func allowanceOf(kind device.WarningKind) int {
	if kind == device.Unsupported {
		return unsupportedAllowance
	}
	return allowance
}
