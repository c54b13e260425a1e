package qdata

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const (
	largestFile  = 1 << 20
	mostMessages = 1000 // errors, and as many warnings

	factorySize = 270   // what the factory's file takes of a terminal's memory (QTERM-II 3.3)
	capacityII  = 1000  // QTERM-II 3.3
	capacityIV  = 20000 // assumed: the QTERM-II's larger memory
)

// Load reads a QDATA file, and returns an EEPROM entry for each identifier in it.
// The notes are its warnings. The error holds every fault, one a line.
func (t Terminal) Load(path string) (entries map[string]string, notes []string, err error) {
	text, err := textfile.Read(path, largestFile)
	if err != nil {
		return nil, nil, err
	}
	return t.parse(path, text)
}

// loader is the state of one file's reading.
type loader struct {
	Terminal
	path    string
	doc     *document
	trial   document // takes the values that may turn out to be unreadable
	entries map[string]string
	seen    map[*identifier]token

	faults      []error
	notes       []string
	strayWarned bool // about a key that the keypad lacks
}

func (t Terminal) parse(path, text string) (map[string]string, []string, error) {
	l := loader{Terminal: t, path: path, doc: t.factory(), entries: map[string]string{}, seen: map[*identifier]token{}}
	var group []token // an identifier and its values
	for tok := range scan(text) {
		if tok.kind == beyondToken {
			l.warn(tok, "this Ctrl-Z ends the file, as on DOS; what follows it is ignored")
			break
		}
		if tok.kind == nameToken && len(group) > 0 {
			l.assign(group[0], group[1:])
			group = group[:0]
		}
		group = append(group, tok)
	}
	if len(group) == 0 {
		l.warn(token{line: 1, column: 1}, "the file has no identifiers, so it sets nothing")
	} else {
		l.assign(group[0], group[1:])
	}
	if len(l.faults) > 0 {
		return nil, l.notes, errors.Join(l.faults...)
	}
	l.checkGlyphCodes()
	l.checkSize()
	return l.entries, l.notes, nil
}

func (l *loader) assign(name token, values []token) {
	switch name.kind {
	case nameToken:
	case unclosedToken:
		l.fail(name, unclosed(name))
		return
	default:
		l.fail(name, fmt.Errorf("%s comes before any [identifier] or <identifier>; a comment begins with ;", show(name.text)))
		return
	}
	id := find(name.text)
	if id == nil || !l.knows(id) {
		l.skip(name, id, values)
		return
	}
	if !id.published() && !l.isReadable(id, name, values) {
		return
	}
	if before, ok := l.seen[id]; ok {
		l.warn(name, "%s is also on line %d; the later value counts", id.name, before.line)
	}
	l.seen[id] = name
	r := reader{iv: l.IV, name: name, values: values, report: func(at token, err error) {
		l.fail(at, fmt.Errorf("%s: %w", id.name, err))
	}}
	if !r.read(id, l.doc) {
		return
	}
	l.entries[id.key] = id.text(l.doc)
	if id.section == keySection && !l.hasKey(id.at) && !l.strayWarned && l.entries[id.key] != id.text(&document{}) {
		l.strayWarned = true
		l.warn(name, "the %d-key keypad has no key for %s%s", l.Rows*l.Cols, id.name, l.keypadHint(id.at))
	}
}

// isReadable tries the values of a guessed identifier, and warns if they are bad.
// An open quote or bracket is left to be an error, since it may hide what follows.
func (l *loader) isReadable(id *identifier, name token, values []token) bool {
	if slices.ContainsFunc(values, func(t token) bool { return t.kind == unclosedToken }) {
		return true
	}
	warned := false
	r := reader{iv: l.IV, name: name, values: values, report: func(at token, err error) {
		if !warned {
			l.warn(at, "%s is NOT LOADED, as if the file lacked it: %v", id.name, err)
		}
		warned = true
	}}
	return r.read(id, &l.trial)
}

func (l *loader) keypadHint(at place) string {
	large := keypads[40].plain
	if at.row < len(large) && at.col < len(large[0]) {
		return "; if the file is for 40 keys, set keypad=40"
	}
	return ""
}

