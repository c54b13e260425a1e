package keyfind

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/tool/compare"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// MaxRecorded is how many different codes are listed.
	MaxRecorded = 256
	// maxImported limits the recording, in bytes, that another tool's capture is turned into.
	maxImported = 128 << 20
	// reactionTime is how long after a code a change of the screen counts as its effect.
	reactionTime = 2 * time.Second
	// untimedStep is the time that is assumed between the lines of a log without times.
	untimedStep = 100 * time.Millisecond
)

// Recorded is a code in a recording.
type Recorded struct {
	Code  Code `json:"code"`
	Count int  `json:"count"`
	// Follows is the code that came just before it every time, as a press does before its release.
	// It is "" unless this code came several times.
	Follows Code `json:"follows"`
	// Before and After are the screen's rows around the first time that the screen changed after
	// this code. They are nil if it never did.
	Before []string `json:"before"`
	After  []string `json:"after"`
}

// ReadRecording lists the codes that a panel sent in a recording or in another tool's two-way
// capture, in the order in which they first came. The notes are for the user.
func ReadRecording(name string, data []byte, config device.Config) (codes []Recorded, notes []string, err error) {
	note := func(text string) {
		const maxNotes = 20
		if len(notes) < maxNotes && !slices.Contains(notes, text) {
			notes = append(notes, text)
		}
	}
	data, err = asRecording(name, data, config, note)
	if err != nil {
		return nil, notes, err
	}
	t := &tape{name: name, data: data, note: note}
	l := lister{can: config.Model().KeyCodes, index: map[string]int{}, note: note}
	if err := l.collect(t); err != nil {
		return nil, notes, err
	}
	err = l.addScreens(t)
	return l.codes, notes, err
}

// asRecording returns data if it is a recording, and otherwise imports it.
func asRecording(name string, data []byte, config device.Config, note func(string)) ([]byte, error) {
	in := bytes.NewReader(data)
	source, err := capture.Open(in, capture.Options{
		Name: name, Form: capture.Auto, File: io.NewSectionReader(in, 0, in.Size()),
		Score: offline.HostScore(config.Model()), Note: note, Warn: note,
	})
	if err != nil {
		return nil, err
	}
	defer source.Close()
	switch h, model := source.Header, config.Model().Name; {
	case h != nil && h.Model != model:
		return nil, fmt.Errorf("%s is a recording of the model %s, and this panel is a %s", name, h.Model, model)
	case h != nil:
		return data, nil
	case !source.TwoWay:
		return nil, fmt.Errorf("%s has only one side of the line: key codes need a capture of both, as tap makes", name)
	}
	var imported limitedBuffer
	err = offline.Import(&imported, source, config)
	return imported.data, err
}

type limitedBuffer struct{ data []byte }

