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
	origin   origin
	// A table has its entries by their keys, and the first of each by its folded key.
	byKey, byFold map[string]*node
	// faulty says that the value has been refused, so that nothing more is said of it.
	faulty bool
}

// find returns a table's entry by its key in any letter case, or nil.
func (n *node) find(key string) *node { return n.byFold[fold(key)] }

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

// fold gives one spelling to all letter cases of a key.
func fold(key string) string { return strings.ToLower(strings.ToUpper(key)) }

// add gives a table a new entry.
func (n *node) add(key string, line int, made origin) *node {
	if n.byKey == nil {
		n.byKey, n.byFold = map[string]*node{}, map[string]*node{}
	}
	child := &node{key: key, line: line, kind: unstable.Table, origin: made}
	n.byKey[key], n.children = child, append(n.children, child)
	if folded := fold(key); n.byFold[folded] == nil {
		n.byFold[folded] = child
	}
	return child
}
