package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// attempts is how often a question is asked while keys keep falling into its answer.
const attempts = 4

// bracket tells an answer from keys, where both are bare bytes. It asks for the
// version, which no keypad types in an instant, before and after the question.
type bracket struct {
	driver  *driver
	query   *wire.Command
	version *regexp.Regexp
	// frame and end are for a protocol of packets, and refusal is its NAK.
	frame        func(piece) (frame, error)
	end, refusal []byte
}

func (k bracket) ask(ctx context.Context, p piece, judge func([]byte) verdict) (verdict, error) {
	f := frame{piece: p}
	if k.frame != nil {
		var err error
		if f, err = k.frame(p); err != nil {
			return verdict{}, err
		}
	}
	return k.driver.ask(ctx, f, func(heard []byte) verdict {
		if keys, ok := bytes.CutSuffix(heard, k.refusal); ok && k.refusal != nil && !k.version.Match(heard) {
			return verdict{keys: keys, complete: true, err: errEditing}
		}
		return judge(heard)
	})
}

// askVersion returns the panel's version.
func (k bracket) askVersion(ctx context.Context) (string, error) {
	v, err := k.ask(ctx, batchOf(k.query).steps, func(heard []byte) verdict {
		at := k.version.FindIndex(heard)
		if at == nil {
			return verdict{keys: heard}
		}
		return verdict{keys: heard[:at[0]], answer: heard[at[0]:at[1]], complete: bytes.Equal(heard[at[1]:], k.end)}
	})
	return string(v.answer), err
}

// answer returns what the panel says to a question that may be asked again.
// length tells from an answer's start how long it is.
func (k bracket) answer(ctx context.Context, question *batch, length func([]byte) int) ([]byte, error) {
	if question.err != nil {
		return nil, question.err
	}
	mark := batchOf(k.query).steps
	var muddled [][]byte
	for range attempts {
		v, err := k.ask(ctx, slices.Concat(mark, question.steps, mark), func(heard []byte) verdict { return k.judge(heard, length) })
		// A key in place of a length can make the answer seem unfinished.
		if err != nil && (!errors.Is(err, ErrNoAnswer) || len(v.answer) == 0) {
			return nil, err
		}
		if len(v.answer) == length(v.answer) {
			k.rescueKeys(muddled, v.answer)
			return v.answer, nil
		}
		muddled = append(muddled, v.answer)
	}
	return nil, k.driver.silence(muddled[0])
}

func (k bracket) judge(heard []byte, length func([]byte) int) verdict {
	at := k.version.FindIndex(heard)
	if at == nil {
		return verdict{keys: heard}
	}
	v := verdict{keys: heard[:at[0]]}
	if between, closed := bytes.CutSuffix(heard[at[1]:], slices.Concat(heard[at[0]:at[1]], k.end)); closed {
		v.answer, v.complete = between, len(between) >= length(between)
	}
	return v
}

// rescueKeys finds the keys in earlier attempts, now that the answer is known.
func (k bracket) rescueKeys(muddled [][]byte, answer []byte) {
	d := k.driver
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	for _, heard := range muddled {
		before, after, found := bytes.Cut(heard, answer)
		if !found {
			d.bus.notify(fmt.Sprintf("a key of the %s is lost in the answer %s", d.model.Name, wire.Notation(heard)))
			continue
		}
		for _, code := range slices.Concat(before, after) {
			d.take(code)
		}
	}
}

func fixed(length int) func([]byte) int { return func([]byte) int { return length } }
