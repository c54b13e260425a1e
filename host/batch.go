package host

import (
	"cmp"
	"context"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// step is a command or a character, and the time that the panel takes over it.
type step struct {
	data []byte
	time time.Duration
}

// batch is what one operation sends. It keeps its first error.
type batch struct {
	steps []step
	err   error
}

func batchOf(c *wire.Command, values ...int) *batch {
	b := &batch{}
	b.command(c, values...)
	return b
}

func batchOfCalls(calls ...wire.Call) *batch {
	b := &batch{}
	b.call(calls...)
	return b
}

func (b *batch) call(calls ...wire.Call) {
	for _, c := range calls {
		b.commandWith(c.Command, c.Payload, c.Values...)
	}
}

func (b *batch) command(c *wire.Command, values ...int) { b.commandWith(c, nil, values...) }

func (b *batch) commandWith(c *wire.Command, payload []byte, values ...int) {
	data, err := c.Append(nil, payload, values...)
	b.steps, b.err = append(b.steps, step{data, c.Time}), cmp.Or(b.err, err)
}

func (b *batch) character(table *wire.Table, code byte) {
	b.steps = append(b.steps, step{[]byte{code}, table.TextTime})
}

// slower adds to the time of the last step.
func (b *batch) slower(d time.Duration) { b.steps[len(b.steps)-1].time += d }

// piece is as many steps as may be on their way at once.
type piece []step

// nextPiece cuts up to limit bytes from steps, and one step at least.
func nextPiece(steps []step, limit int) (p piece, rest []step) {
	n, size := 1, len(steps[0].data)
	for ; n < len(steps) && size+len(steps[n].data) <= limit; n++ {
		size += len(steps[n].data)
	}
	return steps[:n:n], steps[n:]
}

func (p piece) bytes() (data []byte) {
	for _, s := range p {
		data = append(data, s.data...)
	}
	return data
}

// duration is the time from the first bit until the panel has executed the last step.
func (p piece) duration(port wire.Port) time.Duration {
	var arrived, done time.Duration
	for _, s := range p {
		const margin = 4 // a quarter more, since the manuals' times are approximate
		arrived += time.Duration(len(s.data)) * port.CharTime()
		done = max(done, arrived) + s.time + s.time/margin
	}
	return done
}

func sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return ctx.Err()
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
