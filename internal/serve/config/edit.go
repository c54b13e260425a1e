package config

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// change gives the key at path a value, or removes it if value is nil.
type change struct {
	path  []string
	value *node
}

// changesBetween returns what turns one table into another. Removals come first.
func changesBetween(path []string, from, to *node) (changes []change) {
	at := func(n *node) []string { return append(slices.Clip(path), n.key) }
	for _, old := range from.children {
		next := to.byKey[old.key]
		switch {
		case next != nil && (next.kind == kindTable) == (old.kind == kindTable):
		case old.kind == kindTable && next == nil:
			changes = append(changes, changesBetween(at(old), old, &node{})...)
		default:
			changes = append(changes, change{at(old), nil})
		}
	}
	for _, next := range to.children {
		old := from.byKey[next.key]
		switch {
		case next.kind == kindTable && old != nil && old.kind == kindTable:
			changes = append(changes, changesBetween(at(next), old, next)...)
		case next.kind == kindTable || old == nil || old.kind != next.kind || old.text != next.text:
			changes = append(changes, change{at(next), next})
		}
	}
	return changes
}

// editor changes one panel in the text of a file, and leaves every other byte as it is. It parses
// the text again after each edit, so that positions are never out of date.
type editor struct {
	text    string
	lineEnd string
	index   int    // of the panel in the text
	panel   *node  // in the present text
	header  string // the word "panel", in the file's letter case
	fault   *Fault // set if an edit has made the text invalid, which ends all editing
}

func (e *editor) parse() {
	root, fault := buildTree([]byte(e.text), nil)
	e.fault = fault
	if fault == nil {
		list := root.find("panel")
		e.header, e.panel = list.key, list.children[e.index]
	}
}

// replace puts text, whose lines end with LF, in place of the bytes from start up to end.
func (e *editor) replace(start, end int, text string) {
	e.text = e.text[:start] + strings.ReplaceAll(text, "\n", e.lineEnd) + e.text[end:]
	e.parse()
}

// follow returns the panel, and the nodes on the path as far as they exist.
func (e *editor) follow(path []string) []*node {
	nodes := []*node{e.panel}
	for depth, key := range path {
		table := nodes[depth]
		next := table.byKey[key]
		isLegend := depth == 1 && fold(path[0]) == "keys" // The keys that show "a" and "A" are not the same.
		if next == nil && !isLegend {
			next = table.find(key)
		}
		if next == nil && depth == 1 && fold(path[0]) == "messages" { // The file may have 07 for 7.
			next = table.findNumber(key)
		}
		if next == nil {
			break
		}
		nodes = append(nodes, next)
	}
	return nodes
}

// set gives the key at path a value. A table is merged with one that is there.
func (e *editor) set(path []string, value *node) {
	if e.fault != nil {
		return
	}
	nodes := e.follow(path)
	switch old := nodes[len(nodes)-1]; {
	case len(nodes) <= len(path):
		e.insert(nodes, path[len(nodes)-1:], value)
	case value.kind != kindTable:
		e.replace(old.valueStart, old.end, spellValue(value))
	default:
		for _, child := range value.children {
			e.set(append(slices.Clip(path), child.key), child)
		}
	}
}

// insert adds a value below the last of tables, which lacks the first key of rest. It follows the
// style in which the file has written those tables.
func (e *editor) insert(tables []*node, rest []string, value *node) {
	last, path := tables[len(tables)-1], []string{e.header}
	owner := 0 // the table whose header or braces the new pair goes under
	for i, table := range tables[1:] {
		path = append(path, table.key)
		if table.origin != byDottedKey {
			owner = i + 1
		}
	}
	key := slices.Concat(path[owner+1:], rest)
	isInline := func(n *node) bool { return n.origin == byValue }
	hasInlineTables := last != e.panel && slices.ContainsFunc(last.children, func(n *node) bool {
		return n.kind == kindTable && isInline(n)
	})
	switch at := last.endOfPairs(); {
	case isInline(tables[owner]) && len(last.children) == 0:
		at = last.valueStart + len("{")
		e.replace(at, len(e.text)-len(strings.TrimLeft(e.text[at:], " ")), " "+spellPair(key, value)+" ")
	case isInline(tables[owner]):
		e.replace(at, at, ", "+spellPair(key, value))
	case value.origin != byValue && last.origin != byDottedKey && !hasInlineTables:
		at = e.endOfLine(last.endOfAll())
		e.replace(at, at, spellSections(slices.Concat(path, rest), value))
	default:
		at = e.endOfLine(at)
		e.replace(at, at, "\n"+e.indentOf(last.endOfPairs())+spellPair(key, value))
	}
}

