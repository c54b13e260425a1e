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
	// Negotiation goes on in the background once this much data has come before its end.
	earlyDataLimit = 64 << 10
)

// A deviceServer is the far end of rfc2217://.
type deviceServer struct {
	*remotePeer
	client   *rfc2217.Client
	ninthBit atomic.Bool
	early    []byte // data that came during negotiate
	greeted  bool
	heard    chan struct{} // signalled after each read
	backlog  backlog       // kept only on a port with a ninth bit

	overdue *time.Timer     // guarded by mu
	said    map[string]bool // guarded by mu; the problems since the last configure
}

func newDeviceServer(tcp *tcpPeer, port wire.Port) *deviceServer {
	client := rfc2217.NewClient(port)
	d := &deviceServer{remotePeer: newRemotePeer(tcp, client), client: client, said: map[string]bool{}}
	d.heard = make(chan struct{}, 1)
	d.ninthBit.Store(port.NinthBit)
	return d
}

// negotiate comes before the visit, so that no data goes out at the wrong baud
// rate. An error is left for receive to return.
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
		if d.failure = err; err != nil {
			return
		}
	}
}

func (d *deviceServer) begin(v *visit) {
	_ = d.change(func() {
		d.visit, d.far = v, d.signals()
		v.presume(d.far)
	})
}

func (d *deviceServer) receive([]byte) (wire.Chunk, error) {
	defer d.tellProblems()
	if !d.greeted {
		d.greeted = true
		early := d.early
		d.early = nil
		return wire.Chunk{Data: early}, nil
	}
	c, err := d.step(d.signals)
	select {
	case d.heard <- struct{}{}:
	default:
	}
	return c, err
}

func (d *deviceServer) signals() Far { return Far{NotReady: !d.client.CTS()} }

func (d *deviceServer) encode(dst []byte, c wire.Chunk) []byte {
	if !d.ninthBit.Load() {
		return rfc2217.Escape(dst, c.Data)
	}
	d.backlog.add(time.Duration(len(c.Data)) * d.visit.line.port.Load().CharTime())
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
		clear(d.said)
		if d.visit != nil && d.signals() != before {
			d.visit.presume(d.signals()) // a handshake makes an unknown CTS low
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
		d.tellProblems()
	}
}

// tellProblems says the client's problems and more. It says each thing once.
func (d *deviceServer) tellProblems(more ...string) {
	const mostProblems = 16
	var news []string
	d.mu.Lock()
	v := d.visit
	if v != nil {
		for _, text := range append(d.client.Problems(), more...) {
			if !d.said[text] && len(d.said) < mostProblems {
				d.said[text] = true
				news = append(news, text)
			}
		}
	}
	d.mu.Unlock()
	for _, text := range news {
		v.notice("the device server " + d.String() + " " + text)
	}
}
