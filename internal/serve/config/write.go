package config

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// This file spells nodes as TOML. The library's encoder cannot write a part of a table, or choose
// the quotes that keep byte notation readable.

var bareKey = lazy.Regexp(`^[A-Za-z0-9_-]+$`)

// spellKey returns a dotted key.
func spellKey(path []string) string {
	parts := slices.Clone(path)
	for i, part := range parts {
		if !bareKey().MatchString(part) {
			parts[i] = basicString(part)
		}
	}
	return strings.Join(parts, ".")
}

// spellPair returns KEY = VALUE, with a table written inline.
func spellPair(path []string, n *node) string { return spellKey(path) + " = " + spellValue(n) }

func spellValue(n *node) string {
	switch n.kind {
	case kindString:
		return spellString(n.text)
	case kindTable:
		pairs := make([]string, len(n.children))
		for i, child := range n.children {
			pairs[i] = spellPair([]string{child.key}, child)
		}
		return "{ " + strings.Join(pairs, ", ") + " }"
	}
	return n.text
}

// spellString prefers the forms of string that need no escapes.
func spellString(text string) string {
	isLayout := func(r rune) bool { return r == '\n' || r == '\t' }
	hasOther := strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) && !isLayout(r) })
	switch {
	case hasOther || !norm.NFC.IsNormalString("\n"+text):
	case strings.Contains(text, "\n") && !strings.Contains(text+"'", "'''"):
		return "'''\n" + text + "'''"
	case strings.ContainsAny(text, `"\`) && !strings.ContainsAny(text, "'\n\t"):
		return "'" + text + "'"
	}
	return basicString(text)
}

// basicString returns text in double quotes. [Load] composes accents with their letters, so text
// that this would change is written with escapes.
func basicString(text string) string {
	composed := norm.NFC.IsNormalString(text)
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n':
			b.WriteString(`\n`)
		case unicode.IsPrint(r) && (composed || r < unicode.MaxASCII):
			b.WriteRune(r)
		case r <= 0xFFFF:
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			fmt.Fprintf(&b, `\U%08X`, r)
		}
	}
	return `"` + b.String() + `"`
}

// spellSections returns a table under the headers that its origin and those of its children ask
// for. Each header has a blank line before it, and the last line has no end.
func spellSections(path []string, n *node) string {
	var text, below string
	switch n.origin {
	case byArrayHeader:
		text = "\n\n[[" + spellKey(path) + "]]"
	case byHeader:
		text = "\n\n[" + spellKey(path) + "]"
	}
	for _, child := range n.children {
		if child.origin == byValue {
			text += "\n" + spellPair([]string{child.key}, child)
		} else {
			below += spellSections(append(slices.Clip(path), child.key), child)
		}
	}
	return text + below
}
