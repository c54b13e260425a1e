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
	maxFileSize = 1 << 20
	maxMessages = 1000 // the limit for errors, and also for warnings

	factorySize = 270   // bytes of a terminal's memory that the factory file uses (QTERM-II 3.3)
	capacityII  = 1000  // QTERM-II 3.3
	capacityIV  = 20000 // assumed: the QTERM-II's larger memory
)

// Load reads a QDATA file, and returns an EEPROM entry for each identifier in it.
// The notes are its warnings. The error lists every problem, one on each line.
func (t Terminal) Load(path string) (entries map[string]string, notes []string, err error) {
	text, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return nil, nil, err
	}
	return t.Parse(path, text)
}

// loader holds the state while one file is read.
type loader struct {
	Terminal
	path    string
	doc     *document
	trial   document // scratch space, so that a value that is not valid does not reach doc
	entries map[string]string
	seen    map[*identifier]token

	errs             []error
	notes            []string
	warnedMissingKey bool // that warning is given only once
}

// Parse is [Terminal.Load] for the text of a file.
func (t Terminal) Parse(path, text string) (map[string]string, []string, error) {
	l := loader{Terminal: t, path: path, doc: t.factory(), entries: map[string]string{}, seen: map[*identifier]token{}}
	var group []token // an identifier and its values
	for tok := range scan(text) {
		if tok.kind == ctrlZToken {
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
	if len(l.errs) > 0 {
		return nil, l.notes, errors.Join(l.errs...)
	}
	l.checkGlyphCodes()
	l.checkSize()
	return l.entries, l.notes, nil
}

// assign stores the values of one identifier.
func (l *loader) assign(name token, values []token) {
	switch name.kind {
	case nameToken:
	case unclosedToken:
		l.fail(name, unclosed(name))
		return
	default:
		l.fail(name, fmt.Errorf("%s comes before any [identifier] or <identifier>; a comment begins with ;",
			quote(name.text)))
		return
	}
	id := find(name.text)
	if id == nil || !l.supports(id) {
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
	keyIsMissing := id.section == keySection && !l.hasKey(id.at)
	if keyIsMissing && !l.warnedMissingKey && l.entries[id.key] != id.text(&document{}) {
		l.warnedMissingKey = true
		l.warn(name, "the %d-key keypad has no key for %s%s", l.Rows*l.Cols, id.name, l.keypadHint(id.at))
	}
}

// isReadable reports whether the values of an unpublished identifier are valid, and warns if they
// are not. It returns true for an unclosed quote or bracket, so that the caller reports an error:
// such a token may hide the identifiers after it.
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

// skip warns of an identifier that is unknown, or that this terminal does not support.
func (l *loader) skip(name token, id *identifier, values []token) {
	switch {
	case len(l.notes) > maxMessages, versionName().MatchString(plain(name.text)):
	case id != nil:
		l.warn(name, "%s is ignored: it %v", id.name, ErrNeedsIV)
	case keyName().MatchString(plain(name.text)):
		if len(values) > 0 {
			l.warn(name, "%s is ignored: no keypad has that key (rows 0 to %d, columns 0 to %d)",
				quoteName(name), KeyRows-1, KeyCols-1)
		}
	default:
		l.warn(name, "unknown identifier %s is ignored; %s", quoteName(name), l.hint(name.text))
	}
	// An identifier without its closing bracket is scanned as a value. Report it instead of skipping it too.
	if i := slices.IndexFunc(values, func(t token) bool { return t.text == "[" || t.text == "<" }); i >= 0 {
		if values[i].line > name.line {
			l.fail(values[i], unclosed(values[i]))
		} else {
			l.warn(values[i], "%v", unclosed(values[i]))
		}
	}
}

func quoteName(name token) string { return strings.Trim(quote(name.text), `"`) }

// hint names an identifier that is close to name, or else tells where all are listed.
func (l *loader) hint(name string) string {
	known := slices.DeleteFunc(slices.Clone(identifiers()), func(id *identifier) bool { return !l.supports(id) })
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
		l.warn(at, "%s and %s have the same code, %s, so only one can be shown",
			glyphKey(first), glyphKey(n), hex(g.Code))
	}
}

func (l *loader) checkSize() {
	capacity := capacityII
	if l.IV {
		capacity = capacityIV
	}
	size := factorySize + l.doc.stringBytes() - l.factory().stringBytes()
	if size > capacity {
		l.warn(token{line: 1, column: 1},
			"the file takes about %d bytes, and a real %s holds about %d; Faceplate loads it all",
			size, l.Model, capacity)
	}
}

func (c *Config) stringBytes() int {
	n := c.Autoexec.size() + c.OnTimeout.size()
	for _, macro := range c.Macros {
		n += macro.size()
	}
	for _, row := range c.Keys {
		for _, key := range row {
			n += key.Plain.Press.size() + key.Plain.Release.size()
			n += key.Shifted.Press.size() + key.Shifted.Release.size()
		}
	}
	return n
}

func (l *loader) where(at token) string {
	return l.path + ":" + strconv.Itoa(at.line) + ":" + strconv.Itoa(at.column)
}

func (l *loader) fail(at token, err error) {
	if len(l.errs) == maxMessages {
		err = fmt.Errorf("more than %d errors; the rest are not listed", maxMessages)
	}
	if len(l.errs) <= maxMessages {
		l.errs = append(l.errs, fmt.Errorf("%s: %w", l.where(at), err))
	}
}

func (l *loader) warn(at token, format string, args ...any) {
	if len(l.notes) == maxMessages {
		format, args = "more than %d warnings; the rest are not listed", []any{maxMessages}
	}
	if len(l.notes) <= maxMessages {
		l.notes = append(l.notes, l.where(at)+": warning: "+fmt.Sprintf(format, args...))
	}
}
