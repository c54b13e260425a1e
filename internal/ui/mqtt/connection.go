package mqtt

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/url"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/packets"
	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
)

const (
	protocolVersion = 5

	// keepAlive is short because it takes up to twice this long to notice a silent broker.
	keepAlive      = 5 * time.Second
	connectTimeout = 10 * time.Second

	maxPacket  = 64 << 10
	maxWaiting = 64 // packets that are read and not yet handled
)

var retryDelays = backoff.Policy{First: 250 * time.Millisecond, Max: 4 * time.Second}

var errOlderProtocol = errors.New("the broker speaks only MQTT 3.1.1, and Faceplate needs MQTT 5: upgrade the broker")

func (c *Client) clientConfig() autopaho.ClientConfig {
	return autopaho.ClientConfig{
		ServerUrls:        []*url.URL{c.settings.Broker},
		AttemptConnection: c.attempt,
		KeepAlive:         uint16(keepAlive / time.Second),
		ConnectTimeout:    connectTimeout,
		ReconnectBackoff:  c.retryDelay,
		ConnectUsername:   c.username,
		ConnectPassword:   []byte(c.settings.Password),
		WillMessage:       &paho.WillMessage{Topic: c.of(leafOnline), Payload: []byte(offline), Retain: true},
		ConnectPacketBuilder: func(p *paho.Connect, _ *url.URL) (*paho.Connect, error) {
			p.CleanStart = true // so that the broker keeps no key to deliver later
			p.Properties = &paho.ConnectProperties{
				MaximumPacketSize: new(uint32(maxPacket)), ReceiveMaximum: new(uint16(maxWaiting)),
				RequestProblemInfo: true,
			}
			return p, nil
		},
		DisconnectPacketBuilder: func() *paho.Disconnect {
			if c.alive.Err() != nil { // "offline" may not have been sent
				return &paho.Disconnect{ReasonCode: packets.DisconnectDisconnectWithWillMessage}
			}
			return &paho.Disconnect{}
		},
		OnConnectionUp: c.connected,
		OnConnectError: c.health.failed,
		OnConnectionDown: func() bool {
			c.disconnected()
			c.health.down()
			return true
		},
		ClientConfig: paho.ClientConfig{
			// With a fixed ID, a new connection ends the old one at once. Otherwise the
			// old one's will could arrive after the new "online".
			ClientID:           c.prefix + "/" + c.station,
			OnPublishReceived:  []func(paho.PublishReceived) (bool, error){c.receive},
			OnServerDisconnect: c.health.serverDisconnected,
			AuthHandler:        noAuthentication{},
		},
	}
}

// retryDelay is randomised, so that the stations of a site do not all reconnect at once. A
// connection that was soon dropped counts as a failed attempt.
func (c *Client) retryDelay(attempt int) time.Duration {
	drops := c.health.shortConnections()
	if attempt+drops == 0 {
		return 0
	}
	delay := retryDelays.Delay(attempt + drops - 1)
	return delay/2 + rand.N(delay/2)
}

func (c *Client) attempt(ctx context.Context, _ autopaho.ClientConfig, _ *url.URL) (net.Conn, error) {
	if err := c.claimName(ctx); err != nil {
		return nil, err
	}
	conn, err := c.dial(ctx)
	if err != nil {
		return nil, err
	}
	return conn, nil
}

// dial returns a connection that abort closes, even during a write.
func (c *Client) dial(ctx context.Context) (*packetConn, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	socket, err := new(net.Dialer).DialContext(ctx, "tcp", c.settings.Broker.Host)
	if err != nil {
		return nil, err
	}
	address, _, _ := net.SplitHostPort(socket.LocalAddr().String())
	c.address.Store(&address)
	stream := socket
	if c.settings.TLS != nil {
		secure := tls.Client(socket, c.settings.TLS)
		if err := secure.HandshakeContext(ctx); err != nil {
			socket.Close()
			return nil, err
		}
		stream = secure
	}
	conn := &packetConn{Conn: stream, socket: socket, in: bufio.NewReader(stream), out: bufio.NewWriter(stream)}
	conn.stopWatching = context.AfterFunc(c.alive, func() { socket.Close() })
	return conn, nil
}

// packetConn refuses a packet that is too large before paho allocates room for
// it, and sends each packet in one piece.
type packetConn struct {
	net.Conn
	socket       net.Conn // the connection under TLS, since closing TLS may wait for the broker
	stopWatching func() bool

	in     *bufio.Reader
	unread int // bytes left in the current packet

	writing sync.Mutex
	out     *bufio.Writer
}

func (c *packetConn) Read(p []byte) (n int, err error) {
	if c.unread == 0 {
		c.unread, err = c.nextSize()
		if err != nil {
			return 0, err
		}
	}
	n, err = c.in.Read(p[:min(len(p), c.unread)])
	c.unread -= n
	return n, err
}

// nextSize returns the size of the next packet. It peeks at the fixed header, which is a
// byte and then a length (MQTT 5.0, 2.1.1).
func (c *packetConn) nextSize() (int, error) {
	const shortestHeader, longestHeader = 2, 5
	for size := shortestHeader; size <= longestHeader; size++ {
		header, err := c.in.Peek(size)
		if err != nil {
			return 0, err
		}
		if isOlderConnack(header) {
			return 0, errOlderProtocol
		}
		if length, n := binary.Uvarint(header[1:]); n > 0 && length <= maxPacket {
			return size + int(length), nil
		} else if n > 0 {
			break
		}
	}
	return 0, fmt.Errorf("the broker sent a packet of over %d bytes", maxPacket)
}

// isOlderConnack recognises the CONNACK of MQTT 3.1.1 (3.2.1) by its length. The CONNACK
// of MQTT 5 is longer, so paho would report only that the packet ends early.
func isOlderConnack(header []byte) bool {
	const typeShift, olderLength = 4, 2
	return header[0]>>typeShift == packets.CONNACK && header[1] == olderLength
}

// Lock is called by paho before the writes of a packet.
func (c *packetConn) Lock() { c.writing.Lock() }

func (c *packetConn) Write(p []byte) (int, error) { return c.out.Write(p) }

// Unlock sends the packet. It cannot return an error, so it closes the connection on one.
func (c *packetConn) Unlock() {
	defer c.writing.Unlock()
	if c.out.Flush() != nil {
		c.socket.Close()
	}
}

func (c *packetConn) Close() error {
	c.stopWatching()
	return c.socket.Close()
}

// noAuthentication is an empty handler. Without one, paho would panic if a broker named an
// authentication method that the client never asked for.
type noAuthentication struct{}

func (noAuthentication) Authenticated() {}

func (noAuthentication) Authenticate(*paho.Auth) *paho.Auth {
	return &paho.Auth{ReasonCode: packets.AuthContinueAuthentication, Properties: &paho.AuthProperties{}}
}
