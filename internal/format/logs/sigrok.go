package logs

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

// sigrokLine is an annotation of the UART decoder, which may have sample numbers before it.
var sigrokLine = lazy.Regexp(`^(?:\d+-\d+ )?(uart-\d+):(?: |$)`)

func detectSigrok(s *sample) *Layout {
	if !sigrokLine().MatchString(s.lines[0]) {
		return nil
	}
	hasBits := strings.Contains(s.text, ": Start bit")
	var layouts []*Layout
	add := func(format string, value valueFormat) {
		p := sigrok{value: value, hasBits: hasBits}
		layouts = append(layouts, textLayout("sigrok-cli's output in "+format, strings.HasPrefix(format, "hex"), p))
	}
	add("hex", fixedWidth(16, 2))
	add("ASCII", sigrokText)
	add("decimal", decimalValue)
	add("octal", fixedWidth(8, 3))
	add("hex with nine bits", fixedWidth(16, 3))
	add("binary", func(text string) (uint64, bool) {
		value, err := strconv.ParseUint(text, 2, valueBits)
		return value, err == nil && len(text) >= 5
	})
	return s.likeliest(layouts)
}

// valueFormat reads the value of one character, as a logic analyser prints it.
type valueFormat func(text string) (value uint64, ok bool)

// valueBits is the most data bits that a character has.
const valueBits = 9

func fixedWidth(base, digits int) valueFormat {
	return func(text string) (uint64, bool) {
		value, err := strconv.ParseUint(text, base, valueBits)
		return value, err == nil && len(text) == digits
	}
}

func decimalValue(text string) (uint64, bool) {
	value, err := strconv.ParseUint(text, 10, valueBits)
	return value, err == nil && (len(text) == 1 || text[0] != '0')
}

// addValue adds a character. It is marked if its ninth bit is set, or its parity is wrong.
func (o *output) addValue(side string, value uint64, wrongParity bool) {
	if wrongParity {
		o.warnOnce("this byte has the wrong parity: if many have, check the analyser's settings")
	}
	chunk := wire.Chunk{Data: []byte{byte(value)}, Marked: wrongParity || value > 0xFF}
	o.addPiece(traffic.Piece{At: o.elapsed, Side: side, Chunk: chunk}, 1)
}

func (o *output) warnOfFraming() {
	o.warnOnce("a byte with a framing error is left out, as are any later ones: " +
		"if there are many, check the analyser's baud rate")
}

func sigrokText(text string) (uint64, bool) {
	if len(text) > 2 && text[0] == '[' && text[len(text)-1] == ']' {
		value, err := strconv.ParseUint(text[1:len(text)-1], 16, valueBits)
		return value, err == nil
	}
	// An editor may have removed a space from the end of the line.
	return uint64((text + " ")[0]), len(text) <= 1
}

// sigrok reads the annotations of sigrok-cli -P uart. Its sample numbers give no times, because
// the output lacks the sample rate.
type sigrok struct {
	value valueFormat
	// hasBits says that each bit has a line too, so that a frame's value is its last number.
	hasBits bool

	// The latest value is held, since a later line may add an error to it.
	side, text        string
	held, wrongParity bool
	inFrame           bool
}

func (p *sigrok) parse(out *output, line string) error {
	prefix := sigrokLine().FindStringSubmatch(line)
	if prefix == nil {
		if isBlank(line) {
			return nil
		}
		return strayLine(line, "sigrok-cli's UART decoder")
	}
	switch text := trimValue(line[len(prefix[0]):]); text {
	case "Start bit":
		if p.inFrame {
			return errors.New("two frames overlap, and the output does not say which is RX or TX: " +
				"decode each alone, with -A uart=rx-data and -A uart=tx-data")
		}
		p.inFrame = true
		return p.finish(out)
	case "Frame error":
		out.warnOfFraming()
		p.held, p.inFrame = p.held && p.hasBits && !p.inFrame, false
	case "Parity error":
		p.wrongParity = true
	case "Stop bit":
		p.inFrame = false
		return p.finish(out)
	case "Parity bit", "Break condition":
	default:
		if !p.hasBits {
			if err := p.finish(out); err != nil {
				return err
			}
			if _, ok := p.value(text); !ok {
				return notAValue(text)
			}
		}
		p.side, p.text, p.held = prefix[1], text, true
	}
	return nil
}

func (p *sigrok) finish(out *output) error {
	if p.held {
		value, ok := p.value(p.text)
		if !ok {
			return notAValue(p.text)
		}
		out.addValue(p.side, value, p.wrongParity)
	}
	p.held, p.wrongParity = false, false
	return nil
}

func notAValue(text string) error {
	return fmt.Errorf("%.20q is not a value like those above: export the serial data alone, in hex", text)
}
