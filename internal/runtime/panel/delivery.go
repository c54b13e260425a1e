package panel

import "context"

// Fate says whether a key reached the host.
type Fate string

// The fates of a key.
const (
	Sent    Fate = "sent"    // it was sent to the host
	Local   Fate = "local"   // it had nothing to send, like a shift key or a key in a menu
	Waiting Fate = "waiting" // the panel keeps it until the host lets it send
	Lost    Fate = "lost"    // the host did not get it, and never will
	// Unconfirmed is a key whose connection failed on the way. The host may have
	// got it, but cannot get it any more.
	Unconfirmed Fate = "unconfirmed"
)

// Outcome is a key's fate, with the reason for any but [Sent] and [Local].
type Outcome struct {
	Fate   Fate   `json:"delivery"`
	Reason string `json:"reason,omitempty"`
}

// Delivery waits until a key's outcome is known, or ctx ends. For a key that the
// panel keeps for the host, the first call returns [Waiting] at once, and a
// further call waits for the final outcome. Calling it is optional.
type Delivery func(ctx context.Context) Outcome

// Known returns the delivery of a key whose outcome is already known.
func Known(fate Fate, reason string) Delivery {
	return func(context.Context) Outcome { return Outcome{fate, reason} }
}
