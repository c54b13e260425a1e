package host

import (
	"context"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// replyGap is the silence after which the start of a message counts as noise. Without it, a stray byte could hide
// the messages behind it for ever.
const replyGap = 250 * time.Millisecond

// acknowledged is the protocol of a panel that answers every command; see [device.Drive.ReadReply]. A report may
// begin before a command is sent and end after it, so all bytes pass through one buffer.
type acknowledged struct {
	generic

	// The bus's mu guards the rest.
	held     []byte    // the start of a message
	earliest time.Time // when the first of held may have been sent
	gap      *time.Timer
	response response // to the latest command
}

func newAcknowledged(d *driver) *acknowledged {
	a := &acknowledged{generic: generic{d}}
	d.answerDelay = d.drive.AnswerDelay
	if d.drive.Ping.Command != nil {
		d.poll = a.ping
	}
	return a
}

func (a *acknowledged) deliver(ctx context.Context, part burst) error {
	for _, s := range part {
		if err := a.deliverStep(ctx, s); err != nil {
			return err
		}
	}
	return nil
}

func (a *acknowledged) deliverStep(ctx context.Context, s step) error {
	f := frame{burst: burst{s}}
	if s.name == "" { // only commands are answered
		return a.d.transmit(ctx, f)
	}
	begun := false
	resp, err := a.d.ask(ctx, f, func(received []byte) response {
		if !begun {
			a.response, begun = response{}, true
		}
		a.add(received[len(received)-1], a.d.clock.earliest(), s.data)
		return a.response
	})
	if resp.complete {
		a.d.bus.readyAt = time.Now() // the answer shows that the panel is ready
	}
	if resp.err != nil {
		return fmt.Errorf("%w the command %q with %s: check the model and the settings of %s",
			resp.err, s.name, wire.Notation(resp.answer), a.d.describe())
	}
	return err
}

// ping dates the keys. A line keeps bytes in order, so the answer proves that no older key is still in transit.
func (a *acknowledged) ping(ctx context.Context) error {
	sent := time.Now()
	err := a.deliver(ctx, batchOfCall(a.d.drive.Ping).steps)
	a.d.recordPoll(sent, true, err)
	return err
}

func (a *acknowledged) receive(code byte, earliest time.Time) { a.add(code, earliest, nil) }

// add takes one byte. sent is the command that waits for its answer, or nil.
func (a *acknowledged) add(code byte, earliest time.Time, sent []byte) {
	if a.gap != nil {
		a.gap.Stop()
		a.gap = nil
	}
	if len(a.held) == 0 {
		a.earliest = earliest
	}
	a.held = append(a.held, code)
	a.readMessages(sent)
	if len(a.held) == 0 {
		return
	}
	bus := a.d.bus
	pending := bus.pending
	var gap *time.Timer
	gap = time.AfterFunc(replyGap+a.d.port.CharTime(), func() {
		bus.mu.Lock()
		defer bus.mu.Unlock()
		if a.gap != gap { // another byte arrived while this waited for the lock
			return
		}
		for len(a.held) > 0 {
			a.held = a.held[1:]
			a.readMessages(sent)
		}
		if pending != nil && pending == bus.pending && a.response.complete {
			pending.response = a.response
			bus.finishExchange(pending)
		}
	})
	a.gap = gap
}

// readMessages removes the whole messages from the held bytes, queues the keys among them and notes the answer.
func (a *acknowledged) readMessages(sent []byte) {
	for len(a.held) > 0 {
		reply, size := a.d.drive.ReadReply(sent, a.held)
		if size == 0 {
			return
		}
		message := a.held[:size]
		a.held = a.held[size:]
		switch {
		case reply == device.Report:
			if a.d.keypad.knows(string(message)) {
				a.d.pushKey(string(message), a.earliest)
			}
		case sent == nil || a.response.complete: // a late or a second answer
		case reply == device.Accepted:
			a.response = response{complete: true}
		default:
			a.response = response{complete: true, answer: message, err: ErrRefused}
		}
	}
}