func (b *limitedBuffer) Write(p []byte) (int, error) {
	if len(b.data)+len(p) > maxImported {
		return 0, errors.New("the capture holds too much traffic: capture only the minutes in which keys are pressed")
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// tape is a recording that can be played several times.
type tape struct {
	name string
	data []byte
	note func(string)
}

// play calls start with the header, and then see with each event. It gives every event a later time
// than the one before, so that a time also says where in the recording something happened.
func (t *tape) play(start func(recording.Header) error, see func(recording.Event)) error {
	r, err := recording.NewReader(bytes.NewReader(t.data), t.name, t.note)
	if err != nil {
		return err
	}
	err = start(r.Header)
	for shift := time.Duration(0); err == nil; shift++ {
		var e recording.Event
		e, err = r.Next()
		if e.At == 0 {
			shift += untimedStep
		}
		e.At += shift
		if err == nil {
			see(e)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// sending is one time that a code came.
type sending struct {
	code int // its index in lister.codes
	at   time.Duration
}

// lister divides a panel's bytes into codes, and counts them.
type lister struct {
	can  device.KeyCodes
	note func(string)
	// These describe the recorded panel.
	gap            time.Duration
	onBus, entries bool

	open          []byte // the code that is being collected
	began, latest time.Duration

	codes    []Recorded
	index    map[string]int
	sendings []sending
}

func (l *lister) collect(t *tape) error {
	var comparer *compare.Comparer
	err := t.play(func(h recording.Header) error {
		config, _, err := h.Configure()
		if err != nil {
			return err
		}
		busMode := config.Model().BusMode
		l.onBus = busMode != "" && string(config.Get(device.SettingMode)) == busMode
		l.gap, l.entries = codeGap(config.Port()), config.Drive().SendsEntries
		comparer, err = compare.New(h, func(compare.Difference) {})
		if err == nil {
			comparer.ReportKeys(l.add)
		}
		return err
	}, func(e recording.Event) { comparer.Add(e) })
	if err != nil {
		return err
	}
	if tally := comparer.Finish(); tally.Differed+tally.Unchecked > 0 {
		l.note("some answers of the panel were not as expected, so a code in this list may be part of an answer")
	}
	l.endCode()
	if l.entries {
		l.note("in this mode the panel sends whole entries, so a code in this list may be several keys")
	}
	for i := range l.codes {
		if l.codes[i].Count == 1 || !l.can.Release || l.entries {
			l.codes[i].Follows = ""
		}
	}
	return nil
}

func (l *lister) add(keys compare.KeyBytes) {
	if l.onBus && !keys.Polled { // the bytes are another unit's
		return
	}
	for i, b := range keys.Data {
		at := keys.Times[i]
		if l.can.MaxBytes == 1 || at-l.latest > l.gap {
			l.endCode()
		}
		if len(l.open) == 0 {
			l.began = at
		}
		if len(l.open) <= MaxCode {
			l.open = append(l.open, b)
		}
		l.latest = at
	}
	if keys.Polled {
		l.endCode()
	}
}

func (l *lister) endCode() {
	code := string(l.open)
	l.open = l.open[:0]
	i, known := l.index[code]
	var previous Code
	if n := len(l.sendings); n > 0 {
		previous = l.codes[l.sendings[n-1].code].Code
	}
	switch {
	case code == "", l.entries && (code[0] == wire.ACK || code[0] == wire.NAK):
		return
	case len(code) > MaxCode:
		l.note(fmt.Sprintf("a run of more than %d bytes from the panel is left out", MaxCode))
		return
	case !known && len(l.codes) == MaxRecorded:
		l.note(fmt.Sprintf("only the first %d different codes are listed", MaxRecorded))
		return
	case !known:
		i, l.index[code] = len(l.codes), len(l.codes)
		l.codes = append(l.codes, Recorded{Code: Code(code), Follows: previous})
	case l.codes[i].Follows != previous:
		l.codes[i].Follows = ""
	}
	l.codes[i].Count++
	l.sendings = append(l.sendings, sending{i, l.began})
}

// addScreens runs the host's bytes through an emulated panel, and notes how its screen changed
// between each code and the next.
func (l *lister) addScreens(t *tape) error {
	var (
		d        *device.Device
		timeline *recording.Timeline
		watched  *Recorded // the latest code, unless its effect is already known
		before   []string
		until    time.Duration
	)
	compareScreens := func() {
		if watched == nil {
			return
		}
		if after := d.Snapshot().Rows; !slices.Equal(before, after) {
			watched.Before, watched.After = before, after
		}
		watched = nil
	}
	sendings := l.sendings
	err := t.play(func(h recording.Header) error {
		config, memory, err := h.Configure(device.SettingTiming + "=instant")
		if err == nil {
			d, err = device.New(config, device.Wiring{Memory: memory})
			timeline = recording.NewTimeline(d, func(string) {})
		}
		return err
	}, func(e recording.Event) {
		if e.At > until {
			compareScreens()
		}
		for ; len(sendings) > 0 && sendings[0].at <= e.At; sendings = sendings[1:] {
			compareScreens()
			if code := &l.codes[sendings[0].code]; code.After == nil {
				watched, before, until = code, d.Snapshot().Rows, e.At+reactionTime
			}
		}
		if e.Kind == recording.FromHost || e.Kind == recording.Power && len(e.Keys) == 0 {
			_ = timeline.Reach(e).Apply(d) // only a key's name can be wrong
		}
	})
	compareScreens()
	return err
}
