package terminfo

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/wire"
)

// entry is a terminal's description, in the terms of terminfo(5).
type entry struct {
	name, title string
	notes       []string
	rows, cols  int
	flags       []string
	strings     map[string]string // by capability, already escaped
}

// note adds a comment. It may quote a setting, so control characters must not end its line.
func (e *entry) note(format string, args ...any) {
	words := strings.FieldsFunc(fmt.Sprintf(format, args...), unicode.IsControl)
	e.notes = append(e.notes, strings.Join(words, " "))
}

// set gives a capability its bytes. If there are none, the entry lacks it.
func (e *entry) set(name, data string) {
	if data != "" {
		e.strings[name] = escape(data)
	}
}

func (e *entry) String() string {
	var b strings.Builder
	for _, note := range e.notes {
		fmt.Fprintf(&b, "# %s\n", note)
	}
	fmt.Fprintf(&b, "%s|%s,\n", e.name, strings.NewReplacer(",", "", "|", "/").Replace(e.title))
	for _, flag := range e.flags {
		fmt.Fprintf(&b, "\t%s,\n", flag)
	}
	fmt.Fprintf(&b, "\tcols#%d,\n\tlines#%d,\n", e.cols, e.rows)
	for _, name := range slices.Sorted(maps.Keys(e.strings)) {
		fmt.Fprintf(&b, "\t%s=%s,\n", name, e.strings[name])
	}
	return b.String()
}

// escape writes bytes as terminfo(5) spells them.
func escape(data string) string {
	var b strings.Builder
	for _, c := range []byte(data) {
		switch {
		case c == wire.ESC:
			b.WriteString(`\E`)
		case c == ' ':
			b.WriteString(`\s`)
		case strings.IndexByte(`\^,`, c) >= 0:
			b.WriteString(`\` + string(rune(c)))
		case wire.IsPrintable(c):
			b.WriteByte(c)
		default:
			fmt.Fprintf(&b, `\%03o`, c)
		}
	}
	return b.String()
}
