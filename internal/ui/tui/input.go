package tui

import (
	"image"
	"slices"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

const wheelLines = 3

// binding is a shortcut of the view itself. No shortcut can be a panel's legend, and none is the
// prefix key of tmux or screen.
type binding struct {
	key, help string
	hint      string // its label in the last line, or "" to leave it out
	enabled   bool
	do        func()
}

func (m *model) bindings() []binding {
	hasKeys := len(m.keypad.Keys) > 0
	mayHold := hasKeys && m.abilities.Hold
	toggleHold := func() { m.holdNext = !m.holdNext }
	return []binding{
		{"ctrl+g", "show this help", "help", true, func() { m.showingHelp, m.helpScroll = true, 0 }},
		{"ctrl+c", "quit", "quit", true, m.requestQuit},
		{"ctrl+k", "pick a key: arrows or its name, Enter presses, Space holds", "pick key", hasKeys, m.togglePicker},
		{"ctrl+d", "hold down the next key that you type, or release it", "hold", mayHold, toggleHold},
		{"ctrl+u", "release all keys and switches", "", mayHold, m.releaseAll},
		{"ctrl+r", "power off and on; hold keys first to reach a set-up menu", "restart", m.abilities.Power, m.restart},
		{"ctrl+o", "power off, or on", "", m.abilities.Power, m.switchPower},
		{"ctrl+e", "dismiss an alert, or the caution that the screen is incomplete", "", true, m.dismiss},
		{"ctrl+p", "pause the traffic, or go on", "pause", true, m.history.togglePause},
		{"pgup", "scroll back", "", true, func() { m.scroll(m.history.page) }},
		{"pgdown", "scroll forward", "", true, func() { m.scroll(-m.history.page) }},
		{"ctrl+w", "show warnings only, or everything", "", true, m.history.toggleFilter},
		{"ctrl+x", "clear the traffic", "", true, m.history.clear},
	}
}

func (m *model) requestQuit() {
	select {
	case m.quit <- struct{}{}:
	default:
	}
}

// keyTyped offers a keystroke to the view's shortcuts, the picker, the caller's commands and the
// panel, in that order.
func (m *model) keyTyped(msg tea.KeyPressMsg) tea.Cmd {
	name := msg.String()
	m.notice = ""
	if name == "ctrl+l" {
		return tea.ClearScreen
	}
	if m.showingHelp && !slices.Contains([]string{"ctrl+c", "pgup", "pgdown"}, name) {
		m.showingHelp = false
		return nil
	}
	if name == agreeKey {
		m.agree(false)
		return nil
	}
	if m.question != nil {
		m.question = nil
		if name == "esc" {
			return nil
		}
	}
	for _, b := range m.bindings() {
		if b.key == name {
			if b.enabled {
				b.do()
			} else {
				m.notice = "! " + name + " does nothing on this panel"
			}
			return nil
		}
	}
	if m.picker.active {
		m.pick(msg)
	} else if i := slices.IndexFunc(m.Commands, func(c Command) bool { return c.Key == name }); i >= 0 {
		m.Commands[i].Do()
	} else {
		m.typeOnPanel(msg)
	}
	return nil
}

func (m *model) typeOnPanel(msg tea.KeyPressMsg) {
	hold := m.holdNext
	m.holdNext = false
	key, shifted, ok := m.keyFor(msg.Key())
	if ok {
		m.request(stroke{key: key, shifted: shifted && !hold, latch: hold})
	} else {
		m.notice = "! the panel has no key " + msg.String()
	}
}

func (m *model) mouseDown(mouse tea.Mouse) {
	m.mouseUp() // in case the last release was lost
	m.showingHelp = false
	at, left := image.Pt(mouse.X, mouse.Y), mouse.Button == tea.MouseLeft
	if m.question != nil && left && at.In(m.question.agree) {
		m.agree(true)
		return
	}
	m.question = nil
	i := slices.IndexFunc(m.targets, func(t target) bool { return at.In(t.area) })
	if i < 0 {
		return
	}
	key, hold := m.targets[i].key, m.holdNext || mouse.Button == tea.MouseRight
	m.holdNext = false
	m.refresh()
	if hold || left {
		m.request(stroke{key: key, latch: hold, byMouse: true})
	}
}

func (m *model) mouseUp() {
	if m.clicked != "" {
		m.showError(m.move(m.clicked, panel.Up))
		m.clicked = ""
	}
}

func (m *model) wheel(button tea.MouseButton) {
	switch button {
	case tea.MouseWheelUp:
		m.scroll(wheelLines)
	case tea.MouseWheelDown:
		m.scroll(-wheelLines)
	}
}

func (m *model) scroll(back int) {
	if m.showingHelp {
		m.helpScroll = max(0, m.helpScroll-back)
	} else {
		m.history.scroll(back)
	}
}
