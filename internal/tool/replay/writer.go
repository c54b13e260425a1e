package replay

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/internal/tool/compare"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	instantTiming = "instant"

	// pauseLength is the silence after which the screen and all replies are checked.
	pauseLength = 500 * time.Millisecond
	// A rounded script joins reads that are up to burstGap apart, because a serial
	// port delivers a command byte by byte.
	burstGap    = 20 * time.Millisecond
	burstLength = time.Second
	// maxHeld bounds the reads of a burst, and the bytes that wait for a check.
	maxHeld = 64 << 10
)

// writer turns events into a script. It applies each line that it writes to a device of
// its own, so that it knows what the script's device will send and show.
type writer struct {
	out      *scriptText
	file     *File
	rounded  bool
	device   *device.Device
	splitter *splitter
	tap      *tapped           // nil unless the recording is of a real panel
	comparer *compare.Comparer // likewise; it is given no events

	host, aux *replies
	booted    bool
	shown     device.Snapshot // as last checked

	burst         []wire.Chunk // from the host, yet to be written
	burstAt, last time.Duration
	down          string // a key that went down; if it comes up at once, it is written as a press
	end           recording.Event
}

func newWriter(f *File, to io.Writer, rounded bool) (w *writer, err error) {
	w = &writer{out: &scriptText{to: to}, file: f, rounded: rounded, host: newReplies("reply"), aux: newReplies("aux")}
	wiring := device.Wiring{Paced: true, Send: w.host.emulate, SendAux: w.aux.emulate}
	if f.Header.Tapped {
		wiring.SendAux = nil // a tap does not see the second port
		w.tap = &tapped{}
		w.comparer, err = compare.New(f.Header, nil)
		if err != nil {
			return nil, err
		}
	}
	w.device = f.Device(wiring)
	w.shown = w.device.Snapshot()
	w.out.head(f, rounded)
	w.splitter, err = newSplitter(f)
	return w, err
}

func (w *writer) add(e recording.Event) {
	w.end = e
	switch e.Kind {
	case recording.FromPanel:
		if w.tap == nil {
			w.addRecorded(w.host, bytesOf(e))
		} else {
			w.addTapped(e.At, bytesOf(e))
		}
	case recording.ToAux:
		w.addRecorded(w.aux, bytesOf(e))
	case recording.FromHost:
		burstOver := len(w.burst) > maxHeld || e.At-w.last > burstGap || e.At-w.burstAt > burstLength
		if !w.rounded || len(w.burst) == 0 || burstOver {
			w.reach(e.At)
			w.burstAt = e.At
		}
		w.burst, w.last = append(w.burst, e.Chunks...), e.At
	case recording.Key:
		w.moveKey(e)
	case recording.Gap:
		w.flush()
		w.out.comment("Events are missing from the recording here, so later checks may fail.")
	case recording.Power, recording.CTS, recording.Obeys, recording.FromAux:
		w.operate(e)
	}
}

func (w *writer) addRecorded(r *replies, data []byte) {
	r.recorded = append(r.recorded, data...)
	if len(w.burst) > 0 || len(r.recorded) > maxHeld {
		w.flush() // so that an answer stands below its query
		if len(r.recorded) > maxHeld {
			w.reach(w.end.At)
		}
	}
}

func (w *writer) moveKey(e recording.Event) {
	key, _ := w.file.Config.Key(e.Keys[0]) // the reader has checked it
	switch {
	case e.On:
		w.reach(e.At)
		w.down = key.Name
	case w.down == key.Name && e.At == w.last:
		w.down = ""
		w.out.line("press "+key.Name, "")
		_ = w.device.Press(key.Name)
	default:
		w.reach(e.At)
		w.out.line("up "+key.Name, "")
		_ = w.device.SetKey(key.Name, false)
	}
}

func (w *writer) operate(e recording.Event) {
	var words []string
	switch {
	case e.Kind == recording.CTS || e.Kind == recording.Obeys:
		words = []string{string(e.Kind), device.OnOff(e.On)}
	case e.Kind == recording.Power && !e.On:
		words = []string{"power", device.Off}
	case e.Kind == recording.Power:
		words = []string{"power"}
		for _, name := range e.Keys {
			key, _ := w.file.Config.Key(name) // the reader has checked it
			words = append(words, key.Name)
		}
	case len(e.Chunks) > 0 && w.file.Config.Model().Aux != "":
		words = []string{"aux-send", wire.Notation(bytesOf(e))}
	default:
		return
	}
	w.reach(e.At)
	w.out.line(strings.Join(words, " "), "")
	e.At = w.device.Now()
	_ = e.Apply(w.device)
}

