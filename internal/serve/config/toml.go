package config

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// This is the only file that uses go-toml's unstable package, whose API may change in any
// release. The stable decoder keeps no line numbers and stops at the first error.

// kinds maps the parser's kinds of value to ours. Dates and times become kindOther.
var kinds = map[unstable.Kind]valueKind{
	unstable.InlineTable: kindTable, unstable.Array: kindList, unstable.String: kindString,
	unstable.Bool: kindBool, unstable.Integer: kindInteger, unstable.Float: kindFloat,
}

// origin is the syntax that defined a key. It decides what TOML lets a later line add to the key.
type origin int

const (
	byValue       origin = iota // a = 1, or an inline table or list
	byDottedKey                 // the a of a.b = 1
	byLongerName                // the a of [a.b]
	byHeader                    // [a]
	byArrayHeader               // [[a]]
)

// treeBuilder turns the parser's expressions into nodes. It checks for duplicate keys
// itself, because the library's check takes time quadratic in the number of keys.
type treeBuilder struct {
	text     []byte
	lineEnds []uint32
	patched  map[int]bool
}

// buildTree parses text, in which the patched lines have placeholders for values. It
// stops at the first fault, and leaves that fault's Path empty.
func buildTree(text []byte, patched map[int]bool) (*node, *Fault) {
	b := treeBuilder{text: text, patched: patched}
	for offset, c := range text {
		if c == '\n' {
			b.lineEnds = append(b.lineEnds, uint32(offset))
		}
	}
	root := &node{line: 1, kind: kindTable}
	var parser unstable.Parser
	parser.Reset(text)
	for table := root; parser.NextExpression(); {
		var fault *Fault
		e := parser.Expression()
		if e.Kind == unstable.KeyValue {
			fault = b.assign(table, e)
		} else {
			table, fault = b.openTable(root, e)
			if fault == nil {
				b.locateHeader(table, e)
			}
		}
		if fault != nil {
			return nil, fault
		}
	}
	if parser.Error() == nil {
		return root, nil
	}
	line := len(b.lineEnds) + 1
	if syntax, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok && len(syntax.Highlight) > 0 {
		line = b.lineAt(parser.Range(syntax.Highlight))
	}
	return nil, faultAt(line, "%v", parser.Error())
}

func faultAt(line int, format string, args ...any) *Fault {
	return &Fault{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// lineAt returns the line number of a range. Parser.Shape would scan from the top for each key.
func (b treeBuilder) lineAt(r unstable.Range) int {
	before, _ := slices.BinarySearch(b.lineEnds, r.Offset)
	return before + 1
}

// descend follows all but the last part of a dotted key, and returns that part and its line.
// Tables that are missing on the way are created with the origin made.
func (b treeBuilder) descend(n *node, key unstable.Iterator, made origin) (_ *node, name string, line int, _ *Fault) {
	for key.Next() {
		name, line = string(key.Node().Data), b.lineAt(key.Node().Raw)
		if key.IsLast() {
			break
		}
		next := n.byKey[name]
		switch {
		case next == nil:
			n = n.add(name, line, made)
		case made == byDottedKey && next.origin != byDottedKey:
			return nil, "", 0, faultAt(line, "key %s is already defined", name)
		case next.origin == byValue:
			return nil, "", 0, faultAt(line, "key %s already exists as a value", name)
		case next.origin == byArrayHeader:
			n = next.children[len(next.children)-1]
		default:
			n = next
		}
	}
	return n, name, line, nil
}

// openTable returns the table that a [header] or a [[header]] begins.
func (b treeBuilder) openTable(root *node, header *unstable.Node) (*node, *Fault) {
	parent, name, line, fault := b.descend(root, header.Key(), byLongerName)
	if fault != nil {
		return nil, fault
	}
	n, inArray := parent.byKey[name], header.Kind == unstable.ArrayTable
	switch {
	case n == nil && inArray:
		n = parent.add(name, line, byArrayHeader)
	case n == nil:
		return parent.add(name, line, byHeader), nil
	case n.origin == byValue:
		return nil, faultAt(line, "key %s already exists as a value", name)
	case inArray && n.origin != byArrayHeader:
		return nil, faultAt(line, "key %s already exists as a table, but should be an array table", name)
	case inArray:
	case n.origin == byLongerName:
		n.origin = byHeader
		return n, nil
	case n.origin == byArrayHeader:
		return nil, faultAt(line, "table %s already exists as an array of tables", name)
	default:
		return nil, faultAt(line, "table %s already exists", name)
	}
	table := &node{key: name, line: line, kind: kindTable, origin: byHeader}
	n.kind, n.children = kindList, append(n.children, table)
	return table, nil
}

// keyRange returns the positions of the dotted key of a pair or a header.
func keyRange(expression *unstable.Node) (start, end int) {
	for parts := expression.Key(); parts.Next(); {
		raw := parts.Node().Raw
		if end == 0 {
			start = int(raw.Offset)
		}
		end = int(raw.Offset + raw.Length)
	}
	return start, end
}

// locateHeader gives a table the positions of its header, including the brackets.
func (b treeBuilder) locateHeader(table *node, header *unstable.Node) {
	start, end := keyRange(header)
	table.start = len(bytes.TrimRight(bytes.TrimRight(b.text[:start], " \t"), "["))
	table.end = len(b.text) - len(bytes.TrimLeft(bytes.TrimLeft(b.text[end:], " \t"), "]"))
}

func (b treeBuilder) assign(table *node, pair *unstable.Node) *Fault {
	parent, name, line, fault := b.descend(table, pair.Key(), byDottedKey)
	if fault != nil {
		return fault
	}
	if parent.byKey[name] != nil {
		return faultAt(line, "key %s is already defined", name)
	}
	n := parent.add(name, line, byValue)
	n.faulty = b.patched[line]
	_, keyEnd := keyRange(pair)
	n.start, n.end = int(pair.Raw.Offset), int(pair.Raw.Offset+pair.Raw.Length)
	n.valueStart = n.end - len(bytes.TrimLeft(b.text[keyEnd:n.end], "= \t"))
	return b.setValue(n, pair.Value())
}

func (b treeBuilder) setValue(n *node, value *unstable.Node) (fault *Fault) {
	n.kind = kinds[value.Kind]
	switch value.Kind {
	case unstable.InlineTable:
		for pairs := value.Children(); fault == nil && pairs.Next(); {
			fault = b.assign(n, pairs.Node())
		}
	case unstable.Array:
		for items := value.Children(); fault == nil && items.Next(); {
			item := &node{key: n.key, line: max(n.line, b.lineAt(items.Node().Raw))}
			item.valueStart = int(items.Node().Raw.Offset)
			fault = b.setValue(item, items.Node())
			n.children = append(n.children, item)
		}
	case unstable.String, unstable.Bool:
		n.text = string(value.Data)
	default:
		n.text = string(value.Data)
		number, err := strconv.Atoi(n.text)
		if err == nil && strconv.Itoa(number) == n.text {
			return nil // A plain decimal is valid, and much faster to check here.
		}
		// The parser only finds the end of a number or a date, so let the decoder validate it.
		if err := toml.Unmarshal([]byte("v = "+n.text), new(map[string]any)); err != nil {
			fault = faultAt(n.line, "%s", strings.TrimPrefix(err.Error(), "toml: "))
		}
	}
	return fault
}
