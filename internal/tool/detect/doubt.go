package detect

import (
	"fmt"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Reason is why no panel is named.
type Reason string

// The reasons.
const (
	TooLittle Reason = "too-little"
	PlainText Reason = "plain-text"
	Tie       Reason = "tie"
	Foreign   Reason = "foreign"
	Unknown   Reason = "unknown"
	HexDump   Reason = "hex-dump"
	Noise     Reason = "noise"
	Parity    Reason = "parity"
)

// Doubt says why no panel is named, and what to do about it.
type Doubt struct {
	Reason Reason `json:"reason"`
	Text   string `json:"text"`
	Advice string `json:"advice"`
	// Protocol is set for [Foreign].
	Protocol string `json:"protocol,omitempty"`
	// Format is set for [Parity], and so is Stripped: the result without the top bits.
	Format   string  `json:"format,omitempty"`
	Stripped *Result `json:"stripped,omitempty"`
}

const (
	topBit = 0x80
	// fewBytes are too few to call text or noise.
	fewBytes = 16
	// noiseShare is how many of the bytes in noise are not printable, at least.
	noiseShare = 0.4

	captureMore = "Capture more: best while the machine starts, or while its screen changes."
	tryRates    = "Capture again at another baud rate. If none helps, check the polarity, the ground and the signal levels."
)

// doubt returns nil if the first of the sorted cases is believed.
func (d *Detector) doubt(cases []hearing) *Doubt {
	best, families := &cases[0], contenders(cases)
	// What the start of a long capture looks like does not outweigh all of it.
	if !best.fits() || d.bytes <= headSize {
		if doubt := d.otherReading(best); doubt != nil {
			return doubt
		}
	}
	switch {
	case best.fits() && len(families) == 1:
		return nil
	case d.bytes < fewBytes:
		return &Doubt{Reason: TooLittle, Text: "too little, only " + plural(d.bytes, "byte"), Advice: captureMore}
	case best.sequences == 0 && isText(d.head):
		return &Doubt{Reason: PlainText, Text: "plain text, which every panel shows", Advice: captureMore}
	case best.sequences < enoughBits && d.isNoise(), !best.consistent() && d.isNoise():
		return &Doubt{Reason: Noise, Text: "noise, as from a wrong baud rate or an unknown binary protocol", Advice: tryRates}
	case best.consistent() && len(families) > 1:
		return &Doubt{Reason: Tie, Text: "a tie between " + listed(families), Advice: captureMore}
	case best.consistent():
		return &Doubt{Reason: TooLittle, Text: "too little evidence, though it leans to " + best.Family, Advice: captureMore}
	}
	return &Doubt{
		Reason: Unknown, Text: "an unknown protocol, which no command table explains",
		Advice: "Check that this is the host's wire, and not the panel's or both.",
	}
}

// otherReading looks for positive signs that the bytes are not a panel's as they stand.
func (d *Detector) otherReading(best *hearing) *Doubt {
	// A receipt is in order on the line of a display that passes it on.
	if name := foreignProtocol(d.head); name != "" && (name != receipt || !best.scorer.displaySelected) {
		return &Doubt{
			Reason: Foreign, Protocol: name, Text: "a foreign protocol, " + name,
			Advice: "No model speaks it. Check that this cable leads to the panel.",
		}
	}
	if d.MayBeHex && hexdump.LooksLike(d.head) {
		return &Doubt{Reason: HexDump, Text: "a hex dump, read as raw bytes", Advice: "Add --input hex."}
	}
	format := sevenBitFormat(d.head)
	if format == "" {
		return nil
	}
	plain := make([]byte, len(d.head))
	for i, b := range d.head {
		plain[i] = b &^ topBit
	}
	again := New()
	again.Add(wire.Chunk{Data: plain})
	stripped := again.Result()
	if doubt := stripped.Doubt; doubt != nil && doubt.Reason == Noise {
		return nil
	}
	return &Doubt{
		Reason: Parity, Format: format, Stripped: &stripped,
		Text:   fmt.Sprintf("7-bit characters (%s) read as 8n1", format),
		Advice: fmt.Sprintf("Capture again with the port set to %s.", format),
	}
}

// sevenBitFormat returns the format whose parity or stop bit the top bits are, or "".
func sevenBitFormat(data []byte) string {
	const (
		leastValues = 10   // each agrees with a parity by chance half of the time
		agreement   = 0.98 // leaves room for a byte that the capture's start has cut
	)
	var even, high float64
	values := map[byte]bool{}
	for _, b := range data {
		values[b] = true
		even += float64(1 - bits.OnesCount8(b)%2)
		high += float64(b / topBit)
	}
	switch all := float64(len(data)); {
	case len(values) < leastValues || high == 0:
	case even >= agreement*all:
		return "7e1"
	case all-even >= agreement*all:
		return "7o1"
	case high >= agreement*all:
		return "7n2"
	}
	return ""
}

// isText reports whether data is UTF-8, or ASCII with the odd letter of a code page.
func isText(data []byte) bool {
	const mostOdd = 0.1
	odd := 0
	for _, r := range string(data) {
		switch {
		case r == utf8.RuneError:
			odd++
		case r < ' ' && !strings.ContainsRune(everyday, r):
			return false
		case !unicode.IsGraphic(r) && !unicode.IsSpace(r):
			odd++
		}
	}
	return float64(odd) <= mostOdd*float64(len(data))
}

func (d *Detector) isNoise() bool {
	odd := 0
	for _, b := range d.head {
		if !isPrintable(b) && b != wire.CR && b != wire.LF && b != wire.ESC {
			odd++
		}
	}
	return float64(odd) >= noiseShare*float64(len(d.head)) || float64(d.marked) >= noiseShare*float64(d.bytes)
}

func plural(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// listed joins two or more words as a sentence does.
func listed(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
