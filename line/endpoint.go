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
	// configure refuses a port that this kind of line cannot be.
	configure(wire.Port) error
	// close is called after the last next has returned.
	close() error
}

// A peer is the other end of a line, from its arrival until it leaves.
type peer interface {
	// receive waits for bytes, which it may put in buf. It may return none. An
	// error ends the visit, but see [halfCloser].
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

// A greeter is a peer that has more to say or to tell than data.
type greeter interface {
	// begin is called once, before any other method.
	begin(*visit)
}

// An opener is a peer that takes several steps to open its port; see [Status.Opening].
type opener interface{ isOpening() bool }

// An encoder is a peer whose stream holds more than data. All data passes
// through it, one call at a time and in the order in which it is sent.
type encoder interface {
	encode(dst []byte, c wire.Chunk) []byte
}

// A plainPeer has no room for a ninth bit, so [wire.Unmarker]'s spelling stands in.
type plainPeer interface{ isPlain() bool }

// A markWriter is a peer that must wait to send a ninth bit.
type markWriter interface {
	writeMarked(p []byte) error
}

// An rtsDriver is a peer with modem lines.
type rtsDriver interface {
	// setRTS does not block, and is called with no lock held.
	setRTS(ready bool)
}

// A socketPeer is at the other end of a TCP connection.
type socketPeer interface{ socket() *tcpPeer }

// An inputTracker is a peer that can tell whether its bytes wait to be dealt with.
type inputTracker interface{ inputWaits() bool }

// openEndpoint also returns the first peer, if that is there from the start.
func openEndpoint(ctx context.Context, spec Spec, o Options) (endpoint, peer, error) {
	switch spec.kind {
	case ptyKind:
		end, err := openPTY(spec.target, o.Port)
		return end, nil, err
	case listenKind:
		end, err := listenTCP(spec.target)
		return end, nil, err
	case dialKind:
		return dialTCP(ctx, spec, o.Wait)
	case remoteDialKind, remoteListenKind:
		return openRemote(ctx, spec, o)
	default:
		return openSerial(spec.target, o)
	}
}
