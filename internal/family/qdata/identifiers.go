package qdata

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// document is the whole content of a file: the Config and the line's settings.
type document struct {
	Config
	settings [len(settings)]string
}

// place is a key's row from the top and column from the right.
type place struct{ row, col int }

// identifier returns the name of one of the key's values, such as <sk03> for the form "sk".
func (p place) identifier(form string) string { return fmt.Sprintf("<%s%d%d>", form, p.row, p.col) }

// section is a part of a printed file.
type section int

const (
	parameterSection section = iota
	glyphSection
	keySection
	macroSection
	eventSection
)

// identifier is a name in a file, with the functions that read and write its value.
type identifier struct {
	name    string
	key     string // of its EEPROM entry
	prefix  string // what a file has before the entry's value
	doc     string
	section section
	at      place // in the key section
	ivOnly  bool

	read func(*reader, *document)
	text func(*document) string // returns the value in its canonical spelling
}

// published reports whether the manuals document the identifier. For any other, the name and the
// values are a guess, so an owner's file may spell them differently.
func (id *identifier) published() bool {
	switch id.section {
	case keySection:
		return !strings.HasPrefix(id.name, "<rpt")
	case macroSection:
		return true
	}
	return slices.Contains([]string{
		SettingMode, parameters[ShiftLock].name, parameters[Acknowledge].name, parameters[Retrievable].name,
	}, id.key)
}

// isSetting reports whether --set can give the identifier's value too.
func (id *identifier) isSetting() bool { return id.key != id.name }

// identifiers returns all identifiers, in the order of a printed file.
var identifiers = sync.OnceValue(func() (list []*identifier) {
	for i := range settings {
		list = append(list, settingIdentifier(i))
	}
	for p := range paramCount {
		list = append(list, parameterIdentifier(p))
	}
	for n := range Glyphs {
		list = append(list, glyphIdentifier(n))
	}
	for row := range KeyRows {
		for col := KeyCols - 1; col >= 0; col-- {
			list = append(list, keyIdentifiers(place{row, col})...)
		}
	}
	for n := range Macros {
		name := fmt.Sprintf("<m%02d>", n)
		id := stringIdentifier(name, macroSection, func(d *document) *String { return &d.Macros[n] })
		id.doc = fmt.Sprintf("ESC p %c", '@'+n)
		list = append(list, id)
	}
	autoexec := stringIdentifier("<autoexec>", eventSection, func(d *document) *String { return &d.Autoexec })
	timeout := stringIdentifier("<timeout>", eventSection, func(d *document) *String { return &d.OnTimeout })
	autoexec.doc, timeout.doc = "at power-on", "when the display times out"
	return append(list, autoexec, timeout)
})

// byKey finds the identifier of an EEPROM entry.
var byKey = sync.OnceValue(func() map[string]*identifier {
	index := map[string]*identifier{}
	for _, id := range identifiers() {
		index[id.key] = id
	}
	return index
})

func stringIdentifier(name string, in section, field func(*document) *String) *identifier {
	return &identifier{
		name: name, key: name, section: in, ivOnly: in != keySection,
		read: func(r *reader, d *document) { *field(d) = r.steps() },
		text: func(d *document) string { return field(d).text() },
	}
}

// keyIdentifiers returns the identifiers of a key's four strings (QTERM-II 3.4.2) and of its repeat
// flag.
func keyIdentifiers(at place) []*identifier {
	name := at.identifier
	key := func(d *document) *Key { return &d.Keys[at.row][at.col] }
	list := []*identifier{
		stringIdentifier(name("k"), keySection, func(d *document) *String { return &key(d).Plain.Press }),
		stringIdentifier(name("sk"), keySection, func(d *document) *String { return &key(d).Shifted.Press }),
		stringIdentifier(name("kr"), keySection, func(d *document) *String { return &key(d).Plain.Release }),
		stringIdentifier(name("skr"), keySection, func(d *document) *String { return &key(d).Shifted.Release }),
		{
			name: name("rpt"), key: name("rpt"), section: keySection,
			read: func(r *reader, d *document) { key(d).NoRepeat = r.keyword(offOn) == off },
			text: func(d *document) string { return onOff(!key(d).NoRepeat) },
		},
	}
	for _, id := range list {
		id.at = at
	}
	return list
}

// No custom character can have a code in this range (QTERM-II 3.5).
const (
	firstReservedCode = 0x07
	lastReservedCode  = 0x1B
)

func glyphKey(n int) string { return fmt.Sprintf("<char%d>", n) }

func glyphIdentifier(n int) *identifier {
	name := glyphKey(n)
	return &identifier{
		name: name, key: name, section: glyphSection,
		read: func(r *reader, d *document) { d.Glyphs[n] = r.glyph() },
		text: func(d *document) string {
			parts := []string{hex(d.Glyphs[n].Code)}
			for _, row := range d.Glyphs[n].Dots {
				parts = append(parts, hex(row))
			}
			return strings.Join(parts, ",")
		},
	}
}

func (r *reader) glyph() (g Glyph) {
	if len(r.values) != 1+lcd.GlyphHeight {
		r.fail(r.name, "takes a code and %d rows of dots: %d numbers, not %d",
			lcd.GlyphHeight, 1+lcd.GlyphHeight, len(r.values))
		return g
	}
	g.Code = byte(r.number(r.values[0], 0, maxByte))
	if g.Code >= firstReservedCode && g.Code <= lastReservedCode {
		r.fail(r.values[0], "a custom character cannot have a code from %s to %s",
			hex(firstReservedCode), hex(lastReservedCode))
	}
	for y, tok := range r.values[1:] {
		g.Dots[y] = byte(r.number(tok, 0, lcd.RowMask))
	}
	return g
}

func hex(b byte) string { return fmt.Sprintf("x%02X", b) }

func onOff(isOn bool) string {
	if isOn {
		return offOn[on]
	}
	return offOn[off]
}
