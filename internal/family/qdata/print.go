package qdata

import (
	"errors"
	"fmt"
	"strings"
)

// ErrNotRetrievable is returned by [Terminal.Retrieve] if the configuration forbids reading it
// back.
var ErrNotRetrievable = errors.New("its QDATA file has set <qdata retrieve mode> to off")

const versionLine = "[version] 3.0\n"

const introduction = `; QDATA for a %s with %d keys. Edit the values, then:
;   faceplate qdata check FILE --model %[1]s --set keypad=%[2]d
;   faceplate run %[1]s --set keypad=%[2]d --set qdata=FILE
; A comment runs from a semicolon to the end of its line. Numbers are decimal (13)
; or hexadecimal (x0D).

`

var headings = [...]string{
	parameterSection: `; Parameters. Those of the line are commented out, so that the panel keeps what --set
; has stored. To set one here, remove the semicolon before it.
`,
	glyphSection: `; Custom characters: the code that shows it (any but x07 to x1B), then eight rows
; of five dots from the top (x00 to x1F).
`,
	keySection: `; Keys, by row from the top and column from the right, both from 0.
;   k press   sk shifted press   kr release   skr shifted release   rpt repeat, on or off
; A string has up to 255 bytes, as in 'Start',x0D,\l1on,\p,10,\l1off
;   \l0on to \l5off  an LED    \d0on to \d1off  an output    \p,N  a pause of N x 50 ms
`,
	macroSection: `; Macros. In any string, \L changes between data for the host and commands for the
; terminal, as in \L,27,'PI', and \S starts the edit buffer at the cursor.
`,
	eventSection: "; Events\n",
}

// Commented returns the configuration in an EEPROM as a complete file with
// comments, for an owner to edit. With no entries it is the factory file. A
// setting without an entry is commented out, so that the file does not undo --set.
func (t Terminal) Commented(eeprom map[string]string) string {
	var b strings.Builder
	fmt.Fprintf(&b, introduction+versionLine, t.Model, t.Rows*t.Cols)
	d := t.decode(eeprom)
	ids := t.printed(d)
	for i := 0; i < len(ids); i++ {
		id := ids[i]
		if i == 0 || id.section != ids[i-1].section {
			b.WriteString("\n" + headings[id.section])
		}
		line, doc := fmt.Sprintf("%-10s %s", id.name, id.text(d)), id.doc
		switch id.section {
		case parameterSection:
			line = fmt.Sprintf("%-24s %s", id.name, id.prefix+id.text(d))
			if _, given := eeprom[id.key]; id.isSetting() && !given {
				line = "; " + line
			}
		case keySection:
			if id.at.col == t.Cols-1 {
				b.WriteString("\n")
			}
			line, i = keyLine(ids, i, d)
			if id.at == (place{t.Rows - 1, t.ShiftCol}) {
				doc = "the shift key"
			}
		}
		if doc != "" {
			line = fmt.Sprintf("%-35s ; %s", line, doc)
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}

// keyLine joins the identifiers of the key at ids[i], and returns the last one's index.
func keyLine(ids []*identifier, i int, d *document) (line string, last int) {
	for at := ids[i].at; i < len(ids) && ids[i].section == keySection && ids[i].at == at; i++ {
		line += fmt.Sprintf("%s %-5s ", ids[i].name, ids[i].text(d))
	}
	return strings.TrimRight(line, " "), i - 1
}

// Retrieve returns the configuration in an EEPROM as QSETUP does: one identifier
// a line, and no comments (QTERM-II 3.2.3).
func (t Terminal) Retrieve(eeprom map[string]string) (string, error) {
	d := t.decode(eeprom)
	if d.Params[Retrievable] == off {
		return "", ErrNotRetrievable
	}
	var b strings.Builder
	b.WriteString(versionLine)
	for _, id := range t.printed(d) {
		b.WriteString(strings.TrimRight(id.name+" "+id.prefix+id.text(d), " ") + "\n")
	}
	return b.String(), nil
}

// printed returns the identifiers to print. It omits those of keys that the keypad lacks, unless
// they have a value.
func (t Terminal) printed(d *document) (list []*identifier) {
	var blank document
	for _, id := range identifiers() {
		if t.supports(id) && (id.section != keySection || t.hasKey(id.at) || id.text(d) != id.text(&blank)) {
			list = append(list, id)
		}
	}
	return list
}
