package demo

import (
	"errors"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// inboxSize is how many bytes from the panel can wait for the host.
const inboxSize = 4096

var errInboxFull = errors.New("the sample host is not reading")

// link is the panel's end of a cable in memory. It has no speed, so any port setting suits it.
type link struct{ inbox chan byte }

func newLink() link { return link{make(chan byte, inboxSize)} }

func (l link) Write(p []byte) (int, error) {
	for n, b := range p {
		select {
		case l.inbox <- b:
		default:
			return n, errInboxFull
		}
	}
	return len(p), nil
}

func (link) Configure(wire.Port) error { return nil }

func (link) SetRTS(bool) {}

func (link) Status() line.Status { return line.Status{Address: "sample host", Connected: true} }

// hostEnd is the other end, as a stream. No exhibit has a ninth bit to unescape.
type hostEnd struct {
	panel *panel.Panel
	inbox <-chan byte
	done  <-chan struct{}
}

func (e hostEnd) Write(p []byte) (int, error) {
	e.panel.Receive(wire.Chunk{Data: p})
	return len(p), nil
}

func (e hostEnd) Read(p []byte) (int, error) {
	select {
	case b := <-e.inbox:
		return copy(p, []byte{b}), nil
	case <-e.done:
		return 0, io.EOF
	}
}
