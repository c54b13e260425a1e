package host

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

var qtpVersion = lazy.Regexp(`\d\.\d`)

// qtp is the protocol of the QTP 4x6.
type qtp struct {
	generic
	querier querier
	keys    []device.Key // with their current codes

	messages  int // 0 until the panel has been asked
	scrolling bool

	// In master-slave mode (page 24):
	slave         []byte      // the panel's address
	synced        bool        // the panel will answer the next call with a key code
	answerPending atomic.Bool // the panel still holds the answer to a query
}

func newQTP(d *driver) Panel {
	q := &qtp{generic: generic{d}, keys: d.config.Keys()}
	q.querier = querier{driver: d, versionQuery: qtpcmd.QueryVersion, version: qtpVersion()}
	q.querier.frame = func(part burst) (frame, error) { return frame{burst: part}, nil }
	d.protocol = q
	d.hint = " and mode=" + string(d.config.Get(device.SettingMode))
	if d.port.NinthBit {
		q.slave = []byte{byte(d.config.Get(device.SettingAddress).Int())}
		d.address = fmt.Sprintf("0x%02X", q.slave[0])
		d.poll = func(ctx context.Context) error { return q.deliver(ctx, nil) }
		d.answerDelay = max(d.drive.AnswerDelay, qtpcmd.FrameTimeout(d.port.Baud))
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
	topWritten := slices.ContainsFunc(s.want[:s.cols], func(c cell) bool { return c != panelDrawn })
	if q.scrolling && (s.redraw == clearAndRedraw || topWritten) {
		q.stopScroll(b)
	}
}

func (q *qtp) stopScroll(b *batch) {
	b.command(qtpcmd.ScrollMessages, 0, qtpcmd.StopScroll)
	b.addTime(qtpcmd.ScrollTime(q.d.model.Cols))
	q.scrolling = false
}

func (q *qtp) receive(code byte, earliest time.Time) {
	if code != qtpcmd.NoKey {
		q.generic.receive(code, earliest)
	}
}

func (q *qtp) deliver(ctx context.Context, part burst) error {
	if q.scrolling { // the panel may run a scroll step first (page 26, note 3)
		part = append(slices.Clip(part), step{time: qtpcmd.ScrollTime(q.d.model.Cols)})
	}
	if q.slave == nil {
		return q.generic.deliver(ctx, part)
	}
	if err := q.sync(ctx); err != nil {
		return err
	}
	return q.call(ctx, part)
}

// call sends a burst in master-slave mode. The panel answers with a key code, or with NoKey.
func (q *qtp) call(ctx context.Context, part burst) error {
	sent := time.Now()
	oneKey := func(received []byte) response { return response{keys: received, complete: true} }
	resp, err := q.d.ask(ctx, frame{part, q.slave}, oneKey)
	q.d.recordPoll(sent, err == nil && resp.keys[0] == qtpcmd.NoKey, err)
	return err
}

// sync sends an empty call, to collect any answer that an earlier program or a failed query has left in the panel.
// A single byte that no query of ours explains is a key.
func (q *qtp) sync(ctx context.Context) error {
	if err := q.d.bus.awaitReady(ctx); err != nil {
		return err
	}
	if q.synced && !q.answerPending.Load() {
		return nil
	}
	d, unsolicited := q.d, q.d.bus.unsolicitedCount()
	resp, err := d.ask(ctx, frame{nil, q.slave}, fixedLengthParser(1))
	if err != nil {
		return err
	}
	const slack = 20 * time.Millisecond // the latency of a USB adapter
	answerTime := time.Duration(qtpcmd.AnswerLength(qtpcmd.ReadMessage)) * d.port.CharTime()
	if err := backoff.Sleep(ctx, answerTime+slack); err != nil {
		return err
	}
	if !q.answerPending.Load() && d.bus.unsolicitedCount() == unsolicited {
		d.bus.mu.Lock()
		d.handleByte(resp.answer[0])
		d.bus.mu.Unlock()
	}
	q.synced = true
	q.answerPending.Store(false)
	return nil
}

// query returns the panel's answer to a command.
func (q *qtp) query(ctx context.Context, c *wire.Command, values ...int) ([]byte, error) {
	b, length := batchOf(c, values...), qtpcmd.AnswerLength(c)
	if q.slave == nil || b.err != nil {
		return q.querier.answer(ctx, b, fixedLength(length))
	}
	if err := q.sync(ctx); err != nil {
		return nil, err
	}
	q.answerPending.Store(true)
	if err := q.call(ctx, b.steps); err != nil {
		return nil, err
	}
	// The answer comes with the next call (figure 21). The parser still runs if ctx is cancelled meanwhile.
	resp, err := q.d.ask(ctx, frame{nil, q.slave}, func(received []byte) response {
		q.answerPending.Store(len(received) < length)
		return fixedLengthParser(length)(received)
	})
	return resp.answer, err
}
