package wire

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Table is a protocol: its commands, and the bytes that are text. Pass it to
// [NewTable] before use.
type Table struct {
	Name     string
	Commands []*Command
	Text     ByteSet       // the characters to show; a byte that begins a command is never text
	TextTime time.Duration // how long the hardware takes to show one character

	// ANSI reads what follows an ESC as a VT100 does. An unknown sequence is skipped up
	// to its final byte. ESC, CAN and SUB cancel a sequence. Any other control character
	// is executed at once and the sequence goes on, except among a command's Params and
	// Payload. NewTable sets ANSI if a command has Numbers.
	ANSI bool
	// Frame is the layout of the commands that have a Type.
	Frame *Frame

	prefixes    []prefixNode // a trie; the first node is its root
	asciiIsText bool         // no printable character begins a command

	// These nodes have no edges, so the parser leaves the trie there, and tables
	// without sequences or packets pay nothing for them. They are 0 if unused.
	sequenceNode edge // inside a control sequence
	skipNode     edge // inside an unknown escape sequence
	packetNode   edge // inside a packet

	sequences *[DEL][]sequenceRow // by final byte
	packets   map[byte]int        // the index in Commands, by type
}

// prefixNode has an edge for each byte that may come next.
type prefixNode [256]edge

// edge is the index of a deeper node if positive, and the command ^edge if negative.
type edge int16

const (
	edgeUnknown edge = 0
	edgeText    edge = 1<<15 - 1
)

// NewTable prepares t for parsing, and ties each command that has a Type to the
// table's frame. It panics if a row is malformed or hides another.
func NewTable(t Table) *Table {
	t.prefixes = make([]prefixNode, 1)
	t.sequenceNode, t.skipNode, t.packetNode = 0, 0, 0 // t may be a copy of a prepared table
	t.ANSI = t.ANSI || slices.ContainsFunc(t.Commands, (*Command).hasNumbers)
	if t.ANSI {
		t.sequences, t.sequenceNode, t.skipNode = new([DEL][]sequenceRow), t.newNode(), t.newNode()
		t.link(&Command{Name: "CSI", Prefix: CSI}, t.sequenceNode)
	}
	if t.Frame != nil {
		t.addFrame()
	}
	for i, c := range t.Commands {
		switch {
		case c.Type != "":
			t.addPacket(i, c)
		case c.hasNumbers() || t.ANSI && strings.HasPrefix(c.Prefix, CSI):
			t.addSequence(i, c)
		default:
			t.link(c, ^edge(i))
		}
	}
	for b, e := range t.prefixes[0] {
		if e == edgeUnknown && t.Text.Has(byte(b)) {
			t.prefixes[0][b] = edgeText
		}
	}
	t.asciiIsText = true
	for b := byte(' '); IsPrintable(b); b++ {
		t.asciiIsText = t.asciiIsText && t.IsText(b)
	}
	return &t
}

// IsText reports whether b, outside a command, is a character to show.
func (t *Table) IsText(b byte) bool { return t.prefixes[0][b] == edgeText }

// link adds the command's prefix to the trie, with target as its last edge.
func (t *Table) link(c *Command, target edge) {
	var node edge
	for i := range len(c.Prefix) {
		b, last := c.Prefix[i], i == len(c.Prefix)-1
		next := t.prefixes[node][b]
		switch {
		case next < 0 || next != edgeUnknown && (last || next == t.sequenceNode || next == t.packetNode):
			panic(fmt.Sprintf("wire: table %s: the prefix of %q clashes with another", t.Name, c.Name))
		case last:
			next = target
		case next == edgeUnknown:
			next = t.newNode()
		}
		t.prefixes[node][b] = next
		node = next
	}
}

func (t *Table) newNode() edge {
	t.prefixes = append(t.prefixes, prefixNode{})
	return edge(len(t.prefixes) - 1)
}

// refuse panics for a row that is malformed.
func (t *Table) refuse(c *Command, why string) {
	panic(fmt.Sprintf("wire: table %s: %q %s", t.Name, c.Name, why))
}
