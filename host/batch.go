package host

import (
	"cmp"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// step is one command or character, with the time that the panel needs to execute it.
type step struct {
	data []byte
	time time.Duration
	name string // of the command; "" for a character
}

// batch collects the steps of one operation, and the first error in encoding them.
type batch struct {
	steps []step
	err   error
}

func batchOf(c *wire.Command, values ...int) *batch { return batchOfCall(c.With(values...)) }

func batchOfCall(c wire.Call) *batch {
	b := &batch{}
	b.call(c)
	return b
}

func (b *batch) call(calls ...wire.Call) {
	for _, c := range calls {
		data, err := c.Bytes()
		b.steps, b.err = append(b.steps, step{data, c.Command.Time, c.Command.Name}), cmp.Or(b.err, err)
	}
}

func (b *batch) command(c *wire.Command, values ...int) { b.call(c.With(values...)) }

func (b *batch) character(table *wire.Table, code byte) {
	b.steps = append(b.steps, step{data: []byte{code}, time: table.TextTime})
}

// addTime adds d to the execution time of the last step.
func (b *batch) addTime(d time.Duration) { b.steps[len(b.steps)-1].time += d }

// burst is a run of steps that is sent without a pause.
type burst []step

// nextBurst splits off the steps that fit in limit bytes. It always takes at least one.
func nextBurst(steps []step, limit int) (part burst, rest []step) {
	n, size := 1, len(steps[0].data)
	for ; n < len(steps) && size+len(steps[n].data) <= limit; n++ {
		size += len(steps[n].data)
	}
	return steps[:n:n], steps[n:]
}

func (part burst) bytes() (data []byte) {
	for _, s := range part {
		data = append(data, s.data...)
	}
	return data
}

// duration returns the time from the first bit on the line until the panel has executed the last step.
func (part burst) duration(port wire.Port) time.Duration {
	var arrived, done time.Duration
	for _, s := range part {
		const margin = 4 // add a quarter, because the manuals' times are approximate
		arrived += time.Duration(len(s.data)) * port.CharTime()
		done = max(done, arrived) + s.time + s.time/margin
	}
	return done
}
