package bridge

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

const (
	maxShiftedListed = 4
	// keyTableDelay is how long the keys must be stable before a change is reported, as hosts set many at once.
	keyTableDelay = time.Second
)

// KeyTable lists what each of the real panel's keys currently presses.
func (b *Bridge) KeyTable() (entries []string) {
	entries, _, _ = b.mapKeys()
	return entries
}

// watchKeyTable calls [Options.KeysChanged] after each change of the key table, until ctx ends.
func (b *Bridge) watchKeyTable(ctx context.Context) {
	reported := b.firstTable
	var last, checked []device.Key
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(keyTableDelay):
		}
		keys := b.fromKeypad().keys
		if slices.Equal(keys, last) && !slices.Equal(keys, checked) {
			if table := b.KeyTable(); !slices.Equal(table, reported) {
				reported = table
				b.o.KeysChanged()
			}
			checked = keys
		}
		last = keys
	}
}

// mapKeys returns the key table, the real keys that press nothing, and the emulated keys that nothing presses.
func (b *Bridge) mapKeys() (entries []string, unused, missing []labelledStroke) {
	pad := b.fromKeypad()
	from := pad.strokes()
	reached := map[stroke]bool{}
	add := func(source string, target stroke) bool {
		target = pad.named(target)
		if target.name != "" {
			entries, reached[target] = append(entries, source+" = "+pad.describe(target)), true
		}
		return target.name != ""
	}
	for _, key := range b.realKeys {
		target, _ := b.find(key.reportedAs, pad)
		if !add(key.String(), target) {
			unused = append(unused, key.labelledStroke)
		}
	}
	for code := range 256 {
		name := byteName(byte(code))
		add(name, b.o.Keys.targets[stroke{name: name}])
	}
	for _, s := range from {
		if !reached[s.stroke] && !reached[match(from, cmp.Or(s.labels()...))] {
			missing = append(missing, s)
		}
	}
	return entries, unused, missing
}

// listKeys joins the keys' names. It gives only the number of shifted keys if there are many.
func listKeys(keys []labelledStroke) string {
	var plain, shifted []string
	var modifier string
	for _, key := range keys {
		if key.modifier == "" {
			plain = append(plain, key.String())
		} else {
			shifted, modifier = append(shifted, key.String()), key.modifier
		}
	}
	if len(shifted) > maxShiftedListed {
		shifted = []string{fmt.Sprintf("%d keys with %s", len(shifted), modifier)}
	}
	return strings.Join(append(plain, shifted...), ", ")
}

// Limits lists what the real panel cannot reproduce, and what happens instead.
func (b *Bridge) Limits(p host.Panel) (notes []string) {
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	from, to, has := b.o.From.Config().Model(), b.o.To.Model(), p.Features()
	source := b.o.From.Config().Drive()
	v := newViewport(b.o.Window, b.o.From.Config(), b.o.To)
	instead := "it shows a window that follows the cursor and the last change (see --window)"
	switch onlyNumbers := b.o.To.Drive().OnlyNumbers; {
	case onlyNumbers && v.fixed:
		instead = fmt.Sprintf("it shows only the first number in row %d from column %d on", v.corner.row, v.corner.col)
	case onlyNumbers:
		instead = "it shows only the last number on the screen (see --window)"
	case v.folds > 1:
		instead = fmt.Sprintf("each row is folded onto %d", v.folds)
	case v.joins > 1:
		instead = fmt.Sprintf("each of its rows shows %d side by side", v.joins)
	case v.fixed:
		instead = fmt.Sprintf("it shows the window from row %d, column %d", v.corner.row, v.corner.col)
	}
	note(v.from.rows > v.to.rows || v.from.cols > v.to.cols || v.corner != place{},
		"the screen is %v and the %s's %v: %s", v.from, to.Name, v.to, instead)

	indicators := linkIndicators(from, b.o.To, device.Snapshot{})
	var unsettable []string
	for _, i := range from.Indicators {
		linked := slices.ContainsFunc(indicators, func(l *indicatorLink) bool { return l.source.Name == i.Name })
		switch {
		case i.Kind == device.Buzzer:
			note(!has.Beep, "the %s has no buzzer: beeps sound on the page alone", to.Name)
			note(has.Beep, "a beep of any length is one beep of the %s's own length", to.Name)
		case i.Kind != device.Display && i.Kind != device.Status && !linked:
			unsettable = append(unsettable, i.Name)
		}
	}
	note(len(unsettable) > 0, "the %s cannot set %s: see the page", to.Name, strings.Join(unsettable, ", "))
	note(len(source.Glyphs) > 0 && has.Glyphs == 0,
		"the %s takes no user glyphs: they show as the character that they look like, or %c", to.Name, placeholder)
	note(len(source.Glyphs) > 0 && has.Glyphs > 0,
		"the %s holds %d user glyphs: any more show as the character that they look like, or %c",
		to.Name, has.Glyphs, placeholder)
	note(from.Attributes, "reverse video, blinking and the marks beside a character show as plain text")
	note(len(source.Cursors) > 0 && len(has.Cursors) == 0, "the %s has no cursor: none is shown", to.Name)

	note(from.Keys == nil && has.Keys, "the %s has no keys: those of the %s do nothing", from.Name, to.Name)
	note(from.Keys != nil && !has.Keys, "the %s has no keys: press them on the page", to.Name)
	if from.Keys != nil && has.Keys {
		notes = append(notes, b.KeyNotes()...)
		notes = append(notes, b.o.To.Drive().KeyCaveats...)
		note(true, "holding and releasing do not cross: each key is let go at once, so do not use one to jog a machine")
	}
	return notes
}

// KeyNotes says how [Bridge.KeyTable] was made, and which keys it leaves out.
func (b *Bridge) KeyNotes() (notes []string) {
	from, to := b.o.From.Config().Model().Name, b.o.To.Model().Name
	switch ambiguous := b.positions.ambiguous; {
	case b.positions.applies():
		notes = append(notes,
			"the keypads are equal, so keys map by position: the "+to+" must send the codes on the left")
	case len(ambiguous) > 0:
		notes = append(notes, fmt.Sprintf("keys map by code, not by position, "+
			"since these of the %s send no single byte of their own: %s", to, listKeys(ambiguous)))
	}
	_, unused, missing := b.mapKeys()
	if len(missing) > 0 {
		notes = append(notes,
			fmt.Sprintf("no key presses these of the %s (use --keymap, or the page): %s", from, listKeys(missing)))
	}
	if len(unused) > 0 {
		notes = append(notes, fmt.Sprintf("these keys of the %s do nothing: %s", to, listKeys(unused)))
	}
	return notes
}