// flush writes the input that was held back, and the replies to it.
func (w *writer) flush() {
	if !w.booted {
		w.booted = true
		w.host.checkBoot(w.out)
	}
	if w.down != "" {
		w.out.line("down "+w.down, "")
		_ = w.device.SetKey(w.down, true)
		w.down = ""
	}
	verb := "send "
	if !w.rounded && w.file.Config.Get(device.SettingTiming) != instantTiming {
		verb = "queue "
	}
	for _, l := range w.splitter.split(w.burstAt, w.burst) {
		w.out.line(verb+l.notation(), l.command)
		for _, c := range l.chunks {
			w.device.Receive(c)
			if w.rounded {
				w.device.Deliver()
			}
		}
	}
	w.burst = nil
	if !w.device.Sending() { // a reply line would see the rest of the answer too
		w.host.checkAgreed(w.out)
	}
	w.aux.checkAgreed(w.out)
}

// reach brings the script up to a time at which there is input.
func (w *writer) reach(at time.Duration) {
	before := w.last
	paused := at-before >= pauseLength
	// A tap infers a key or a restart from the real panel's last bytes, which the emulation
	// has yet to send.
	inferred := w.end.Kind == recording.Key || w.end.Kind == recording.Power
	w.waitUntil(at)
	if w.tap != nil && !inferred {
		w.settleTapped(before, at)
	}
	for _, r := range []*replies{w.host, w.aux} {
		if r == w.host && w.device.Sending() {
			continue
		}
		if paused && w.tap == nil || max(len(r.recorded), len(r.emulated)) > maxHeld {
			r.checkAll(w.out, formatTime(at))
		}
	}
	if paused {
		w.checkScreen(false)
		w.out.line("", "")
	}
}

func (w *writer) waitUntil(at time.Duration) {
	w.flush()
	w.last = at
	left := at - w.device.Now()
	if w.rounded {
		left = left.Round(time.Millisecond)
	}
	for ; left > 0; left -= script.MaxWait {
		d := min(left, script.MaxWait)
		w.out.line("wait "+strings.Replace(d.String(), "µ", "u", 1), "")
		w.device.Advance(w.device.Now() + d)
	}
	w.flush()
}

// checkScreen checks all of the screen, or what has changed.
func (w *writer) checkScreen(all bool) {
	s := w.device.Snapshot()
	for i, row := range s.Rows {
		if all || row != w.shown.Rows[i] {
			w.out.line(fmt.Sprintf("row %d %q", i, strings.TrimRight(row, " ")), "")
		}
	}
	c := s.Cursor
	if all || c != w.shown.Cursor || !slices.Equal(s.Rows, w.shown.Rows) {
		w.out.line(fmt.Sprintf("cursor %d %d", c.Row, c.Col), "")
	}
	w.shown = s
}

// outcome sums up what a panel did in a whole script, so that two scripts can be compared.
type outcome struct {
	host, aux   uint64
	differences int
	screen      string
}

func (w *writer) differences() int { return w.host.differences + w.aux.differences }

func (w *writer) finish() outcome {
	before := w.last
	w.waitUntil(w.end.At)
	if w.tap != nil {
		w.settleTapped(before, w.end.At)
		w.host.recorded = w.tap.data
	}
	whole := w.end.Kind == recording.End && w.tap == nil && !w.device.Sending()
	w.device.PreviewOutput()
	for _, r := range []*replies{w.host, w.aux} {
		if !whole {
			r.skipTail(w.out)
		}
		r.checkAll(w.out, "the end")
	}
	if whole {
		w.out.line("reply none", "")
	}
	w.checkScreen(true)
	return outcome{w.host.sum.Sum64(), w.aux.sum.Sum64(), w.differences(), fmt.Sprint(w.shown.Rows, w.shown.Cursor)}
}
