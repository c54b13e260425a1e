package host

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var qtpVersion = regexp.MustCompile(`\d\.\d`)

// qtp is the protocol of the QTP 4x6.
type qtp struct {
	generic
	bracket bracket
	keys    []device.Key // with their present codes

	messages  int // 0 until the panel has been asked
	scrolling bool

	// In master-slave mode (page 24):
	slave  []byte      // its address
	synced bool        // the next call is answered with a key
	owed   atomic.Bool // an answer of ours was never collected
}

func newQTP(d *driver) Panel {
	q := &qtp{generic: generic{d}, keys: d.config.Keys()}
	q.bracket = bracket{driver: d, query: qtpcmd.QueryVersion, version: qtpVersion}
	d.protocol = q
	d.advice = " and mode=" + string(d.config.Get(device.SettingMode))
	if d.port.NinthBit {
		q.slave = []byte{byte(d.config.Get(device.SettingAddress).Int())}
		d.address, d.poll = fmt.Sprintf("0x%02X", q.slave[0]), func(ctx context.Context) error { return q.deliver(ctx, nil) }
		d.answerDelay = max(d.config.Get("frame-timeout").Duration(), qtpcmd.FrameTimeout(d.port.Baud))
	}
	d.probe.answers = []string{string([]byte{qtpcmd.Ready}), string([]byte{wire.NAK})}
	d.probe.send = func(ctx context.Context) error { return q.deliver(ctx, batchOf(qtpcmd.QueryReady).steps) }
	return &QTP{d, q}
}

func (q *qtp) setUp(b *batch) {
	q.generic.setUp(b)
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

func (q *qtp) receive(code byte, earliest time.Time) {
	if code != qtpcmd.NoKey {
		q.generic.receive(code, earliest)
	}
}

func (q *qtp) deliver(ctx context.Context, p piece) error {
	if q.scrolling { // a step of it may come first (page 26, note 3)
		p = append(slices.Clip(p), step{time: qtpcmd.ScrollTime(q.d.model.Cols)})
	}
	if q.slave == nil {
		return q.generic.deliver(ctx, p)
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
