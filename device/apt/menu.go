package apt

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	backKey = "F1"

	itemRows = aptcmd.Rows - 1 // below the title
	valueCol = 12
	markCol  = aptcmd.Cols - 1
)

// view is a page with its selection and scroll position.
type view struct {
	*page
	chosen, top int // the indexes of the selected item and of the first visible one
}

// menu is the firmware in its configuration mode (9).
type menu struct {
	board  *device.Board
	view   view
	parent view // the main page

	changes  map[string]string // the unsaved values, by setting
	editing  bool
	original string // the value to restore if the edit is cancelled

	notice  string // if not empty, it is shown instead of the page
	leaving bool   // the menu has been left, and waits for DIP switch 4 to go off
	warned  bool
}

func newMenu(b *device.Board) *menu {
	start := view{page: mainPage}
	return &menu{board: b, view: start, parent: start, changes: map[string]string{}}
}

// Receive implements [device.Firmware].
func (m *menu) Receive(p []byte) int {
	m.board.TraceData("during configuration", p)
	if !m.warned {
		m.warned = true
		m.board.Warn(device.Ignored, "the host's bytes are ignored while the configuration menu is open")
	}
	return len(p)
}

// Key implements [device.KeyHandler].
func (m *menu) Key(name string, down bool) {
	switch {
	case m.leaving:
		m.exit()
	case !down || name == configSwitch || name == altKey:
	case m.notice != "":
		m.notice = ""
	case m.board.IsHeld(altKey) && contrastSteps[name] != 0:
		m.adjustDisplay(contrastSteps[name])
	case m.editing:
		m.edit(name)
	default:
		m.navigate(name)
	}
}

// adjustDisplay handles ALT with up or down, which changes both contrast and brightness (9.3).
func (m *menu) adjustDisplay(step int) {
	adjust := func(setting string, highest int) {
		m.changes[setting] = strconv.Itoa(clamp(m.value(setting).Int()+step, highest))
	}
	adjust(settingContrast, aptcmd.MaxContrast)
	adjust(settingBrightness, aptcmd.MaxBrightness)
}

func (m *menu) navigate(key string) {
	switch key {
	case upKey:
		m.view.choose(m.view.chosen - 1)
	case downKey:
		m.view.choose(m.view.chosen + 1)
	case enterKey:
		m.activate()
	case backKey:
		m.back()
	default:
		if i := slices.IndexFunc(mainPage.items, func(it item) bool { return it.hotKey == key }); i >= 0 {
			m.back()
			m.view.choose(i)
			m.activate()
		}
	}
}

func (v *view) choose(i int) {
	v.chosen = clamp(i, len(v.items)-1)
	v.top = min(max(v.top, v.chosen-itemRows+1), v.chosen)
}

func (m *menu) activate() {
	it := m.view.items[m.view.chosen]
	if it.do != nil {
		it.do(m)
		return
	}
	m.editing, m.original = true, string(m.value(it.setting))
}

func (m *menu) open(p *page) { m.parent, m.view = m.view, view{page: p} }

func (m *menu) back() {
	if m.view.page != m.parent.page {
		m.view = m.parent
	}
}

func (m *menu) edit(key string) {
	it := m.view.items[m.view.chosen]
	switch key {
	case upKey:
		m.changes[it.setting] = m.option(it, 1).value
	case downKey:
		m.changes[it.setting] = m.option(it, -1).value
	case backKey:
		m.changes[it.setting], m.editing = m.original, false
	case enterKey:
		m.editing = false
	}
}

func (m *menu) value(setting string) device.Value {
	if value, ok := m.changes[setting]; ok {
		return device.Value(value)
	}
	return m.board.Setting(setting)
}

// option returns the option that is step places from the item's current one, wrapping around.
func (m *menu) option(it item, step int) option {
	i := slices.IndexFunc(it.options, func(o option) bool { return o.value == string(m.value(it.setting)) })
	return it.options[(i+step+len(it.options))%len(it.options)]
}

// saveAndExit stays in the menu if it cannot save, so that no change is lost.
func (m *menu) saveAndExit() {
	m.board.StoreThen(func(saved bool) {
		if saved {
			m.exit()
		} else {
			m.notice = "EEPROM not written"
		}
	}, m.changes)
}

// exit resets the terminal once the switch is off (9.4, 9.5).
func (m *menu) exit() {
	m.leaving, m.notice = true, "Switch DIP 4 off"
	if !m.board.IsHeld(configSwitch) {
		m.board.Reset()
	}
}

// Snapshot implements [device.Firmware].
func (m *menu) Snapshot() device.Snapshot {
	screen := lcd.NewScreen(aptcmd.Rows, aptcmd.Cols)
	if m.notice != "" {
		screen.SetRow(0, m.notice)
	} else {
		m.draw(screen)
	}
	return snapshotOf(screen, m.value(settingContrast).Int(), false)
}

func (m *menu) draw(screen *lcd.Screen) {
	v := m.view
	screen.SetRow(0, v.title)
	for i, it := range v.items[v.top:][:itemRows] {
		text, mark := it.label, ' '
		if it.setting != "" {
			text = fmt.Sprintf("%-*s%s", valueCol, it.label, m.option(it, 0).label)
		}
		switch {
		case i == 0 && v.top > 0:
			mark = '^'
		case i == itemRows-1 && v.top+itemRows < len(v.items):
			mark = 'v'
		}
		screen.SetRow(1+i, fmt.Sprintf("%-*s%c", markCol, text, mark))
	}
	screen.Cursor = lcd.Cursor{Row: 1 + v.chosen - v.top, Style: lcd.CursorBlock}
	if m.editing {
		screen.Cursor.Col = valueCol
	}
}