// skip passes over an identifier that the terminal has no use for.
func (l *loader) skip(name token, id *identifier, values []token) {
	switch {
	case len(l.notes) > mostMessages, versionName.MatchString(plain(name.text)):
	case id != nil:
		l.warn(name, "%s is ignored: it %v", id.name, ErrNeedsIV)
	case keyName.MatchString(plain(name.text)):
		if len(values) > 0 {
			l.warn(name, "%s is ignored: no keypad has that key (rows 0 to %d, columns 0 to %d)", showName(name), KeyRows-1, KeyCols-1)
		}
	default:
		l.warn(name, "unknown identifier %s is ignored; %s", showName(name), l.hint(name.text))
	}
	// A broken identifier that follows must not vanish among these values.
	if i := slices.IndexFunc(values, func(t token) bool { return t.text == "[" || t.text == "<" }); i >= 0 {
		if values[i].line > name.line {
			l.fail(values[i], unclosed(values[i]))
		} else {
			l.warn(values[i], "%v", unclosed(values[i]))
		}
	}
}

func showName(name token) string { return strings.Trim(show(name.text), `"`) }

// hint names an identifier that is close to name, or else tells where all are listed.
func (l *loader) hint(name string) string {
	known := slices.DeleteFunc(slices.Clone(identifiers()), func(id *identifier) bool { return !l.knows(id) })
	nearest := suggest.NearestOf(plain(name), known, func(id *identifier) []string {
		spellings := []string{plain(id.name)}
		for _, other := range otherNames[id.name] {
			spellings = append(spellings, plain(other))
		}
		return spellings
	})
	if nearest == nil {
		return "'faceplate qdata default " + l.Model + "' lists the known ones"
	}
	return "the nearest is " + nearest.name
}

func (l *loader) checkGlyphCodes() {
	for n, g := range l.doc.Glyphs {
		first := slices.IndexFunc(l.doc.Glyphs[:n], func(other Glyph) bool { return other.Code == g.Code })
		if first < 0 {
			continue
		}
		at, ok := l.seen[byKey()[glyphKey(n)]]
		if !ok {
			at = l.seen[byKey()[glyphKey(first)]]
		}
		l.warn(at, "%s and %s have the same code, %s, so only one can be shown", glyphKey(first), glyphKey(n), hex(g.Code))
	}
}

func (l *loader) checkSize() {
	capacity := capacityII
	if l.IV {
		capacity = capacityIV
	}
	if size := factorySize + l.doc.stringBytes() - l.factory().stringBytes(); size > capacity {
		l.warn(token{line: 1, column: 1}, "the file takes about %d bytes, and a real %s holds about %d; Faceplate loads it all", size, l.Model, capacity)
	}
}

func (c *Config) stringBytes() int {
	n := c.Autoexec.size() + c.OnTimeout.size()
	for _, macro := range c.Macros {
		n += macro.size()
	}
	for _, row := range c.Keys {
		for _, key := range row {
			n += key.Plain.Press.size() + key.Plain.Release.size() + key.Shifted.Press.size() + key.Shifted.Release.size()
		}
	}
	return n
}

func (l *loader) where(at token) string {
	return l.path + ":" + strconv.Itoa(at.line) + ":" + strconv.Itoa(at.column)
}

func (l *loader) fail(at token, err error) {
	if len(l.faults) == mostMessages {
		err = fmt.Errorf("more than %d errors; the rest are not listed", mostMessages)
	}
	if len(l.faults) <= mostMessages {
		l.faults = append(l.faults, fmt.Errorf("%s: %w", l.where(at), err))
	}
}

func (l *loader) warn(at token, format string, args ...any) {
	if len(l.notes) == mostMessages {
		format, args = "more than %d warnings; the rest are not listed", []any{mostMessages}
	}
	if len(l.notes) <= mostMessages {
		l.notes = append(l.notes, l.where(at)+": warning: "+fmt.Sprintf(format, args...))
	}
}
