package config

import (
	"slices"
	"strconv"
	"strings"
)

// valueKind is the type of a TOML value, however it is written.
type valueKind int

const (
	kindOther valueKind = iota // a date or a time, which no key takes
	kindTable
	kindList
	kindString
	kindBool
	kindInteger
	kindFloat
)

// node is a TOML value with its line number, so that a fault can be reported where it is.
type node struct {
	key      string
	line     int
	kind     valueKind
	text     string
	children []*node
	origin   origin
	// start and end are the positions in the text of a pair or a header, and valueStart is that of a
	// pair's value. They are 0 for a table that has neither.
	start, valueStart, end int
	// byKey indexes a table's entries by their exact keys. byFold ignores letter case, and
	// holds the first of the entries that differ only in case.
	byKey, byFold map[string]*node
	// faulty says that a fault has been reported for the value, so follow-up faults are left out.
	faulty bool
}

// find returns a table's entry by its key in any letter case, or nil.
func (n *node) find(key string) *node { return n.byFold[fold(key)] }

// findNumber returns the entry whose key is another spelling of a number, or nil.
func (n *node) findNumber(number string) *node {
	for _, child := range n.children {
		value, err := strconv.Atoi(child.key)
		if err == nil && strconv.Itoa(value) == number {
			return child
		}
	}
	return nil
}

// lineOf returns the line of a key or, if the key is absent, of the table.
func (n *node) lineOf(key string) int {
	if child := n.find(key); child != nil {
		return child.line
	}
	return n.line
}

// hasFault reports whether a fault has been reported for one of the keys.
func (n *node) hasFault(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		child := n.find(key)
		return child != nil && child.faulty
	})
}

// fold maps all letter cases of a text to one spelling. Going through upper case also
// merges the two lower-case forms of the Greek sigma.
func fold(key string) string { return strings.ToLower(strings.ToUpper(key)) }

// add gives a table a new entry.
func (n *node) add(key string, line int, made origin) *node {
	if n.byKey == nil {
		n.byKey, n.byFold = map[string]*node{}, map[string]*node{}
	}
	child := &node{key: key, line: line, kind: kindTable, origin: made}
	n.byKey[key], n.children = child, append(n.children, child)
	if folded := fold(key); n.byFold[folded] == nil {
		n.byFold[folded] = child
	}
	return child
}

func (n *node) addValue(key string, kind valueKind, text string) {
	child := n.add(key, 0, byValue)
	child.kind, child.text = kind, text
}

// addText adds a string, unless it is empty.
func (n *node) addText(key, text string) {
	if text != "" {
		n.addValue(key, kindString, text)
	}
}

func (n *node) addTexts(texts map[string]string) {
	for _, key := range sortedKeys(texts) {
		n.addText(key, texts[key])
	}
}

// addFlag adds a boolean, unless it is false.
func (n *node) addFlag(key string, value bool) {
	if value {
		n.addValue(key, kindBool, "true")
	}
}

// addTable adds the table that fill makes, unless it is empty.
func (n *node) addTable(key string, made origin, fill func(*node)) {
	table := node{key: key, kind: kindTable, origin: made}
	fill(&table)
	if len(table.children) > 0 {
		*n.add(key, 0, made) = table
	}
}
