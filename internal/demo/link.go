package demo

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// inboxSize is how many bytes from the panel can wait for the host.
const inboxSize = 4096

var errInboxFull = errors.New("the sample host is not reading")

// link is a cable in memory. It has no speed, so any port setting suits it.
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
