package view

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// deliveryTimeout is a little more than the 3 s after which a silent line counts as cut.
const deliveryTimeout = 3500 * time.Millisecond

// pollGrace is how long a key may wait for its host, as for the next poll, before the operator is told.
const pollGrace = 500 * time.Millisecond

// ErrLate refuses an action other than a key, such as the power switch.
var ErrLate = errors.New("nothing was done: the request took too long to arrive")

// CheckDeadline returns [ErrLate] if it is too late to act on p.
func CheckDeadline(p Panel, deadline time.Time) error {
	p.Status() // waits for a panel that is busy, so that this wait counts too
	if time.Now().After(deadline) {
		return ErrLate
	}
	return nil
}

// Await returns a key's outcome, or what is known of it after a little over 3 s.
func Await(ctx context.Context, delivery panel.Delivery) panel.Outcome {
	ctx, cancel := context.WithTimeout(ctx, deliveryTimeout)
	defer cancel()
	return delivery(ctx)
}

// Report is what an operator is told of a key.
type Report struct {
	panel.Outcome
	// Waited marks the second report of a key, whose first was [panel.Waiting].
	Waited bool `json:"waited,omitempty"`
}

// Follow tells a key's outcome. If the key has to wait, it tells that first, and
// then what became of it, unless ctx ends or that cannot be known.
func Follow(ctx context.Context, delivery panel.Delivery, tell func(Report)) {
	outcome := Await(ctx, delivery)
	if outcome.Fate == panel.Waiting {
		grace, cancel := context.WithTimeout(ctx, pollGrace)
		defer cancel()
		outcome = delivery(grace)
	}
	tell(Report{Outcome: outcome})
	if outcome.Fate != panel.Waiting {
		return
	}
	outcome = delivery(ctx)
	if outcome.Fate != panel.Waiting {
		tell(Report{Outcome: outcome, Waited: true})
	}
}
