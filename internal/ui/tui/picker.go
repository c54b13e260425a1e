package tui

import (
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// picker is a cursor on the keypad, for keys whose legend cannot be typed.
type picker struct {
	active bool
	at     image.Point
	typed  string // the prefix of a name or legend that has been typed so far
}

var steps = map[string]image.Point{"up": {Y: -1}, "down": {Y: 1}, "left": {X: -1}, "right": {X: 1}}

// grid returns the keypad, with the switches as its last row.
func (m *model) grid() [][]device.Key {
	grid, switches := view.Layout(m.keypad.Keys)
	if len(switches) > 0 {
		grid = append(grid, switches)
	}
	return grid
}

func (m *model) picked() (key device.Key, ok bool) {
	if grid, at := m.grid(), m.picker.at; m.picker.active && at.Y < len(grid) && at.X < len(grid[at.Y]) {
		key = grid[at.Y][at.X]
	}
	return key, key.Name != ""
}

func (m *model) togglePicker() {
	m.picker, m.holdNext = picker{active: !m.picker.active, at: m.picker.at}, false
}

// pick handles a keystroke while the picker is active.
func (m *model) pick(msg tea.KeyPressMsg) {
	name, typed := msg.String(), m.picker.typed
	m.picker.typed = ""
	key, onKey := m.picked()
	switch step, isArrow := steps[name]; {
	case isArrow:
		if grid, at := m.grid(), &m.picker.at; len(grid) > 0 {
			at.Y = (at.Y + step.Y + len(grid)) % len(grid)
			cols := len(grid[at.Y])
			at.X = (min(at.X, cols-1) + step.X + cols) % cols
		}
	case name == "esc":
		m.togglePicker()
	case onKey && (name == "space" || name == "enter" && m.holdNext):
		m.holdNext = false
		m.request(stroke{key: key, latch: true})
	case onKey && name == "enter":
		m.request(stroke{key: key})
	case msg.Text != "":
		if !m.search(typed+msg.Text) && !m.search(msg.Text) {
			m.notice = "! no key starts with " + typed + msg.Text
		}
	}
}

// search moves the cursor to the key whose name or legend is text, or else starts with text. It
// reports whether there is one.
func (m *model) search(text string) bool {
	named, err := names.Key("", text, m.keypad.Keys)
	begins := func(s string) bool { return strings.HasPrefix(strings.ToLower(s), strings.ToLower(text)) }
	for _, matches := range []func(device.Key) bool{
		func(k device.Key) bool { return err == nil && k.Name == named.Name },
		func(k device.Key) bool { return strings.EqualFold(k.Legend, text) },
		func(k device.Key) bool { return begins(k.Name) || begins(k.Alias) || begins(k.Legend) },
	} {
		for y, row := range m.grid() {
			if x := slices.IndexFunc(row, matches); x >= 0 {
				m.picker.at, m.picker.typed = image.Pt(x, y), text
				return true
			}
		}
	}
	return false
}
