package bridge

import (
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
	// keyTableRest is how long the keys stay as they are before a change is told, since a host sets many in a row.
	keyTableRest = time.Second
)

// KeyTable lists what each of the real panel's keys presses at present.
func (b *Bridge) KeyTable() (entries []string) {
	entries, _, _ = b.surveyKeys()
	return entries
}

// watchKeyTable tells of each change until ctx ends.
func (b *Bridge) watchKeyTable(ctx context.Context) {
	told := b.firstTable
	var last, surveyed []device.Key
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(keyTableRest):
		}
		keys := b.fromKeypad().keys
		if slices.Equal(keys, last) && !slices.Equal(keys, surveyed) {
			if table := b.KeyTable(); !slices.Equal(table, told) {
				told = table
				b.o.KeysChanged()
			}
			surveyed = keys
		}
		last = keys
	}
}

func (b *Bridge) surveyKeys() (entries []string, idle, missing []meant) {
	pad := b.fromKeypad()
	from := pad.strokes()
	reached := map[stroke]bool{}
	for _, key := range keysSent(b.o.To) {
		found, _ := b.find(key.Key, pad)
		if target := pad.named(found); target.name != "" {
			entries, reached[target] = append(entries, fmt.Sprintf("%v = %s", key.meant, pad.describe(target))), true
		} else {
			idle = append(idle, key.meant)
		}
	}
	for code := range 256 {
		name := byteName(byte(code))
		if target := pad.named(b.o.Keys.targets[stroke{name: name}]); target.name != "" {
			entries, reached[target] = append(entries, fmt.Sprintf("%s = %s", name, pad.describe(target))), true
		}
	}
	for _, s := range from {
		if !reached[s.stroke] && !reached[match(from, s.meanings[0])] {
			missing = append(missing, s)
		}
	}
	return entries, idle, missing
}

// listKeys names each plain key, but only counts a long run of shifted ones.
func listKeys(keys []meant) string {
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

// Limits lists what cannot cross to the real panel, and what happens instead.
func (b *Bridge) Limits(p host.Panel) (notes []string) {
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	from, to, has := b.o.From.Config().Model(), b.o.To.Model(), p.Features()
	v := newViewport(b.o.Window, from, to)
	instead := "it shows a window that follows the cursor and the last change (see --window)"
	switch {
	case v.folds > 1:
		instead = fmt.Sprintf("each row is folded onto %d", v.folds)
	case v.joins > 1:
		instead = fmt.Sprintf("each of its rows shows %d side by side", v.joins)
	case v.fixed:
		instead = fmt.Sprintf("it shows the window from row %d, column %d", v.corner.row, v.corner.col)
	}
	note(from.Rows > to.Rows || from.Cols > to.Cols || v.corner != place{},
		"the screen is %dx%d and the %s's %dx%d: %s", from.Rows, from.Cols, to.Name, to.Rows, to.Cols, instead)

	signals := signalsOf(from, to, p, device.Snapshot{})
	var lost []string
	for _, i := range from.Indicators {
		switch {
		case i.Kind == device.Buzzer:
			note(!has.Beep, "the %s has no buzzer: beeps sound on the page alone", to.Name)
			note(has.Beep, "a beep of any length is one beep of the %s's own length", to.Name)
		case i.Kind != device.Display && i.Kind != device.Status && !slices.ContainsFunc(signals, func(g signal) bool { return g.name == i.Name }):
			lost = append(lost, i.Name)
		}
	}
	note(len(lost) > 0, "the %s cannot set %s: see the page", to.Name, strings.Join(lost, ", "))
	note(from.Family != "qterm" && has.Glyphs == 0, "the %s takes no user glyphs: they show as the character that they look like, or %c", to.Name, standIn)
	note(from.Family != "qterm" && has.Glyphs > 0, "the %s holds %d user glyphs: any more show as the character that they look like, or %c", to.Name, has.Glyphs, standIn)
	note(from.Family == "kube", "reverse video and the marks beside a character show as plain text")
	note(from.Family != "kube" && len(has.Cursors) == 0, "the %s has no cursor: none is shown", to.Name)

	note(from.Keys == nil && has.Keys, "the %s has no keys: those of the %s do nothing", from.Name, to.Name)
	note(from.Keys != nil && !has.Keys, "the %s has no keys: press them on the page", to.Name)
	if from.Keys != nil && has.Keys {
		notes = append(notes, b.KeyNotes()...)
		note(sendsEntries(b.o.To), "the %s keeps its keys until Enter, which crosses too, and its screen stands still meanwhile: mode=duplex avoids that", to.Name)
		note(to.Family == familyAPT && b.o.To.Get("interface") == "rs485",
			"on RS-485 the %s does not show that its cable is out: a key from that time may cross late", to.Name)
		note(true, "holding and releasing do not cross: each key is let go at once, so do not use one to jog a machine")
	}
	return notes
}

// KeyNotes says how [Bridge.KeyTable] was made, and which keys it leaves out.
func (b *Bridge) KeyNotes() (notes []string) {
	from, to := b.o.From.Config().Model().Name, b.o.To.Model().Name
	switch unclear := b.positions.unclear; {
	case b.positions.applies():
		notes = append(notes,
			"the keypads are equal, so keys map by position: the "+to+" must send the codes on the left")
	case len(unclear) > 0:
		notes = append(notes, fmt.Sprintf("keys map by code, not by position, "+
			"since these of the %s send no single byte of their own: %s", to, listKeys(unclear)))
	}
	_, idle, missing := b.surveyKeys()
	if len(missing) > 0 {
		notes = append(notes,
			fmt.Sprintf("no key presses these of the %s (use --keymap, or the page): %s", from, listKeys(missing)))
	}
	if len(idle) > 0 {
		notes = append(notes, fmt.Sprintf("these keys of the %s do nothing: %s", to, listKeys(idle)))
	}
	return notes
}

// sendsEntries tells a panel that sends whole entries from one that sends each key.
func sendsEntries(c device.Config) bool {
	mode := c.Get("mode")
	return mode == "block" || mode == "multidrop"
}
