package wire

import (
	"fmt"
	"slices"
)

// skippedLabel names the rest of a damaged packet, which raises no second warning.
const skippedLabel = "skipped"

// readPacket continues a packet at in[n].
//
// The next packet may begin inside a damaged one, so the held bytes can make several
// tokens. A caller only calls again while it has input, so the last byte is not taken
// until the last of those tokens.
func (p *Parser) readPacket(in []byte, n int) (*Token, int) {
	p.node = p.table.packetNode
	beganHere := len(p.held) == n
	size, state := p.table.Frame.check(p.held)
	for state == packetIncomplete && !p.hidesPacket() {
		if n == len(in) {
			return nil, n
		}
		p.held = append(p.held, in[n])
		n++
		size, state = p.table.Frame.check(p.held)
	}
	var t *Token
	// Only a call that begins inside a packet returns a token and stays pending. That
	// keeps the arithmetic on offsets out of a caller's usual path.
	if state == packetValid || !beganHere {
		t = p.cutPacket(size, state)
	}
	if n > 0 && p.Pending() {
		p.held, n = p.held[:len(p.held)-1], n-1
	}
	p.resetIfEmpty()
	return t, n
}

// flushPacket is [Parser.Flush] inside a packet.
func (p *Parser) flushPacket() *Token {
	t := p.cutPacket(p.table.Frame.check(p.held))
	if !p.Pending() {
		p.node, p.damaged = 0, 0
	}
	return t
}

func (p *Parser) resetIfEmpty() {
	if p.Pending() {
		return
	}
	p.node = 0
	if p.table.Frame.Start != "" {
		p.damaged = 0 // the next Start is a new packet
	}
}

// hidesPacket reports whether the held bytes begin with the rest of a damaged packet
// and contain a valid one. A host waits for the answer to the valid one, so the parser
// must not wait for the length that those first bytes seem to give.
func (p *Parser) hidesPacket() bool {
	return p.damaged > 0 && p.findPacket(packetValid) < len(p.held)
}

// findPacket returns the first position after 0 in the held bytes where a packet is in
// one of the states, or the number of held bytes.
func (p *Parser) findPacket(states ...packetState) int {
	for i := 1; i < len(p.held); i++ {
		_, state := p.table.Frame.check(p.held[i:])
		if slices.Contains(states, state) {
			return i
		}
	}
	return len(p.held)
}

// cutPacket removes one token from the start of the held bytes, given what
// [Frame.check] returned for them. It gives up an incomplete packet.
func (p *Parser) cutPacket(size int, state packetState) *Token {
	f, t := p.table.Frame, &p.detailed
	*t = Token{frame: f}
	n := size
	switch state {
	case packetValid:
	case packetIncomplete:
		n = p.findPacket(packetValid)
	default:
		n = min(size, p.findPacket(packetValid, packetIncomplete))
	}
	switch {
	case state == packetValid:
		p.damaged = 0
	case p.damaged > 0:
		n = min(n, p.damaged)
		t.Kind, t.Label = Data, skippedLabel
		p.damaged -= n
	case state == packetIncomplete:
		t.Kind = Unfinished
	default:
		start := appendNotation(nil, p.held[:min(size, len(p.held), shownBytes)], len(f.Start), f.headerSize())
		t.Kind, t.cause = Damaged, fmt.Sprintf("the packet (%s) %s", start, f.describeFault(p.held, size, state))
		p.damaged = size - n
	}
	p.packet = append(p.packet[:0], p.held[:n]...)
	p.held, t.Raw = slices.Delete(p.held, 0, n), p.packet
	if state == packetValid {
		p.table.identifyPacket(t)
	}
	return t
}

// identifyPacket fills in a token whose Raw is an undamaged packet.
func (t *Table) identifyPacket(token *Token) {
	f := t.Frame
	token.Args = token.Raw[f.headerSize() : len(token.Raw)-f.trailerSize()]
	index, found := t.packets[token.Raw[len(f.Start)]]
	if !found {
		token.Kind = Unknown
		return
	}
	c := t.Commands[index]
	token.Kind, token.Index, token.Command, token.cause = Known, index, c, c.sizeFault(len(token.Args))
	if token.cause != "" || c.firstInvalid(token.Args) >= 0 {
		token.Kind = OutOfRange
	}
}
