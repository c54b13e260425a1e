package line

import (
	"context"
	"io"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An endpoint is one kind of line. It yields one peer after another.
type endpoint interface {
	address() string
	// next waits for a peer, and fails only when ctx ends. It is called after the previous
	// peer has been closed, and that peer's reads and writes have returned.
	next(ctx context.Context, notice func(string)) (peer, error)
	// configure applies the settings, or returns an error if this kind of line cannot do them.
	configure(wire.Port) error
	// close is called after the last next has returned.
	close() error
}

// A peer is the other end of a line, for the length of one connection. It may also
// implement any of the small interfaces below.
type peer interface {
	// receive waits for bytes, which it may put in buf. It may return none. An error ends
	// the connection, but see [halfCloser].
	receive(buf []byte) (wire.Chunk, error)
	// tryWrite writes what fits without waiting, which may be nothing.
	tryWrite(p []byte) (int, error)
	// Close interrupts receive and Write. It may be called more than once.
	io.WriteCloser
	// String names the peer in events.
	String() string
}

// A halfCloser is a peer that may still be reading after receive has returned io.EOF.
type halfCloser interface {
	// replaced is closed when another peer is waiting for the line.
	replaced() <-chan struct{}
}

// An attacher is a peer that needs its connection, to send commands or report events.
type attacher interface {
	// attach is called once, before any other method.
	attach(*connection)
}

// An opener is a peer that takes several steps to open its port; see [Status.Opening].
type opener interface{ isOpening() bool }

// An encoder is a peer whose stream carries commands as well as data, so data must be
// escaped. All data passes through encode, one call at a time and in the order in which it
// is sent.
type encoder interface {
	encode(dst []byte, c wire.Chunk) []byte
}

// A plainPeer carries only 8-bit bytes, so a ninth bit is escaped as [wire.Unmarker] describes.
type plainPeer interface{ isPlain() bool }

// A markWriter is a peer that sends a ninth bit by changing its parity, which blocks.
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

// An inputTracker is a peer that knows whether it has unprocessed input; see [Line.InputPending].
type inputTracker interface{ inputPending() bool }

// openEndpoint opens a line of any kind. It also returns the first peer, if that is already connected.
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
