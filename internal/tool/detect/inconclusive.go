package detect

import (
	"fmt"
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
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
	Garbled   Reason = "garbled"
	Unknown   Reason = "unknown"
	HexDump   Reason = "hex-dump"
	Noise     Reason = "noise"
	Parity    Reason = "parity"
)

// Inconclusive says why no panel is named, and what to do about it.
type Inconclusive struct {
	Reason Reason `json:"reason"`
	Text   string `json:"text"`
	Advice string `json:"advice"`
	// Protocol is set for [Foreign].
	Protocol string `json:"protocol,omitempty"`
	// Format and Stripped are set for [Parity]. Stripped is the result without the top bits.
	Format   string  `json:"format,omitempty"`
	Stripped *Result `json:"stripped,omitempty"`
}

const (
	topBit = 0x80
	// fewBytes is the least that can be classified as text or noise.
	fewBytes = 16
	// noiseShare is the share of unprintable bytes from which a capture counts as noise.
	noiseShare = 0.4

	captureMore  = "Capture more: best while the machine starts, or while its screen changes."
	speedIsRight = "Its text is readable, so the line's speed is right."
	checkWire    = "Check that this is the host's wire, and not the panel's or both."
	tryRates     = "Capture again at another baud rate. " +
		"If none helps, check the polarity, the ground and the signal levels."
)

// inconclusive returns nil if the best table is good enough to name a panel.
func (d *Detector) inconclusive(ranking []scoredTable) *Inconclusive {
	best, families := &ranking[0], contenders(ranking)
	// Only the first headSize bytes are searched for another reading. If the capture is longer
	// and a table fits all of it, that table is the better evidence.
	if !best.fits() || d.bytes <= headSize {
		other := d.otherReading(best)
		if other != nil {
			return other
		}
	}
	switch {
	case best.fits() && len(families) == 1:
		return best.garbled(d.head)
	case d.bytes < fewBytes:
		text := "too little, only " + plural(d.bytes, "byte")
		return &Inconclusive{Reason: TooLittle, Text: text, Advice: captureMore}
	case best.cappedMultiByte == 0 && isText(d.head):
		return &Inconclusive{Reason: PlainText, Text: "plain text, which every panel shows", Advice: captureMore}
	case best.cappedMultiByte < enoughBits && d.isNoise(), !best.consistent() && d.isNoise():
		return d.noise()
	case best.consistent() && len(families) > 1:
		return &Inconclusive{Reason: Tie, Text: "a tie between " + listed(families, "and"), Advice: captureMore}
	case best.consistent():
		text := "too little evidence, though it leans to " + best.Family
		return &Inconclusive{Reason: TooLittle, Text: text, Advice: captureMore}
	}
	const text = "an unknown protocol, which no command table explains"
	if isReadable(d.head) {
		return &Inconclusive{Reason: Unknown, Text: text, Advice: speedIsRight + " " + checkWire}
	}
	return &Inconclusive{Reason: Unknown, Text: text, Advice: checkWire}
}

// noise blames the baud rate only if it is not known.
func (d *Detector) noise() *Inconclusive {
	if d.line != nil && d.line.Baud > 0 {
		return &Inconclusive{Reason: Noise, Text: "noise, or an unknown binary protocol", Advice: checkWire}
	}
	const text = "noise, as from a wrong baud rate or an unknown binary protocol"
	return &Inconclusive{Reason: Noise, Text: text, Advice: tryRates}
}

// otherReading looks for signs of another protocol, a hex dump or a wrong character format.
func (d *Detector) otherReading(best *scoredTable) *Inconclusive {
	name := foreignProtocol(d.head)
	if name == "" && best.fits() && best.scorer.hook.Lookalike != nil {
		name = best.scorer.hook.Lookalike(d.head)
	}
	if name != "" && !best.explains(name, d.head) {
		return &Inconclusive{
			Reason: Foreign, Protocol: name, Text: "a foreign protocol, " + name,
			Advice: "No model takes these bytes. Check that this cable leads to the panel.",
		}
	}
	if d.MayBeHex && hexdump.LooksLike(d.head) {
		return &Inconclusive{Reason: HexDump, Text: "a hex dump, read as raw bytes", Advice: "Add --input hex."}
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
	if d.line != nil {
		again.SetLine(traffic.Line{Baud: d.line.Baud, Format: format, Inverted: d.line.Inverted})
	}
	again.Add(wire.Chunk{Data: plain})
	stripped := again.Result()
	if stripped.Inconclusive != nil && stripped.Inconclusive.Reason == Noise {
		return nil
	}
	return &Inconclusive{
		Reason: Parity, Format: format, Stripped: &stripped,
		Text:   fmt.Sprintf("7-bit characters (%s) read as 8n1", format),
		Advice: fmt.Sprintf("Capture again with the port set to %s.", format),
	}
}

// sevenBitFormat returns a 7-bit format if the top bits look like its parity or stop bit.
// Otherwise it returns "".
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
	all := float64(len(data))
	switch {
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

// isText reports whether data is UTF-8, or text in a code page.
func isText(data []byte) bool {
	const mostUnprintable = 0.1
	unprintable := 0
	for _, r := range string(data) {
		switch {
		case r == utf8.RuneError:
			unprintable++
		case r < ' ' && !strings.ContainsRune(textControls, r):
			return false
		case !unicode.IsGraphic(r) && !unicode.IsSpace(r):
			unprintable++
		}
	}
	allowed := int(mostUnprintable * float64(len(data)))
	return unprintable <= allowed || unprintable <= allowed+inHighWords(data) && hasWords(data)
}

// isNoise reports whether the capture looks as if it was read at a wrong baud rate. A binary
// protocol may be as unprintable, but the words in it would not survive a wrong rate.
func (d *Detector) isNoise() bool {
	unprintable := 0
	for _, b := range d.head {
		if !wire.IsPrintable(b) && b != wire.CR && b != wire.LF && b != wire.ESC {
			unprintable++
		}
	}
	return float64(d.marked) >= noiseShare*float64(d.bytes) ||
		float64(unprintable) >= noiseShare*float64(len(d.head)) && !isReadable(d.head)
}

func plural(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// listed joins one or more words as a sentence does, with a conjunction before the last.
func listed(words []string, conjunction string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
