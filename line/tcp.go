package line

import (
	"errors"
	"net"
	"os"
	"syscall"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// A replaced client may have sent bytes that we have not read yet. Before it
	// is closed, we wait this long in total and read at most this many bytes.
	graceTime  = 100 * time.Millisecond
	graceBytes = 8 << 20
)

var (
	errReplaced = errors.New("a newer client took the line")
	keepAlive   = net.KeepAliveConfig{Enable: true, Idle: 15 * time.Second, Interval: 5 * time.Second, Count: 3}
)

// A tcpPeer is an incoming or outgoing TCP connection. Go sets TCP_NODELAY on it.
type tcpPeer struct {
	net.Conn
	*inlineWriter
	*trackedReader
	raw       syscall.RawConn
	newer     chan struct{} // closed when a newer client has connected
	timeLeft  time.Duration // of graceTime
	bytesLeft int           // of graceBytes
}

func newTCPPeer(conn net.Conn) (*tcpPeer, error) {
	raw, err := conn.(*net.TCPConn).SyscallConn()
	if err != nil {
		conn.Close()
		return nil, err
	}
	return &tcpPeer{
		Conn: conn, inlineWriter: newInlineWriter(raw), trackedReader: newTrackedReader(conn, raw), raw: raw,
		newer: make(chan struct{}), timeLeft: graceTime, bytesLeft: graceBytes,
	}, nil
}

func (t *tcpPeer) String() string { return t.RemoteAddr().String() }

func (t *tcpPeer) socket() *tcpPeer      { return t }
func (r *remotePeer) socket() *tcpPeer   { return r.tcp }
func (r *remotePeer) inputPending() bool { return r.tcp.inputPending() }

func (t *tcpPeer) isPlain() bool { return true }

func (t *tcpPeer) replaced() <-chan struct{} { return t.newer }

// wasReset reports whether the peer has reset the connection. The first write after a peer
// has closed succeeds, so only the reset shows that its bytes were lost. It works only on
// Unix.
func (t *tcpPeer) wasReset() bool {
	// This needs a new writer, since another goroutine may be using t's.
	_, err := newInlineWriter(t.raw).tryWrite(nil)
	return errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.ECONNRESET)
}

// replace interrupts receive, which then reads the client's last bytes for up to graceTime.
func (t *tcpPeer) replace() {
	_ = t.SetReadDeadline(time.Now()) // fails if the client has already gone
	close(t.newer)
}

func (t *tcpPeer) receive(buf []byte) (wire.Chunk, error) {
	select {
	case <-t.newer:
	default:
		n, err := t.read(buf)
		if !errors.Is(err, os.ErrDeadlineExceeded) {
			return wire.Chunk{Data: buf[:n]}, err
		}
		<-t.newer
	}
	if t.timeLeft <= 0 || t.bytesLeft <= 0 {
		return wire.Chunk{}, errReplaced
	}
	start := time.Now()
	if err := t.SetReadDeadline(start.Add(t.timeLeft)); err != nil {
		return wire.Chunk{}, err
	}
	n, err := t.read(buf)
	t.timeLeft -= time.Since(start)
	t.bytesLeft -= n
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = errReplaced
	}
	return wire.Chunk{Data: buf[:n]}, err
}
