package wire

import (
	"fmt"
	"strings"
	"time"
)

// Parity is the letter in the middle of a [Format].
type Parity byte

// The parities of a serial port.
const (
	NoParity    Parity = 'n'
	EvenParity  Parity = 'e'
	OddParity   Parity = 'o'
	MarkParity  Parity = 'm'
	SpaceParity Parity = 's'
)

// Format is the shape of one character on a serial line, such as 8n1.
type Format struct {
	DataBits int
	Parity   Parity
	StopBits int
}

// Format8N1 is the most common format: eight data bits, no parity, one stop bit.
var Format8N1 = Format{DataBits: 8, Parity: NoParity, StopBits: 1}

// ParseFormat reads a format such as "8n1" or "7E2".
func ParseFormat(text string) (Format, error) {
	s := strings.ToLower(text)
	if len(s) != len("8n1") || s[0] < '5' || s[0] > '8' ||
		!strings.ContainsAny(s[1:2], "neoms") || s[2] < '1' || s[2] > '2' {
		return Format{}, fmt.Errorf("%q is no format: want 5 to 8 data bits, parity n, e, o, m or s, "+
			"and 1 or 2 stop bits, as in 8n1", text)
	}
	return Format{DataBits: int(s[0] - '0'), Parity: Parity(s[1]), StopBits: int(s[2] - '0')}, nil
}

func (f Format) String() string {
	return fmt.Sprintf("%d%c%d", f.DataBits, f.Parity, f.StopBits)
}

// Port holds the settings of one end of a serial line.
type Port struct {
	Baud   int
	Format Format
	// NinthBit adds an address bit to each character, in the place of parity.
	NinthBit bool
	// ParityErrors asks that bytes with the wrong parity be delivered as marked chunks.
	ParityErrors bool
	// Handshake turns on hardware flow control: this end obeys CTS and drives RTS.
	Handshake bool
}

// CharTime returns how long one character takes on the line, or 0 if the port has no speed.
func (p Port) CharTime() time.Duration {
	if p.Baud <= 0 {
		return 0
	}
	const startBits = 1
	bits := startBits + p.Format.DataBits + p.Format.StopBits
	if p.NinthBit || p.Format.Parity != NoParity {
		bits++
	}
	return time.Duration(bits) * time.Second / time.Duration(p.Baud)
}

func (p Port) String() string {
	if p.NinthBit {
		return fmt.Sprintf("%d %s with a ninth bit", p.Baud, p.Format)
	}
	return fmt.Sprintf("%d %s", p.Baud, p.Format)
}

// Chunk is a run of bytes from a line.
type Chunk struct {
	Data []byte
	// Marked says that each byte has its ninth bit set or, on a port without
	// one, the wrong parity.
	Marked bool
}
