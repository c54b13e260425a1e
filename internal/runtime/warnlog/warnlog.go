// Package warnlog keeps a device's warnings from flooding a log, and adds a hint
// when they suggest a wrong baud rate or a wrong model. Running panels and the
// commands that play back a file both log through it.
//
// Give [Log.Saw] the host's bytes before the device gets them, and [Log.Add]
// the device's warnings. A batch job calls [Log.Flush] at its end. A live
// caller calls it some seconds after [Log.Pending] turns true, and asks Pending
// again after each Flush. A Log has no clock and no lock.
package warnlog

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/throttle"
)

// These are how many different warnings of one kind are logged in full.
const (
	defaultLimit = 5
	// Firmware warns only once about each command of another panel, so all of them are worth a line.
	unsupportedLimit = 256
)

// Log logs the first few different warnings of each kind and counts the rest.
type Log struct {
	emit  func(text string)
	kinds []*kindState
	line  lineCheck
	model modelCheck

	hintsOnly bool
}

// kindState is the throttle for one kind of warning.
type kindState struct {
	throttle.Counter
	kind   device.WarningKind
	last   device.Warning // the last one that was skipped
	active bool           // there was a warning since the last Flush
	muted  bool           // the last Flush logged a summary, so the limit is yet to be renewed
}

// New returns a log that gives each line, without a line end, to emit.
func New(emit func(text string)) *Log { return &Log{emit: emit} }

// For gives the panel's model and settings, so that l can advise others. It returns l.
func (l *Log) For(c device.Config) *Log {
	l.model.config = &c
	return l
}

// HintsOnly makes l log only the hints, for a caller that shows the
// warnings itself. It returns l.
func (l *Log) HintsOnly() *Log {
	l.hintsOnly = true
	return l
}

// Add logs or counts a warning.
func (l *Log) Add(w device.Warning) {
	if !l.hintsOnly {
		l.note(w)
	}
	l.line.warned(w)
	l.model.note(w)
	l.check()
}

func (l *Log) note(w device.Warning) {
	k := l.stateOf(w.Kind)
	k.active = true
	if k.Allow(w.Text) {
		l.emit(w.String())
	} else {
		k.last = w
	}
}

// Saw checks bytes from the host for signs of a wrong baud rate or model. It reads only the start of a long p.
func (l *Log) Saw(p []byte) {
	l.line.saw(p)
	l.model.saw(p)
	l.check()
}

// Pending reports whether Flush has work to do: a count to log, bytes to judge, or a limit
// to renew after a flood. Without new warnings or bytes, two calls of Flush clear it.
func (l *Log) Pending() bool {
	return l.model.pending() || slices.ContainsFunc(l.kinds, func(k *kindState) bool { return k.Pending() || k.muted })
}

// Flush logs a summary for each kind that has skipped warnings. It renews the
// limit of each kind that had no warning since the last Flush.
func (l *Log) Flush() {
	if l.model.pending() {
		l.checkModel()
	}
	for _, k := range l.kinds {
		skipped := k.TakeSkipped()
		switch {
		case skipped == 1:
			l.emit(k.last.String())
		case skipped > 1:
			l.emit(fmt.Sprintf("%d more %s warnings, the last at %s", skipped, k.kind, k.last))
		case !k.active:
			k.Renew()
		}
		k.muted, k.active = skipped > 0, false
	}
}

func (l *Log) stateOf(kind device.WarningKind) *kindState {
	for _, k := range l.kinds {
		if k.kind == kind {
			return k
		}
	}
	k := &kindState{kind: kind, Counter: throttle.Counter{Limit: defaultLimit}}
	if kind == device.Unsupported {
		k.Limit = unsupportedLimit
	}
	l.kinds = append(l.kinds, k)
	return k
}

func (l *Log) checkModel() {
	if hint := l.model.judge(); hint != "" {
		l.line.hinted = true // The baud rate must be right.
		l.emit(hint)
	}
}

func (l *Log) check() {
	if l.model.due() || l.model.pending() && !l.line.hinted && l.line.garbled() {
		l.checkModel()
	}
	if !l.line.hinted && l.line.garbled() {
		l.line.hinted = true
		l.emit("most bytes from the host make no sense: " +
			"check the baud rate and format (data bits, parity) at both ends, and the model")
	}
}
