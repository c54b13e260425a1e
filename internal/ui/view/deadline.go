package view

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// deliveryTimeout is a little over the 3 s after which a silent line counts as disconnected.
const deliveryTimeout = 3500 * time.Millisecond

// pollGrace is how long a key may wait, as for the host's next poll, before it is reported as
// waiting.
const pollGrace = 500 * time.Millisecond

// ErrLate is returned for an action other than a key, such as a power cycle, that missed its
// deadline.
var ErrLate = errors.New("nothing was done: the request took too long to arrive")

// CheckDeadline returns [ErrLate] if it is too late to act on p.
func CheckDeadline(p Panel, deadline time.Time) error {
	// Status blocks while the panel is busy, so that delay counts against the deadline too.
	p.Status()
	if time.Now().After(deadline) {
		return ErrLate
	}
	return nil
}

// Await returns a key's outcome. After [deliveryTimeout] it returns what is known so far.
func Await(ctx context.Context, awaitOutcome panel.AwaitOutcome) panel.Outcome {
	ctx, cancel := context.WithTimeout(ctx, deliveryTimeout)
	defer cancel()
	return awaitOutcome(ctx)
}

// Report tells the operator what happened to a key.
type Report struct {
	panel.Outcome
	// Waited marks the second report of a key, whose first was [panel.Waiting].
	Waited bool `json:"waited,omitempty"`
}

// Follow calls report with a key's outcome. If the key has to wait for the host, it reports that
// first and the final outcome later. There is no second report if ctx ends first, or if the final
// outcome cannot be known.
func Follow(ctx context.Context, awaitOutcome panel.AwaitOutcome, report func(Report)) {
	outcome := Await(ctx, awaitOutcome)
	if outcome.Delivery == panel.Waiting {
		grace, cancel := context.WithTimeout(ctx, pollGrace)
		defer cancel()
		outcome = awaitOutcome(grace)
	}
	report(Report{Outcome: outcome})
	if outcome.Delivery != panel.Waiting {
		return
	}
	outcome = awaitOutcome(ctx)
	if outcome.Delivery != panel.Waiting {
		report(Report{Outcome: outcome, Waited: true})
	}
}
