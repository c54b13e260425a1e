package host

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	qtpVersion = regexp.MustCompile(`\d\.\d`)
	qtpCursors = map[lcd.CursorStyle]*wire.Command{
		lcd.CursorNone: qtpcmd.CursorOff, lcd.CursorUnderline: qtpcmd.CursorUnderline, lcd.CursorBlock: qtpcmd.CursorBlock,
	}
)

// qtp is the family of the QTP 4x6.
type qtp struct {
	d       *driver
	bracket bracket
	codes   []byte // by key

	messages  int // 0 until the panel has been asked
	scrolling bool

	// In master-slave mode (page 24):
	slave  []byte      // its address
	synced bool        // the next call is answered with a key
	owed   atomic.Bool // an answer of ours was never collected
}

func newQTP(d *driver) Panel {
	q := &qtp{d: d, bracket: bracket{driver: d, query: qtpcmd.QueryVersion, version: qtpVersion}, codes: []byte(qtpcmd.FactoryKeyCodes)}
	d.family, d.bell = q, qtpcmd.Bell
	d.features = Features{Glyphs: qtpcmd.UserCharacters, Cursors: []lcd.CursorStyle{lcd.CursorBlock}}
	if qtpcmd.HasUnderline(d.model.Name) {
		d.features.Cursors = append(d.features.Cursors, lcd.CursorUnderline)
	}
	d.advice = " and mode=" + string(d.config.Get(settingMode))
	if d.port.NinthBit {
		q.slave = []byte{byte(d.config.Get(settingAddress).Int())}
		d.address, d.poll = fmt.Sprintf("0x%02X", q.slave[0]), func(ctx context.Context) error { return q.deliver(ctx, nil) }
		d.answerDelay = max(d.config.Get("frame-timeout").Duration(), qtpcmd.FrameTimeout(d.port.Baud))
	}
	d.probe.answers = []string{string([]byte{qtpcmd.Ready}), string([]byte{wire.NAK})}
	d.probe.send = func(ctx context.Context) error { return q.deliver(ctx, batchOf(qtpcmd.QueryReady).steps) }
	q.nameKeys()
	return &QTP{d, q}
}

func (q *qtp) nameKeys() {
	q.d.keypad.forgetNames()
	for key, code := range q.codes {
		q.d.keypad.name(code, strconv.Itoa(key), false)
	}
}

func (q *qtp) setUp(b *batch) {
	b.command(qtpcmd.OperatingMode, qtpcmd.CommandMode)
	if !q.scrolling { // an earlier program may have left it running
		q.stopScroll(b)
	}
}

func (q *qtp) beforeDrawing(b *batch) {
	s := &q.d.screen
	top := s.want[:s.cols]
	if !q.scrolling || s.need != needClearing && !slices.ContainsFunc(top, func(c cell) bool { return c != foreign }) {
		return
	}
	q.stopScroll(b)
}

func (q *qtp) stopScroll(b *batch) {
	b.command(qtpcmd.ScrollMessages, 0, qtpcmd.StopScroll)
	b.slower(qtpcmd.ScrollTime(q.d.model.Cols))
	q.scrolling = false
}

func (*qtp) clear(b *batch)                { b.command(qtpcmd.Clear) }
func (*qtp) moveTo(b *batch, row, col int) { b.command(qtpcmd.MoveTo, row, col) }

func (*qtp) setCursorStyle(b *batch, style lcd.CursorStyle) { b.command(qtpCursors[style]) }

func (*qtp) defineGlyph(b *batch, slot int, g lcd.Glyph) {
	b.command(qtpcmd.DefineCharacter, pattern(slot, g)...)
}

func pattern(slot int, g lcd.Glyph) []int {
	values := []int{slot}
	for _, row := range g {
		values = append(values, int(row&lcd.RowMask))
	}
	return values
}

func (q *qtp) has(r rune) bool {
	_, ok := q.d.codeIn(q.d.rom, qtpcmd.Table, r)
	return ok
}

func (q *qtp) put(b *batch, c cell) {
	code, _ := q.d.rom.Code(rune(c))
	if slot, ok := c.glyphSlot(); ok {
		// Each glyph has two codes, of which one at most is also a command.
		if code = byte(slot); !qtpcmd.Table.IsText(code) {
			code += qtpcmd.UserCharacters
		}
	}
	b.character(qtpcmd.Table, code)
}

// pieceLimit leaves a place for the address.
func (*qtp) pieceLimit() int { return qtpcmd.BufferSize - 2 }

func (q *qtp) hear(code byte, earliest time.Time) {
	if code != qtpcmd.NoKey {
		q.d.pushKey(code, earliest)
	}
}

func (q *qtp) deliver(ctx context.Context, p piece) error {
	if q.scrolling { // a step of it may come first (page 26, note 3)
		p = append(slices.Clip(p), step{time: qtpcmd.ScrollTime(q.d.model.Cols)})
	}
	if q.slave == nil {
		return q.d.transmit(ctx, frame{piece: p})
	}
	if err := q.sync(ctx); err != nil {
		return err
	}
	return q.call(ctx, p)
}

// call sends a call that is answered with a key.
func (q *qtp) call(ctx context.Context, p piece) error {
	sent := time.Now()
	v, err := q.d.ask(ctx, frame{p, q.slave}, func(heard []byte) verdict { return verdict{keys: heard, complete: true} })
	q.d.notePoll(sent, err == nil && v.keys[0] == qtpcmd.NoKey, err)
	return err
}

// sync collects an answer that an earlier program, or a failure, has left waiting.
func (q *qtp) sync(ctx context.Context) error {
	if err := q.d.bus.awaitReady(ctx); err != nil {
		return err
	}
	if q.synced && !q.owed.Load() {
		return nil
	}
	d, strays := q.d, q.d.bus.strayCount()
	v, err := d.ask(ctx, frame{nil, q.slave}, exactly(1))
	if err != nil {
		return err
	}
	const slack = 20 * time.Millisecond // of a USB adapter
	if err := sleep(ctx, time.Duration(qtpcmd.AnswerLength(qtpcmd.ReadMessage))*d.port.CharTime()+slack); err != nil {
		return err
	}
	if !q.owed.Load() && d.bus.strayCount() == strays {
		d.bus.mu.Lock()
		d.take(v.answer[0])
		d.bus.mu.Unlock()
	}
	q.synced = true
	q.owed.Store(false)
	return nil
}

// query returns the panel's answer to a command.
func (q *qtp) query(ctx context.Context, c *wire.Command, values ...int) ([]byte, error) {
	b, length := batchOf(c, values...), qtpcmd.AnswerLength(c)
	if q.slave == nil || b.err != nil {
		return q.bracket.answer(ctx, b, fixed(length))
	}
	if err := q.sync(ctx); err != nil {
		return nil, err
	}
	q.owed.Store(true)
	if err := q.call(ctx, b.steps); err != nil {
		return nil, err
	}
	// The answer comes with the next call (figure 21), even if the caller has given up by then.
	v, err := q.d.ask(ctx, frame{nil, q.slave}, func(heard []byte) verdict {
		q.owed.Store(len(heard) < length)
		return exactly(length)(heard)
	})
	return v.answer, err
}
