package wire

import "fmt"

// MaxCommand is how many bytes of one command a parser keeps. A longer command comes out as
// [TooLong]. The parser first skips to its end if its length is known, and otherwise stops at this
// limit.
const MaxCommand = 4096

// Parser cuts a stream into tokens by a table. It returns the same tokens however
// the stream is split into calls, except that a run of text may be cut in two.
type Parser struct {
	table *Table
	token Token

	// The state of the pending command, if there is one.
	held     []byte
	node     edge // negative once the prefix is complete
	need     int  // bytes to take before asking again whether it is complete
	overflow bool // bytes beyond MaxCommand were dropped

	// Sequences and packets use a token of their own, so that the usual path need
	// not reset the fields that only they set.
	detailed Token
	numbers  []int  // backs detailed.numbers
	packet   []byte // backs detailed.Raw
	damaged  int    // how many of the next bytes belong to a packet that was reported as Damaged
}

// NewParser returns a parser at the start of a stream.
func NewParser(t *Table) *Parser { return &Parser{table: t} }

// Pending reports whether the parser is inside a command.
func (p *Parser) Pending() bool { return len(p.held) > 0 }

// Incomplete reports whether the parser is inside a command that lacks more than an optional
// parameter.
func (p *Parser) Incomplete() bool {
	return len(p.held) > p.damaged && (p.node >= 0 || !p.awaitsOptional())
}

// Waiting says what the pending command still lacks, as in `move (ESC "I") waits for its parameter
// row`.
func (p *Parser) Waiting() string {
	start := shortNotation(p.held)
	switch {
	case p.inPacket():
		return start + " waits for the rest of a packet"
	case p.node >= 0:
		return start + " waits for the rest of a command"
	}
	c := p.table.Commands[^p.node]
	awaited := fmt.Sprintf("%d more of its bytes, at least", p.need)
	given := len(p.held) - len(c.Prefix)
	switch {
	case given < len(c.Params):
		awaited = "its parameter " + c.Params[given].Name
	case c.Payload.End != "":
		awaited = "its closing " + Notation([]byte(c.Payload.End))
	}
	return fmt.Sprintf("%s (%s) waits for %s", c.Name, start, awaited)
}

// Next reads one token from in, which must not be empty, and returns how many
// bytes it took. Call it again with the rest. The token is nil if the bytes taken
// end inside a command. A token may take no byte, such as a command that ends
// without its optional parameter.
//
// If the parser is still pending after a token, either the token is Embedded and
// is in[0], or the next token begins directly after it in the stream.
func (p *Parser) Next(in []byte) (*Token, int) {
	if p.Pending() {
		return p.resume(in)
	}
	root := &p.table.prefixes[0]
	node := root[in[0]]
	if node == edgeText {
		n := 1
		if p.table.asciiIsText {
			n = max(printableRun(in), 1)
		}
		for n < len(in) && root[in[n]] == edgeText {
			n++
		}
		return p.plain(Text, in[:n]), n
	}
	// A command of fixed length that is complete in this input is returned without a copy.
	n := 1
	for ; node > 0 && n < len(in); n++ {
		node = p.table.prefixes[node][in[n]]
	}
	if node < 0 {
		c := p.table.Commands[^node]
		if end := n + len(c.Params); c.Payload == nil && end <= len(in) && c.firstInvalid(in[n:end]) < 0 {
			return p.command(Known, node, in[:end]), end
		}
	} else if p.table.ANSI {
		// A control sequence that is complete in this input needs no copy either.
		if end := sequenceLength(in); end > 0 {
			p.detailed = Token{Kind: Unknown, Raw: in[:end]}
			return p.identifySequence(&p.detailed), end
		}
	}
	return p.resume(in)
}

// Flush ends the pending command, as after a timeout, and returns it:
// [Known] if it only lacks an optional parameter, else [Unfinished]. It returns
// nil between commands. An unfinished packet may contain whole ones, so with a
// [Frame] call Flush until the parser is not pending.
func (p *Parser) Flush() *Token {
	switch {
	case !p.Pending():
		return nil
	case p.inPacket():
		return p.flushPacket()
	case p.node < 0 && p.awaitsOptional():
		return p.finish()
	}
	return p.release(Unfinished)
}

func (p *Parser) inPacket() bool { return p.node > 0 && p.node == p.table.packetNode }

// resume is the slow path of Next. It copies the command's bytes as they arrive.
func (p *Parser) resume(in []byte) (*Token, int) {
	n := 0
	for p.node >= 0 {
		if n == len(in) {
			return nil, n
		}
		next := p.table.prefixes[p.node][in[n]]
		if next == edgeUnknown {
			return p.leaveTrie(in, n)
		}
		p.held, p.node = append(p.held, in[n]), next
		n++
	}
	c := p.table.Commands[^p.node]
	for p.need > 0 || p.wantMore(c) {
		if n == len(in) {
			return nil, n
		}
		if p.awaitsOptional() && !c.Params[len(c.Params)-1].Valid.Has(in[n]) {
			break
		}
		take := min(p.need, len(in)-n)
		keep := min(take, MaxCommand-len(p.held))
		p.held = append(p.held, in[n:n+keep]...)
		p.overflow = p.overflow || keep < take
		p.need -= take
		n += take
	}
	return p.finish(), n
}

// leaveTrie continues at in[n], which no prefix of the table matches.
func (p *Parser) leaveTrie(in []byte, n int) (*Token, int) {
	f := p.table.Frame
	switch {
	case p.inPacket() || f != nil && f.Start == "" && !p.Pending():
		return p.readPacket(in, n)
	case p.table.ANSI && p.Pending() && p.held[0] == ESC:
		return p.readSequence(in, n)
	case f != nil && f.Start != "" && f.Start[0] == in[n]:
		return p.release(Unknown), n // the byte may begin a packet, so it is not taken
	}
	p.held = append(p.held, in[n])
	return p.release(Unknown), n + 1
}

// wantMore sets how many bytes to take next, and reports whether there are any.
func (p *Parser) wantMore(c *Command) bool {
	args := p.held[len(c.Prefix):]
	switch {
	case len(args) < len(c.Params):
		p.need = 1
	case c.Payload != nil && !p.overflow:
		p.need = c.Payload.More(args)
	}
	return p.need > 0
}

func (p *Parser) awaitsOptional() bool {
	c := p.table.Commands[^p.node]
	last := len(c.Params) - 1
	return last >= 0 && c.Params[last].Optional && len(p.held)-len(c.Prefix) == last
}

func (p *Parser) finish() *Token {
	c := p.table.Commands[^p.node]
	switch {
	case p.overflow:
		return p.release(TooLong)
	case c.firstInvalid(p.held[len(c.Prefix):]) >= 0:
		return p.release(OutOfRange)
	}
	return p.release(Known)
}

// release returns the held bytes as a token and resets the parser.
func (p *Parser) release(kind Kind) *Token {
	raw, node := p.held, p.node
	p.held, p.node, p.need, p.overflow = p.held[:0], 0, 0, false
	if node >= 0 {
		return p.plain(kind, raw)
	}
	return p.command(kind, node, raw)
}

func (p *Parser) plain(kind Kind, raw []byte) *Token {
	t := &p.token
	t.Kind, t.Command, t.Raw, t.Args = kind, nil, raw, nil
	return t
}

func (p *Parser) command(kind Kind, node edge, raw []byte) *Token {
	t, c := &p.token, p.table.Commands[^node]
	t.Kind, t.Index, t.Command, t.Raw, t.Args = kind, int(^node), c, raw, raw[len(c.Prefix):]
	return t
}