// remove deletes the key at path, with all below it.
func (e *editor) remove(path []string) {
	for e.fault == nil {
		nodes := e.follow(path)
		if len(nodes) <= len(path) {
			return
		}
		for n := nodes[len(nodes)-1]; len(n.children) > 0; n = n.children[0] {
			nodes = append(nodes, n.children[0])
		}
		e.cut(nodes)
	}
}

// removeEmpty deletes the tables on the way to path that have nothing left in them, not even a comment.
func (e *editor) removeEmpty(path []string) {
	for depth := len(path) - 1; depth > 0 && e.fault == nil; depth-- {
		nodes := e.follow(path[:depth])
		n := nodes[len(nodes)-1]
		isEmpty := len(nodes) > depth && n.kind == kindTable && len(n.children) == 0
		if isEmpty && (n.origin != byValue || !strings.Contains(e.text[n.valueStart:n.end], "#")) {
			e.cut(nodes)
		}
	}
}

// toComma matches up to a comma that only blanks and comments precede.
var toComma = lazy.Regexp(`^(\s|#.*\n)*,`)

// cut deletes the pair or the header of the last of nodes. A comment on its line stays.
func (e *editor) cut(nodes []*node) {
	n, parents := nodes[len(nodes)-1], nodes[:len(nodes)-1]
	start, end := n.start, n.end
	before, after := strings.TrimRight(e.text[:start], " \t"), strings.TrimLeft(e.text[end:], " \t")
	if slices.ContainsFunc(parents, func(parent *node) bool { return parent.origin == byValue }) {
		// In an inline table the comma goes too. It may stand after a comment or on a later line.
		if gap := toComma().FindString(after); gap != "" {
			after = strings.TrimSuffix(gap, ",") + strings.TrimLeft(after[len(gap):], " \t")
		} else if strings.HasSuffix(before, ",") {
			e.replace(len(before)-len(","), end, "")
			return
		}
	}
	rest := strings.TrimPrefix(strings.TrimPrefix(after, "\r"), "\n")
	if strings.HasSuffix(before, "\n") && (rest != after || after == "") { // Nothing else is on the line.
		start, after = len(before), rest
		if n.origin == byHeader && strings.HasSuffix(before, "\n"+e.lineEnd) {
			start -= len(e.lineEnd)
		}
	}
	e.text = e.text[:start] + after
	e.parse()
}

// endOfLine returns the position before the end of the line that holds at.
func (e *editor) endOfLine(at int) int {
	length := strings.IndexAny(e.text[at:], "\r\n")
	if length < 0 {
		return len(e.text)
	}
	return at + length
}

// indentOf returns the blanks that begin the line that holds at.
func (e *editor) indentOf(at int) string {
	line := e.text[strings.LastIndexByte(e.text[:at], '\n')+1 : at]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// endOfPairs returns the end of a table's last pair, or else of its header.
func (n *node) endOfPairs() (end int) {
	if n.origin != byValue {
		end = n.end
	}
	for _, child := range n.children {
		switch child.origin {
		case byValue:
			end = max(end, child.end)
		case byDottedKey:
			end = max(end, child.endOfPairs())
		}
	}
	return end
}

// endOfAll returns the end of the last thing in a table, including the tables below it.
func (n *node) endOfAll() int {
	end := n.end
	for _, child := range n.children {
		end = max(end, child.endOfAll())
	}
	return end
}
