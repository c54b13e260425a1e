package line

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const dialTimeout = 5 * time.Second

// A tcpClient is the line tcp://HOST:PORT.
type tcpClient struct {
	redialer
	spec Spec
}

func dialTCP(ctx context.Context, spec Spec, wait bool) (endpoint, peer, error) {
	c := &tcpClient{spec: spec}
	c.dial = c.connect
	if wait {
		return c, nil, nil // a server that does not answer must not delay Open
	}
	first, err := c.connect(ctx)
	return c, first, err
}

func (c *tcpClient) connect(ctx context.Context) (peer, error) {
	dialer := net.Dialer{Timeout: dialTimeout, KeepAliveConfig: keepAlive}
	conn, err := dialer.DialContext(ctx, "tcp", c.spec.target)
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return nil, fmt.Errorf("cannot connect to %s: cannot look up %s: check the host's name", c.spec, dns.Name)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w: check that the server is running at that address",
			c.spec, rootCause(err))
	}
	return newTCPPeer(conn)
}

func (c *tcpClient) address() string           { return c.spec.String() }
func (c *tcpClient) configure(wire.Port) error { return nil }
func (c *tcpClient) close() error              { return nil }
