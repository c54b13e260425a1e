package wire

import "fmt"

// readSequence continues an escape or control sequence at in[n], which no prefix of
// the table matches. It follows the VT100 User Guide, chapter 3, "Control Characters".
func (p *Parser) readSequence(in []byte, n int) (*Token, int) {
	for ; n < len(in); n++ {
		b := in[n]
		switch {
		case b == ESC || b == CAN || b == SUB:
			// The byte is not taken: the next call reads it as any other.
			t := p.releaseSequence(Unfinished)
			t.cause = controlNames[b] + " cancels it"
			return t, n
		case isControl(b) && n > 0:
			return nil, n // an embedded token gets a call of its own, so that its offset is known
		case isControl(b):
			return p.embedded(in[:1]), 1
		}
		if len(p.held) < MaxCommand {
			p.held = append(p.held, b)
		} else {
			p.overflow = true
		}
		switch {
		case p.node == p.table.sequenceNode && isFinal(b):
			return p.finishSequence(), n + 1
		case p.node == p.table.sequenceNode && b < DEL:
		case p.node == p.table.skipNode && isIntermediate(b):
		case isIntermediate(b) && allIntermediates(p.held[1:]):
			p.node = p.table.skipNode
		default:
			return p.releaseSequence(Unknown), n + 1
		}
	}
	return nil, n
}

// embedded returns the token for a control character inside a sequence, and leaves
// the sequence pending. Only a command of one byte can be executed there.
func (p *Parser) embedded(raw []byte) *Token {
	t := &p.detailed
	*t = Token{Kind: Unknown, Raw: raw, Embedded: true}
	node := p.table.prefixes[0][raw[0]]
	if node == edgeText {
		t.Kind = Text
	} else if node < 0 {
		c := p.table.Commands[^node]
		if len(c.Params) == 0 && c.Payload == nil {
			t.Kind, t.Index, t.Command = Known, int(^node), c
		}
	}
	return t
}

// sequenceLength returns the length of the control sequence that p begins with. It returns 0
// unless the sequence is complete, is not too long, and has nothing embedded.
func sequenceLength(p []byte) int {
	if !hasPrefix(p, CSI) {
		return 0
	}
	n, limit := len(CSI), min(len(p), MaxCommand)
	for n < limit && (isParameter(p[n]) || isIntermediate(p[n])) {
		n++
	}
	if n == limit || !isFinal(p[n]) {
		return 0
	}
	return n + 1
}

// finishSequence returns the control sequence that is held.
func (p *Parser) finishSequence() *Token {
	t := p.releaseSequence(Unknown)
	if t.Kind == TooLong {
		return t
	}
	return p.identifySequence(t)
}

// identifySequence fills in an [Unknown] token whose Raw is a whole control sequence.
func (p *Parser) identifySequence(t *Token) *Token {
	marker, numbers, final := splitSequence(t.Raw)
	rows := p.table.sequences[t.Raw[len(t.Raw)-1]]
	for i := range rows {
		row := &rows[i]
		if !row.matches(marker, numbers, final) {
			continue
		}
		t.Kind, t.Index, t.Command = Known, row.index, p.table.Commands[row.index]
		if !row.fixed {
			p.numbers, t.cause = t.Command.readNumbers(p.numbers[:0], numbers)
			t.numbers = p.numbers
		}
		if t.cause != "" {
			t.Kind = OutOfRange
		}
		break
	}
	return t
}

// releaseSequence returns the held bytes as a token and resets the parser.
func (p *Parser) releaseSequence(kind Kind) *Token {
	t := &p.detailed
	*t = Token{Kind: kind, Raw: p.held}
	if p.overflow && kind != Unfinished {
		t.Kind, t.cause = TooLong, fmt.Sprintf("longer than %d bytes", MaxCommand)
	}
	p.held, p.node, p.overflow = p.held[:0], 0, false
	return t
}
