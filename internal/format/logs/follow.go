package logs

import (
	"bytes"
	"errors"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	followMode = lazy.Regexp(`^Follow: \w+,(\w+)`)
	// followRow is a row of a followed stream. Those of the second node are indented.
	followRow = lazy.Regexp(`^(\s*)([[:xdigit:]]{8})  [[:xdigit:]]{2} `)
	// followArray starts the bytes of one packet, when Wireshark shows a stream as C arrays.
	followArray = lazy.Regexp(`^(?:unsigned )?char (peer[01])_\d+\[\] = \{`)
)

// followSides are the ends of a stream, in the words of Wireshark's window.
var followSides = [2]string{"client", "server"}

const followAgain = "run tshark -r FILE -q -z follow,tcp,hex,0"

// detectFollow recognises tshark -z follow, and the C arrays of Wireshark's Follow Stream.
func detectFollow(s *sample) *Layout {
	if followArray().MatchString(s.lines[0]) {
		return textLayout("Wireshark's C arrays", true, followArrays{})
	}
	if s.lines[0] == "peers:" && strings.Contains(s.text, "\n  - peer: 0\n") {
		return refusal("a stream that tshark followed as YAML", "this form is not read: "+followAgain)
	}
	if len(s.lines) < 2 || !strings.HasPrefix(s.lines[0], "=====") {
		return nil
	}
	mode := followMode().FindStringSubmatch(s.lines[1])
	switch {
	case mode == nil:
		return nil
	case mode[1] == "hex" || mode[1] == "raw":
		return textLayout("a stream that tshark followed", true, follow{isRaw: mode[1] == "raw"})
	}
	return refusal("a stream that tshark followed as text", dotsForControls+followAgain)
}

// detectFollowDump recognises the hex dump of Wireshark's Follow Stream, which has no header.
func detectFollowDump(s *sample) *Layout {
	if !followRow().MatchString(s.lines[0]) {
		return nil
	}
	l := textLayout("a stream that Wireshark followed", true, follow{})
	if s.try(l).clean {
		return l
	}
	return nil
}

type follow struct {
	nothingHeld
	isRaw bool // the lines are digits alone

	offsets [2]offsets
	data    []byte
}

func (p *follow) parse(out *output, line string) (err error) {
	word, row, _ := strings.Cut(strings.TrimSpace(line), " ")
	switch word {
	case "", "Filter:", "Node":
		return nil
	case "Follow:":
		p.offsets = [2]offsets{}
		return nil
	}
	if word[0] == '=' {
		return nil
	}
	node := 0
	if line[0] == '\t' || line[0] == ' ' {
		node = 1
	}
	if p.isRaw {
		p.data, err = hexdump.AppendLine(p.data[:0], line)
	} else {
		p.data, err = wholeRow(p.data, row, rowSize)
	}
	if err == nil && !p.isRaw {
		err = p.offsets[node].check(word, 16, len(p.data))
	}
	if err != nil {
		return err
	}
	return out.addPayload(followSides[node], p.data)
}

type followArrays struct {
	nothingHeld
	side string
	data []byte
}

func (p *followArrays) parse(out *output, line string) (err error) {
	if array := followArray().FindStringSubmatch(line); array != nil {
		p.side, line = array[1], line[len(array[0]):]
	}
	p.data, err = hexdump.AppendLine(p.data[:0], line)
	if err != nil {
		return err
	}
	return out.addPayload(p.side, p.data)
}

// addPayload adds bytes of a network connection.
func (o *output) addPayload(side string, data []byte) error {
	const iac, will, dont = 0xFF, 0xFB, 0xFE // RFC 854
	// Wireshark puts a note of a gap into the stream itself, as "[5 bytes missing in capture file]".
	if bytes.Contains(data, []byte(" bytes missing")) && data[0] == '[' {
		return errors.New("packets are missing from the capture: capture again")
	}
	if !o.sawBytes && len(data) > 2 && data[0] == iac && will <= data[1] && data[1] <= dont {
		o.warnOnce("the stream starts like Telnet or RFC 2217, whose commands stay among the bytes")
	}
	o.add(side, data)
	return nil
}

// pcapStarts are the first bytes of pcapng, and of pcap in both byte orders and resolutions.
var pcapStarts = []string{"\n\r\r\n", "\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4", "\x4D\x3C\xB2\xA1", "\xA1\xB2\x3C\x4D"}

func detectPcap(s *sample) *Layout {
	const magicSize, orderAt = 4, 8
	if len(s.raw) < orderAt+magicSize {
		return nil
	}
	start, order := string(s.raw[:magicSize]), string(s.raw[orderAt:orderAt+magicSize])
	for i, magic := range pcapStarts {
		// A host may send line ends too, so pcapng must also have its byte-order mark.
		if start == magic && (i > 0 || order == "\x4D\x3C\x2B\x1A" || order == "\x1A\x2B\x3C\x4D") {
			return refusal("a packet capture", "this holds whole packets: "+followAgain+", and read its output")
		}
	}
	return nil
}
