package line

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A remoteSource is a device server under a [Monitor]. Its inbox holds the undecoded TCP stream.
type remoteSource struct {
	spec    Spec
	tcp     *tcpPeer
	monitor *rfc2217.Monitor
	inbox   *inbox
}

func monitorRemote(spec Spec, in *inbox) (monitorSource, error) {
	p, err := (&tcpClient{spec: spec}).connect(context.Background())
	if err != nil {
		return nil, err
	}
	r := &remoteSource{spec: spec, tcp: p.(*tcpPeer), monitor: rfc2217.NewMonitor(), inbox: in}
	go in.fill(spec.String(), r.tcp.receive)
	if err := r.awaitAnswers(); err != nil {
		in.end(nil)
		r.tcp.Close()
		return nil, err
	}
	return r, nil
}

func (r *remoteSource) configure(p wire.Port) error {
	r.monitor.Configure(p)
	return r.awaitAnswers()
}

// awaitAnswers sends the monitor's commands, and discards data until the server has answered them.
func (r *remoteSource) awaitAnswers() error {
	ctx, cancel := context.WithTimeout(context.Background(), answerTimeout)
	defer cancel()
	err := r.flush()
	for err == nil && r.monitor.Waiting() {
		var c wire.Chunk
		c, err = r.inbox.take(ctx)
		if err == nil {
			_, err = r.decode(c)
		}
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		err = errors.New("does not answer in RFC 2217: switch it to RFC 2217, or use tcp:// if it is in raw mode")
	case err != nil:
		return err
	default:
		err = r.monitor.Err()
	}
	if err != nil {
		return fmt.Errorf("the device server %s %w", r.spec, err)
	}
	return nil
}

func (r *remoteSource) decode(stream wire.Chunk) (chunks []wire.Chunk, err error) {
	for in := stream.Data; len(in) > 0; {
		c, n := r.monitor.Next(in)
		in = in[n:]
		if len(c.Data) > 0 {
			chunks = append(chunks, c)
		}
	}
	return chunks, r.flush()
}

func (r *remoteSource) flush() error {
	out := r.monitor.Output()
	if len(out) == 0 {
		return nil
	}
	_ = r.tcp.SetWriteDeadline(time.Now().Add(answerTimeout)) // if this fails, so does the write
	if _, err := r.tcp.Write(out); err != nil {
		return fmt.Errorf("%s disconnected: %w", r.spec, rootCause(err))
	}
	return nil
}

func (r *remoteSource) close() error {
	r.monitor.Restore()
	err := r.awaitAnswers()
	if err != nil {
		err = fmt.Errorf("cannot give the port its old settings: %w", err)
	}
	r.inbox.end(nil)
	return errors.Join(err, r.tcp.Close())
}
