package panel

import "context"

// DeliveryStatus says whether a key reached the host.
type DeliveryStatus string

// The delivery statuses of a key.
const (
	Sent    DeliveryStatus = "sent"    // it was sent to the host
	Local   DeliveryStatus = "local"   // it had nothing to send, like a shift key or a key in a menu
	Waiting DeliveryStatus = "waiting" // the panel keeps it until the host lets it send
	Lost    DeliveryStatus = "lost"    // the host did not get it, and never will
	// Unconfirmed is a key whose connection failed on the way. It may have arrived.
	// It will not be sent again.
	Unconfirmed DeliveryStatus = "unconfirmed"
)

// Outcome is a key's delivery status, with the reason for any but [Sent] and [Local].
type Outcome struct {
	Delivery DeliveryStatus `json:"delivery"`
	Reason   string         `json:"reason,omitempty"`
}

// AwaitOutcome waits until a key's outcome is known, or ctx ends. For a key that the
// panel keeps for the host, the first call returns [Waiting] at once, and a
// further call waits for the final outcome. Calling it is optional.
type AwaitOutcome func(ctx context.Context) Outcome
