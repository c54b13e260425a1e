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

// maxAttempts limits how often a query is repeated because keys arrived inside its answer.
const maxAttempts = 4

// querier makes queries on a line where answers and keys are both plain bytes. It asks for the version before and
// after each query, and uses the two version strings, which nobody can type that fast, as delimiters.
type querier struct {
	driver       *driver
	versionQuery *wire.Command
	version      *regexp.Regexp
	// frame wraps a burst for sending. With packets, end is the terminator and refusal the NAK packet.
	frame        func(burst) (frame, error)
	end, refusal []byte
}

func (q querier) ask(ctx context.Context, part burst, parse parser) (response, error) {
	f, err := q.frame(part)
	if err != nil {
		return response{}, err
	}
	return q.driver.ask(ctx, f, func(received []byte) response {
		keys, refused := bytes.CutSuffix(received, q.refusal)
		if refused && q.refusal != nil && !q.version.Match(received) {
			return response{keys: keys, complete: true, err: errEditing}
		}
		return parse(received)
	})
}

func (q querier) askVersion(ctx context.Context) (string, error) {
	resp, err := q.ask(ctx, batchOf(q.versionQuery).steps, func(received []byte) response {
		at := q.version.FindIndex(received)
		if at == nil {
			return response{keys: received}
		}
		complete := bytes.Equal(received[at[1]:], q.end)
		return response{keys: received[:at[0]], answer: received[at[0]:at[1]], complete: complete}
	})
	return string(resp.answer), err
}

// answer sends a query, which must be safe to repeat, and returns the answer. The function length returns the full
// length of an answer from its first bytes.
func (q querier) answer(ctx context.Context, question *batch, length func([]byte) int) ([]byte, error) {
	if question.err != nil {
		return nil, question.err
	}
	delimiter := batchOf(q.versionQuery).steps
	parse := func(received []byte) response { return q.parse(received, length) }
	var corrupted [][]byte
	for range maxAttempts {
		resp, err := q.ask(ctx, slices.Concat(delimiter, question.steps, delimiter), parse)
		// A key that is read as the length byte can cause a timeout, so a partial answer is retried too.
		if err != nil && (!errors.Is(err, ErrNoAnswer) || len(resp.answer) == 0) {
			return nil, err
		}
		if len(resp.answer) == length(resp.answer) {
			q.recoverKeys(corrupted, resp.answer)
			return resp.answer, nil
		}
		corrupted = append(corrupted, resp.answer)
	}
	return nil, q.driver.noAnswerError(corrupted[0])
}

func (q querier) parse(received []byte, length func([]byte) int) response {
	at := q.version.FindIndex(received)
	if at == nil {
		return response{keys: received}
	}
	resp := response{keys: received[:at[0]]}
	if between, closed := bytes.CutSuffix(received[at[1]:], slices.Concat(received[at[0]:at[1]], q.end)); closed {
		resp.answer, resp.complete = between, len(between) >= length(between)
	}
	return resp
}

// recoverKeys removes the known answer from the corrupted attempts, and queues the remaining bytes as keys.
func (q querier) recoverKeys(corrupted [][]byte, answer []byte) {
	d := q.driver
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	for _, received := range corrupted {
		before, after, found := bytes.Cut(received, answer)
		if !found {
			d.bus.notify(fmt.Sprintf("a key of the %s is lost in the answer %s", d.model.Name, wire.Notation(received)))
			continue
		}
		for _, code := range slices.Concat(before, after) {
			d.handleByte(code)
		}
	}
}

func fixedLength(length int) func([]byte) int { return func([]byte) int { return length } }
