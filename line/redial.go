package line

import (
	"context"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
)

var redialDelays = backoff.Policy{First: 50 * time.Millisecond, Max: 2 * time.Second}

// stableAfter is how long a connection must last to reset the back-off. Without
// it, a server that accepts and closes at once would be dialled at full speed.
const stableAfter = 5 * time.Second

// A redialer reconnects a line that opens its own connection: a serial port or
// an outgoing TCP connection.
type redialer struct {
	dial      func(context.Context) (peer, error)
	retries   int       // since the last stable connection
	connected time.Time // when the last connection was made
	failure   error     // the error of the attempt in Open, until it is reported
}

// next dials until it succeeds or ctx ends. It reports each distinct error once.
func (r *redialer) next(ctx context.Context, notice func(string)) (peer, error) {
	if time.Since(r.connected) >= stableAfter {
		r.retries = 0
	}
	reported := map[string]bool{}
	err := r.failure
	r.failure = nil
	for ctx.Err() == nil {
		if err != nil && !reported[err.Error()] {
			reported[err.Error()] = true
			notice(err.Error() + "; trying again until it works")
		}
		if redialDelays.Wait(ctx, r.retries) != nil {
			break
		}
		r.retries++
		var p peer
		p, err = r.dial(ctx)
		if err == nil {
			r.connected = time.Now()
			return p, nil
		}
	}
	return nil, ctx.Err()
}
