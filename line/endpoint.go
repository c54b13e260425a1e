package line

import (
	"context"
	"io"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An endpoint is one kind of line. It yields one peer after another.
type endpoint interface {
	address() string
	// next waits for a peer, and fails only when ctx ends. The peer before is
	// closed by then, and its reads and writes have returned.
	next(ctx context.Context, notice func(string)) (peer, error)
	configure(wire.Port) error
	// close is called after the last next has returned.
	close() error
}

// A peer is the other end of a line, from its arrival until it leaves.
type peer interface {
	// receive waits for bytes, which it may put in buf. An error ends the
	// visit, but see [halfCloser].
	receive(buf []byte) (wire.Chunk, error)
	// tryWrite writes what fits without waiting, which may be nothing.
	tryWrite(p []byte) (int, error)
	// Close interrupts receive and Write. It may be called more than once.
	io.WriteCloser
	// String names the peer in events.
	String() string
}

// A halfCloser is a peer that may still be reading after it has sent io.EOF.
type halfCloser interface {
	// replaced is closed when another peer is waiting for the line.
	replaced() <-chan struct{}
}

// openEndpoint also returns the first peer, if that is there from the start.
func openEndpoint(ctx context.Context, spec Spec, o Options) (endpoint, peer, error) {
	switch spec.kind {
	case ptyKind:
		end, err := openPTY(spec.target)
		return end, nil, err
	case listenKind:
		end, err := listenTCP(spec.target)
		return end, nil, err
	case dialKind:
		return dialTCP(ctx, spec, o.Wait)
	default:
		return openSerial(spec.target, o.Port, o.Wait)
	}
}
