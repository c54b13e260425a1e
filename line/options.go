package line

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	defaultQueueLimit = 64 << 10
	defaultBaud       = 9600
)

var (
	// ErrNoPeer means that nobody is at the other end. The bytes are lost, as on a cable.
	ErrNoPeer = errors.New("nobody is connected to the line")
	// ErrFull means that the bytes do not fit within [Options.QueueLimit].
	ErrFull = errors.New("the line's queue is full: the other end is not reading fast enough")
)

// Options configure a line.
type Options struct {
	// Port sets a serial port. A zero Baud is 9600 and a zero Format is 8n1.
	Port wire.Port
	// Receive is called on the line's one reader goroutine, in order, perhaps
	// before Open returns. Data is only valid during the call. It may call
	// Write, and it may block, which stops reading from the peer.
	Receive func(wire.Chunk)
	// Notify may be nil. It is called with no lock held, so it may call Write and
	// Status. Connected comes before that peer's first Receive, and Disconnected
	// after its last; other events may come from any goroutine.
	Notify func(Event)
	// QueueLimit is how many bytes may wait to go out; 0 means 64 KiB.
	QueueLimit int
	// Wait retries a serial port that is absent, or a tcp:// peer that is down,
	// in the background. Without it, Open fails.
	Wait bool
	// Host is true if this end drives a panel. The host sends the ninth bit, and the panel
	// receives it.
	Host bool
	// RS485 makes a Linux serial driver switch the transmitter with RTS.
	RS485 bool
	// DropEcho is for a two-wire adapter that receives a copy of what it sends.
	DropEcho bool
	// Force opens a serial port that another program or the kernel's console seems to use.
	Force bool
	// AckTimeout ends a TCP or RFC 2217 connection on which data has gone
	// unacknowledged for that long, so that the data cannot arrive later. A peer
	// that only reads slowly is kept. 0 leaves it to the operating system.
	AckTimeout time.Duration
}

// EventKind says what an [Event] is about.
type EventKind int

// The kinds of event.
const (
	Connected EventKind = iota + 1
	Disconnected
	// Notice is anything else worth one line in a log, such as why a port does not open.
	Notice
	// Changed says that [Status.Far] or [Status.Opening] has changed. It has no text.
	Changed
)

// Event is a change on a line, with a text for the user.
type Event struct {
	Kind EventKind
	Text string
}

// Status is the state of a line at one moment.
type Status struct {
	// Address is where to connect: a pty or its symlink, tcp://HOST:PORT, or a device.
	Address   string
	Connected bool
	// Reconnects counts the connections after the first.
	Reconnects int
	// Far is what is known about the peer's port.
	Far PeerSettings
	// Opening says that an RFC 2217 client is still setting up its port, and may
	// discard what it is sent.
	Opening bool
}

// completePort fills in the defaults and refuses what no port can do.
func completePort(p wire.Port) (wire.Port, error) {
	p.Baud = cmp.Or(p.Baud, defaultBaud)
	p.Format = cmp.Or(p.Format, wire.Format8N1)
	if p.Baud < 0 || int64(p.Baud) > math.MaxInt32 {
		return p, fmt.Errorf("%d is no baud rate", p.Baud)
	}
	var err error
	p.Format, err = wire.ParseFormat(p.Format.String())
	return p, err
}

// check refuses what this kind of line cannot do.
func (s Spec) check(o Options) error {
	switch {
	case o.RS485 && s.kind != serialKind:
		return errors.New("RS-485 direction control needs a serial port")
	case o.RS485 && o.Port.Handshake:
		return errors.New("RTS cannot serve both a handshake and RS-485 direction control")
	case o.Port.Handshake && !o.Host && s.Plain():
		return errors.New("the panel is set to wait for CTS, and a pty or raw TCP has no modem lines: " +
			"use a serial port or rfc2217-listen://HOST:PORT, or set the panel to do without")
	}
	return nil
}
