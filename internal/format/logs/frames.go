package logs

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	frameRow = lazy.Regexp(`^([[:xdigit:]]{4,5}) {2,3}[[:xdigit:]]{2} `)
	// frameSummary is the line that tshark -P prints before a frame: its number and its time.
	frameSummary = lazy.Regexp(`^ *\d+ +(\d+[.,]\d{6,}) `)
	// frameSource names the rows below it, if a frame has more than its own bytes to show.
	frameSource = lazy.Regexp(`^(\w.*) \(\d+ bytes?\):$`)
)

// detectFrames recognises tshark -x, which dumps whole frames.
func detectFrames(s *sample) *Layout {
	first := s.lines[0]
	if !frameRow().MatchString(first) && !frameSummary().MatchString(first) && !strings.HasPrefix(first, "Frame ") {
		return nil
	}
	p, out := &frames{}, &output{warn: func(string) {}}
	for _, line := range s.lines {
		if p.parse(out, line) != nil {
			break
		}
	}
	_ = p.finish(out) // the reader reports any error
	if p.senders == nil {
		return nil
	}
	return textLayout("the frames of tshark -x", true, frames{})
}

// frames takes the payload of TCP and UDP from dumps of frames. Each sender is a side.
type frames struct {
	frame, row []byte
	offsets    offsets
	derived    bool // the rows are not the frame, but something reassembled from it
	// senders has the next sequence number of each direction of each connection.
	senders map[[2]netip.AddrPort]uint32
}

func (p *frames) parse(out *output, line string) (err error) {
	row := frameRow().FindStringSubmatch(line)
	if row == nil || row[1] == "0000" {
		if err := p.finish(out); err != nil {
			return err
		}
	}
	if row == nil {
		if source := frameSource().FindStringSubmatch(line); source != nil || isBlank(line) {
			p.derived = source != nil && source[1] != "Frame"
		} else if summary := frameSummary().FindStringSubmatch(line); summary != nil {
			return out.setSeconds(summary[1])
		}
		return nil
	}
	p.row, err = wholeRow(p.row, line[len(row[1]):], rowSize)
	if err != nil || p.derived {
		return err
	}
	p.frame = append(p.frame, p.row...)
	return p.offsets.check(row[1], 16, len(p.row))
}

// finish reads the frame whose rows have ended.
func (p *frames) finish(out *output) error {
	const mostSenders = 1 << 12
	frame := p.frame
	p.frame, p.offsets = nil, offsets{started: true}
	if len(frame) == 0 {
		return nil
	}
	s, ok := parseFrame(frame)
	if !ok {
		out.warnOnce("the frame above is neither TCP nor UDP, and is left out, as are others like it")
		return nil
	}
	if p.senders == nil {
		p.senders = map[[2]netip.AddrPort]uint32{}
	}
	key := [2]netip.AddrPort{s.from, s.to}
	next, known := p.senders[key]
	if !known || s.starts || !s.isTCP {
		next = s.sequence
	}
	ahead := int(int32(s.sequence - next)) // sequence numbers wrap around
	switch {
	case s.missing > 0:
		return fmt.Errorf("the frame above lacks its last %d bytes: capture again without a snapshot length", s.missing)
	case len(p.senders) > mostSenders:
		return fmt.Errorf("the capture has more than the limit of %d senders: %s", mostSenders, followAgain)
	case ahead > 0 && len(s.payload) > 0:
		return fmt.Errorf("%d bytes before the frame above are missing or out of order: %s", ahead, followAgain)
	}
	fresh := s.payload[min(max(-ahead, 0), len(s.payload)):] // the rest is sent for the second time
	p.senders[key] = next + uint32(len(fresh))
	return out.addPayload(s.from.String(), fresh)
}

// segment is what a TCP or UDP packet carries.
type segment struct {
	from, to netip.AddrPort
	isTCP    bool
	starts   bool   // it opens a connection
	sequence uint32 // of the first byte of payload
	payload  []byte
	missing  int // how many bytes were not captured
}

// parseFrame finds the IP packet by its EtherType, in Ethernet with or without a VLAN tag and in
// both versions of Linux's cooked capture, or else after the header of a loopback interface.
func parseFrame(frame []byte) (segment, bool) {
	const ipv4, ipv6, loopbackHeader = "\x08\x00", "\x86\xDD", 4
	for _, link := range []struct{ typeAt, size int }{{12, 14}, {16, 18}, {14, 16}, {0, 20}} {
		if len(frame) <= link.size {
			continue
		}
		if kind := string(frame[link.typeAt:][:2]); kind == ipv4 || kind == ipv6 {
			if s, ok := parseIP(frame[link.size:]); ok {
				return s, true
			}
		}
	}
	if len(frame) > loopbackHeader && string(frame[1:loopbackHeader]) == "\x00\x00\x00" {
		return parseIP(frame[loopbackHeader:])
	}
	return segment{}, false
}

// parseIP reads the headers of RFC 791 section 3.1 or RFC 8200 section 3, and then those of
// RFC 9293 section 3.1 or RFC 768.
func parseIP(packet []byte) (s segment, ok bool) {
	const ipv4Header, ipv6Header, tcpHeader, udpHeader = 20, 40, 20, 8
	const tcp, udp, syn, fragmentBits = 6, 17, 0x02, 0x3FFF
	word := func(b []byte, at int) int { return int(binary.BigEndian.Uint16(b[at:])) }
	var header, size int
	var protocol byte
	var addresses []byte
	switch version := packet[0] >> 4; {
	case version == 4 && len(packet) >= ipv4Header && word(packet, 6)&fragmentBits == 0:
		header, size, protocol, addresses = int(packet[0]&0x0F)*4, word(packet, 2), packet[9], packet[12:ipv4Header]
	case version == 6 && len(packet) >= ipv6Header:
		header, size, protocol, addresses = ipv6Header, ipv6Header+word(packet, 4), packet[6], packet[8:ipv6Header]
	}
	end := min(size, len(packet)) // Ethernet pads a short frame
	if header < ipv4Header || end < header+udpHeader {
		return s, false
	}
	body, start := packet[header:end], udpHeader
	switch {
	case protocol == tcp && len(body) >= tcpHeader:
		s.isTCP, s.starts, s.sequence = true, body[13]&syn != 0, binary.BigEndian.Uint32(body[4:])
		start = max(int(body[12]>>4)*4, tcpHeader)
	case protocol != udp:
		return s, false
	}
	if s.starts {
		s.sequence++
	}
	from, _ := netip.AddrFromSlice(addresses[:len(addresses)/2])
	to, _ := netip.AddrFromSlice(addresses[len(addresses)/2:])
	s.from, s.to = netip.AddrPortFrom(from, uint16(word(body, 0))), netip.AddrPortFrom(to, uint16(word(body, 2)))
	s.payload, s.missing = body[min(start, len(body)):], size-end
	return s, true
}
