// Package decode turns the tokens, warnings and answers of an emulated panel into a listing that
// people read. The decode command prints it, and the views show it as their history.
package decode

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	maxRun      = 80   // bytes of text, data or answer in one entry
	maxWarnings = 256  // on one entry; more are entries of their own
	maxReply    = 4096 // bytes of answer that wait for a run of text to end
)

// Decoder receives a device's Trace, Warn and, for the answers, Send callbacks. It delays each
// token until the next arrives, because a warning comes after its token and a run of text may
// continue. It is not safe for concurrent use.
type Decoder struct {
	emit emitter

	held       []pendingEntry // the last token; a run is cut into entries of maxRun bytes
	kind       wire.Kind
	run        []byte // the bytes of the held entries, if they are text or data
	reply      []byte
	lastOffset int64 // of the last entry that was emitted

	// These buffers are used again for each entry. While a command is held, they are that command's.
	notation []byte
	params   []Param
}

// emitter receives an entry, with its Bytes apart so that they need not be copied into a
// string. It must keep neither.
type emitter func(e *Entry, notation []byte)

// pendingEntry is an entry that has not been emitted, so it may still get more bytes or warnings.
type pendingEntry struct {
	Entry
	end int64 // the offset after its last byte
}

func (p *pendingEntry) size() int { return int(p.end - p.Offset) }

// New returns a decoder that passes each entry to emit, which may keep it.
func New(emit func(Entry)) *Decoder {
	return &Decoder{emit: func(e *Entry, notation []byte) {
		kept := *e
		kept.Bytes, kept.Params = string(notation), append([]Param(nil), e.Params...)
		emit(kept)
	}}
}

// Trace records a token of the host's bytes.
func (d *Decoder) Trace(offset int64, t *wire.Token) {
	isRun := t.Kind == wire.Text || t.Kind == wire.Data
	last := len(d.held) - 1
	if isRun && last >= 0 &&
		d.kind == t.Kind && d.held[last].Name == t.Name() && d.held[last].end == offset {
		d.release(last)
	} else {
		d.Flush()
	}
	d.kind = t.Kind
	if isRun {
		d.extendRun(offset, t.Name(), t.Raw)
		return
	}
	d.notation, d.params = t.AppendNotation(d.notation[:0]), appendParams(d.params[:0], t)
	entry := Entry{Offset: offset, Name: t.Name(), Params: d.params}
	d.held = append(d.held, pendingEntry{Entry: entry, end: offset + int64(len(t.Raw))})
}

// extendRun appends text or data to the last pending entry, and starts a new entry when that is
// full.
func (d *Decoder) extendRun(offset int64, name string, raw []byte) {
	d.run = append(d.run, raw...)
	for end := offset + int64(len(raw)); offset < end; {
		if len(d.held) == 0 || d.held[len(d.held)-1].size() == maxRun {
			d.held = append(d.held, pendingEntry{Entry: Entry{Offset: offset, Name: name}})
		}
		p := &d.held[len(d.held)-1]
		p.end = min(end, p.Offset+maxRun)
		offset = p.end
	}
}

func appendParams(params []Param, t *wire.Token) []Param {
	if t.Command == nil {
		return params
	}
	for i := range min(len(t.Command.Params), len(t.Args)) {
		params = append(params, Param{Name: t.Command.Params[i].Name, Value: t.Int(i)})
	}
	for i, value := range t.Ints() {
		numbers := t.Command.Numbers // the last one may repeat
		params = append(params, Param{Name: numbers[min(i, len(numbers)-1)].Name, Value: value})
	}
	return params
}

// Warn attaches a warning to its token, or makes it an entry of its own.
func (d *Decoder) Warn(w device.Warning) {
	for i := range d.held {
		if p := &d.held[i]; p.Offset <= w.Offset && w.Offset < p.end && len(p.Warnings) < maxWarnings {
			p.warn(w)
			return
		}
	}
	d.Flush()
	lone := Entry{Offset: w.Offset, Name: NameWarning}
	lone.warn(w)
	d.emit(&lone, nil)
}

// Reply records bytes that the panel sends. They are emitted after the command, or the whole run of
// text, that caused them.
func (d *Decoder) Reply(p []byte) {
	d.reply = append(d.reply, p...)
	if len(d.reply) >= maxReply {
		d.Flush()
	}
}

// Note adds an entry for an event that has no bytes, such as a key press.
func (d *Decoder) Note(name string) {
	d.Flush()
	d.emit(&Entry{Offset: d.lastOffset, Name: name}, nil)
}

// Flush emits all pending entries. Call it when the input ends or pauses.
func (d *Decoder) Flush() {
	d.release(len(d.held))
	for part := range slices.Chunk(d.reply, maxRun) {
		d.notation = wire.AppendNotation(d.notation[:0], part)
		d.emit(&Entry{Offset: d.lastOffset, FromPanel: true, Name: NameReply}, d.notation)
	}
	d.reply = d.reply[:0]
}

// release emits the first n pending entries.
func (d *Decoder) release(n int) {
	run := d.run
	for i := range n {
		p := &d.held[i]
		if len(run) > 0 {
			d.notation, run = wire.AppendNotation(d.notation[:0], run[:p.size()]), run[p.size():]
		}
		d.lastOffset = p.Offset
		d.emit(&p.Entry, d.notation)
	}
	d.held, d.run = append(d.held[:0], d.held[n:]...), append(d.run[:0], run...)
}
