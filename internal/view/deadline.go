package view

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/panel"
)

// deliveryTimeout is a little more than the 3 s after which a silent line counts as cut.
const deliveryTimeout = 3500 * time.Millisecond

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
