package line

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/runtime/tcpport"
	"github.com/faceplate-hmi/faceplate/wire"
)

const acceptRetry = 250 * time.Millisecond

// A tcpListener is the line tcp-listen://HOST:PORT. The newest client wins, so
// that a crashed host's half-open connection cannot lock out the restarted one.
type tcpListener struct {
	listener net.Listener
	clients  chan *tcpPeer
	failures chan error
	stop     context.CancelFunc
	acceptor sync.WaitGroup
}

func listenTCP(address string) (endpoint, error) {
	ctx, stop := context.WithCancel(context.Background())
	config := net.ListenConfig{KeepAliveConfig: keepAlive}
	listener, err := config.Listen(ctx, "tcp", address)
	if err != nil {
		stop()
		advice := "check that the address is this machine's and the port is free"
		switch {
		case tcpport.Busy(err):
			advice = "stop the program that has the port, or use port 0 for a free one"
		case tcpport.Reserved(err):
			advice = "Windows has reserved this port, so use another one"
		case errors.Is(err, os.ErrPermission):
			advice = "use a port above 1023"
		}
		return nil, fmt.Errorf("cannot listen on %s: %w: %s", address, rootCause(err), advice)
	}
	l := &tcpListener{listener: listener, clients: make(chan *tcpPeer), failures: make(chan error, 1), stop: stop}
	l.acceptor.Go(func() { l.acceptAll(ctx) })
	return l, nil
}

func (l *tcpListener) acceptAll(ctx context.Context) {
	var older *tcpPeer
	for {
		client := l.accept(ctx)
		if client == nil {
			return
		}
		if older != nil {
			older.replace()
		}
		older = client
		select {
		case l.clients <- client:
		case <-ctx.Done():
			client.Close()
			return
		}
	}
}

// accept retries after errors, such as a lack of descriptors, and reports only the first.
// It returns nil when ctx ends.
func (l *tcpListener) accept(ctx context.Context) *tcpPeer {
	for report := l.failures; ; report = nil {
		conn, err := l.listener.Accept()
		if err == nil {
			var client *tcpPeer
			client, err = newTCPPeer(conn)
			if err == nil {
				return client
			}
		}
		if backoff.Sleep(ctx, acceptRetry) != nil {
			return nil
		}
		select {
		case report <- err:
		default:
		}
	}
}

func (l *tcpListener) next(ctx context.Context, notice func(string)) (peer, error) {
	for {
		select {
		case client := <-l.clients:
			return client, nil
		case err := <-l.failures:
			notice(fmt.Sprintf("cannot accept a client on %s: %v", l.address(), rootCause(err)))
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (l *tcpListener) address() string {
	return Spec{dialKind, l.listener.Addr().String()}.String()
}

func (l *tcpListener) configure(wire.Port) error { return nil }

func (l *tcpListener) close() error {
	l.stop()
	defer l.acceptor.Wait()
	return l.listener.Close()
}
