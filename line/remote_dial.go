package line

import (
	"context"
	"errors"
	"os"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	answerTimeout = 3 * time.Second
	// earlyDataLimit is how much data negotiate buffers. After that, negotiation continues
	// in the background.
	earlyDataLimit = 64 << 10
)

// A deviceServer is the peer of rfc2217://, such as ser2net or a serial-to-Ethernet converter.
type deviceServer struct {
	*remotePeer
	client    *rfc2217.Client
	ninthBit  atomic.Bool
	early     []byte        // data that arrived during negotiate
	receiving bool          // receive has been called
	didRead   chan struct{} // signalled after each read
	backlog   backlog       // kept only on a port with a ninth bit

	overdue  *time.Timer     // guarded by mu
	reported map[string]bool // guarded by mu; the problems reported since the last configure
}

func newDeviceServer(tcp *tcpPeer, port wire.Port) *deviceServer {
	client := rfc2217.NewClient(port)
	d := &deviceServer{remotePeer: newRemotePeer(tcp, client), client: client, reported: map[string]bool{}}
	d.didRead = make(chan struct{}, 1)
	d.ninthBit.Store(port.NinthBit)
	return d
}

// negotiate sets the server's port before the line counts as connected, so that no data is
// sent at the wrong baud rate. It stores an error for receive to return.
func (d *deviceServer) negotiate(ctx context.Context) {
	defer context.AfterFunc(ctx, func() { _ = d.Close() })()
	_ = d.tcp.SetDeadline(time.Now().Add(answerTimeout)) // if these fail, so does the read
	defer func() { _ = d.tcp.SetDeadline(time.Time{}) }()
	var in []byte
	for {
		var out []byte
		var waiting bool
		_ = d.change(func() {
			for len(in) > 0 {
				c, n := d.client.Next(in)
				d.early, in = append(d.early, c.Data...), in[n:]
			}
			out, waiting = d.client.Output(), d.client.Waiting()
		})
		_, err := d.tcp.Write(out)
		if err == nil {
			if !waiting || len(d.early) >= earlyDataLimit {
				return
			}
			var n int
			n, err = d.tcp.Read(d.buf)
			in = d.buf[:n]
		}
		if errors.Is(err, os.ErrDeadlineExceeded) {
			_ = d.change(d.client.TimeOut)
			return
		}
		if err != nil {
			d.failure = err
			return
		}
	}
}

func (d *deviceServer) attach(conn *connection) {
	_ = d.change(func() {
		d.conn, d.peerSettings = conn, d.signals()
		conn.storeSettings(d.peerSettings)
	})
}

func (d *deviceServer) receive([]byte) (wire.Chunk, error) {
	defer d.reportProblems()
	if !d.receiving {
		d.receiving = true
		early := d.early
		d.early = nil
		return wire.Chunk{Data: early}, nil
	}
	c, err := d.step(d.signals)
	select {
	case d.didRead <- struct{}{}:
	default:
	}
	return c, err
}

func (d *deviceServer) signals() PeerSettings { return PeerSettings{NotReady: !d.client.CTS()} }

func (d *deviceServer) encode(dst []byte, c wire.Chunk) []byte {
	if !d.ninthBit.Load() {
		return rfc2217.Escape(dst, c.Data)
	}
	d.backlog.add(time.Duration(len(c.Data)) * d.conn.line.port.Load().CharTime())
	if c.Marked {
		return rfc2217.EscapeMarked(dst, c.Data)
	}
	return rfc2217.Escape(dst, c.Data)
}

func (d *deviceServer) configure(port wire.Port) error {
	return d.change(func() {
		d.ninthBit.Store(port.NinthBit)
		before := d.signals()
		d.client.Configure(port)
		clear(d.reported)
		if d.conn != nil && d.signals() != before {
			d.conn.storeSettings(d.signals()) // with a handshake, an unknown CTS counts as low
		}
		if d.overdue == nil {
			d.overdue = time.AfterFunc(answerTimeout, d.timeOut)
		} else {
			d.overdue.Reset(answerTimeout)
		}
	})
}

func (d *deviceServer) timeOut() {
	select {
	case <-d.closed:
	default:
		_ = d.change(d.client.TimeOut)
		d.reportProblems()
	}
}

// reportProblems sends a notice for each of the client's problems, and for each of more,
// unless it has had one.
func (d *deviceServer) reportProblems(more ...string) {
	const maxProblems = 16
	var unreported []string
	d.mu.Lock()
	conn := d.conn
	if conn != nil {
		for _, text := range append(d.client.Problems(), more...) {
			if !d.reported[text] && len(d.reported) < maxProblems {
				d.reported[text] = true
				unreported = append(unreported, text)
			}
		}
	}
	d.mu.Unlock()
	for _, text := range unreported {
		conn.notice("the device server " + d.String() + " " + text)
	}
}
