package config

import (
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// node is a TOML value with its place, which the library's decoder does not keep.
type node struct {
	key      string
	line     int
	kind     unstable.Kind // Table and Array also stand for their other spellings
	text     string
	children []*node
	byKey    map[string]*node // of a table
	// faulty says that the value has been refused, so that nothing more is said of it.
	faulty bool
}

// find returns a table's entry by its key in any letter case, or nil.
func (n *node) find(key string) *node {
	for _, child := range n.children {
		if strings.EqualFold(child.key, key) {
			return child
		}
	}
	return nil
}

// lineOf returns the line of a key or, without it, of the table.
func (n *node) lineOf(key string) int {
	if child := n.find(key); child != nil {
		return child.line
	}
	return n.line
}

// refused reports whether one of the keys has a fault already.
func (n *node) refused(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		child := n.find(key)
		return child != nil && child.faulty
	})
}

// entry returns a table's entry, which is a new table if there was none.
func (n *node) entry(key string, line int) *node {
	if n.byKey == nil {
		n.byKey = map[string]*node{}
	}
	if n.byKey[key] == nil {
		n.byKey[key] = &node{key: key, line: line, kind: unstable.Table}
		n.children = append(n.children, n.byKey[key])
	}
	return n.byKey[key]
}

type treeBuilder struct {
	lineEnds []uint32
	patched  map[int]bool
}

// buildTree takes valid TOML, and the lines whose values are placeholders.
func buildTree(text []byte, patched map[int]bool) *node {
	b := treeBuilder{patched: patched}
	for offset, c := range text {
		if c == '\n' {
			b.lineEnds = append(b.lineEnds, uint32(offset))
		}
	}
	root := &node{line: 1, kind: unstable.Table}
	var parser unstable.Parser
	parser.Reset(text)
	for table := root; parser.NextExpression(); {
		switch e := parser.Expression(); e.Kind {
		case unstable.Table:
			table, _ = b.descend(root, e.Key())
		case unstable.ArrayTable:
			array, line := b.descend(root, e.Key())
			table = &node{key: array.key, line: line, kind: unstable.Table}
			array.kind, array.children = unstable.Array, append(array.children, table)
		default:
			b.assign(table, e)
		}
	}
	return root
}

// lineAt does without Parser.Shape, which counts from the top each time.
func (b treeBuilder) lineAt(r unstable.Range) int {
	before, _ := slices.BinarySearch(b.lineEnds, r.Offset)
	return before + 1
}

// descend follows a dotted key, and also returns its line.
func (b treeBuilder) descend(n *node, key unstable.Iterator) (_ *node, line int) {
	for key.Next() {
		if n.kind == unstable.Array && len(n.children) > 0 {
			n = n.children[len(n.children)-1]
		}
		line = b.lineAt(key.Node().Raw)
		n = n.entry(string(key.Node().Data), line)
	}
	return n, line
}

func (b treeBuilder) assign(table *node, pair *unstable.Node) {
	n, line := b.descend(table, pair.Key())
	n.faulty = b.patched[line]
	b.setValue(n, pair.Value())
}

func (b treeBuilder) setValue(n *node, value *unstable.Node) {
	switch n.kind = value.Kind; value.Kind {
	case unstable.InlineTable:
		n.kind = unstable.Table
		for pairs := value.Children(); pairs.Next(); {
			b.assign(n, pairs.Node())
		}
	case unstable.Array:
		for items := value.Children(); items.Next(); {
			item := &node{key: n.key, line: max(n.line, b.lineAt(items.Node().Raw))}
			b.setValue(item, items.Node())
			n.children = append(n.children, item)
		}
	default:
		n.text = string(value.Data)
	}
}
