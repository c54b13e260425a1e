// Package traffic is what the readers of other tools' captures have in common: bytes with
// a time and a side. Packages logs and logic produce it, and package capture turns it into
// the events of a recording.
package traffic

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Piece is a run of bytes that one side sent.
type Piece struct {
	// At is the time since the capture began. It never runs backward, and is 0 throughout
	// a capture without times.
	At time.Duration
	// Side is the capture's own short label for the sender, such as "TX", "<" or a channel's
	// name. It does not tell which side is the host, and is "" in a capture of one side.
	Side string
	wire.Chunk
}

// Reader reads a capture as a stream.
type Reader interface {
	// Next returns the next piece, whose data is valid until the next call, or io.EOF.
	// Any other error names the file, the place in it and the cause.
	Next() (Piece, error)
}

// Line is what is known of a serial line's settings.
type Line struct {
	Baud int `json:"baud"`
	// Format is such as "7e1". It is "" if several formats fit, which Formats then lists.
	Format  string   `json:"format,omitempty"`
	Formats []string `json:"formats,omitempty"`
	// Inverted says that the line rests at the low level.
	Inverted bool `json:"inverted"`
	// NinthBit says that a ninth data bit marks addresses.
	NinthBit bool `json:"ninth_bit,omitempty"`
}

// String returns the settings as in "2400 baud, 7e1, inverted".
func (l Line) String() string {
	text := fmt.Sprintf("%d baud, %s", l.Baud, cmp.Or(l.Format, strings.Join(l.Formats, " or "), "format unknown"))
	if l.NinthBit {
		text += ", with a ninth bit"
	}
	if l.Inverted {
		text += ", inverted"
	}
	return text
}
