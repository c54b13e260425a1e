package line

import (
	"context"
	"time"
)

const (
	firstRetry = 50 * time.Millisecond
	lastRetry  = 2 * time.Second
	// A connection that lasts this long starts the back-off afresh. One that is
	// accepted and dropped at once does not.
	stableAfter = 5 * time.Second
)

// A redialer brings back a peer that we have to fetch ourselves.
type redialer struct {
	dial      func(context.Context) (peer, error)
	delay     time.Duration
	connected time.Time
	failure   error // of the attempt in Open, still to be reported
}

func (r *redialer) next(ctx context.Context, notice func(string)) (peer, error) {
	if time.Since(r.connected) >= stableAfter {
		r.delay = 0
	}
	said := map[string]bool{}
	err := r.failure
	r.failure = nil
	for ctx.Err() == nil {
		if err != nil && !said[err.Error()] {
			said[err.Error()] = true
			notice(err.Error() + "; trying again until it works")
		}
		r.delay = min(max(2*r.delay, firstRetry), lastRetry)
		select {
		case <-time.After(r.delay):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		var p peer
		if p, err = r.dial(ctx); err == nil {
			r.connected = time.Now()
			return p, nil
		}
	}
	return nil, ctx.Err()
}
