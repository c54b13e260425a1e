package wire

import (
	"fmt"
	"time"
)

// Table is a protocol: its commands, and the bytes that are text.
type Table struct {
	Name     string
	Commands []*Command
	Text     ByteSet       // a byte that begins a command is never text
	TextTime time.Duration // how long the hardware takes to show one character

	prefixes    []prefixNode // a trie; the first node is its root
	asciiIsText bool         // no printable character begins a command
}

// prefixNode says what each next byte leads to.
type prefixNode [256]edge

// edge is a deeper node if positive, and the command ^edge if negative.
type edge int16

const (
	edgeUnknown edge = 0
	edgeText    edge = 1<<15 - 1
)

// NewTable prepares t for parsing. It panics if one prefix hides another.
func NewTable(t Table) *Table {
	t.prefixes = make([]prefixNode, 1)
	for i, c := range t.Commands {
		t.add(i, c)
	}
	for b, e := range t.prefixes[0] {
		if e == edgeUnknown && t.Text.Has(byte(b)) {
			t.prefixes[0][b] = edgeText
		}
	}
	t.asciiIsText = true
	for b := byte(' '); printable(b); b++ {
		t.asciiIsText = t.asciiIsText && t.IsText(b)
	}
	return &t
}

// IsText reports whether b, outside a command, is a character to show.
func (t *Table) IsText(b byte) bool { return t.prefixes[0][b] == edgeText }

func (t *Table) add(index int, c *Command) {
	var node edge
	for i := range len(c.Prefix) {
		b, last := c.Prefix[i], i == len(c.Prefix)-1
		next := t.prefixes[node][b]
		switch {
		case next < 0 || last && next != edgeUnknown:
			panic(fmt.Sprintf("wire: table %s: the prefix of %q clashes with another", t.Name, c.Name))
		case last:
			next = ^edge(index)
		case next == edgeUnknown:
			next = edge(len(t.prefixes))
			t.prefixes = append(t.prefixes, prefixNode{})
		}
		t.prefixes[node][b] = next
		node = next
	}
}
