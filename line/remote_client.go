package line

import (
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A client has finished opening its port when it purges or sends data. One that does
// neither counts as finished after a pause; see [Status.Opening].
const (
	openingPause   = 500 * time.Millisecond // pyserial waits 50 ms between its steps
	longestOpening = 5 * time.Second        // for a client that never pauses
)

// A remoteClient is the peer of rfc2217-listen://, a program that uses us as its serial port.
type remoteClient struct {
	*remotePeer
	server *rfc2217.Server

	arrived time.Time
	pause   *time.Timer
	open    atomic.Bool
}

func newRemoteClient(tcp *tcpPeer, port wire.Port) *remoteClient {
	server := rfc2217.NewServer(port)
	return &remoteClient{remotePeer: newRemotePeer(tcp, server), server: server}
}

func (c *remoteClient) attach(conn *connection) {
	c.remotePeer.attach(conn)
	c.arrived, c.pause = time.Now(), time.AfterFunc(openingPause, c.endOpening)
}

func (c *remoteClient) isOpening() bool { return !c.open.Load() }

func (c *remoteClient) endOpening() {
	if !c.open.Swap(true) {
		c.conn.line.notify(Changed, "")
	}
}

func (c *remoteClient) receive([]byte) (wire.Chunk, error) {
	purged := false
	chunk, err := c.step(func() PeerSettings {
		purged = c.server.Purged()
		return PeerSettings{Port: c.server.Port(), NotReady: !c.server.CTS(), ObeysXOFF: c.server.ObeysXOFF()}
	})
	switch {
	case !c.isOpening():
	case purged || len(chunk.Data) > 0 || err != nil:
		c.pause.Stop()
		c.endOpening()
	case time.Since(c.arrived) < longestOpening:
		c.pause.Reset(openingPause)
	}
	return chunk, err
}
