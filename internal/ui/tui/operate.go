package tui

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// spellings lists other legends that a key of the computer's keyboard matches.
var spellings = map[string][]string{
	"up": {"↑"}, "down": {"↓"}, "left": {"←"}, "right": {"→"},
	"enter": {"Return", "CR", "↵"}, "backspace": {"Bksp", "BS"}, "delete": {"Del"}, "esc": {"Escape"},
}

var (
	errNoPress = errors.New("this panel's keys cannot be pressed from here")
	errNoHold  = errors.New("this panel's keys cannot be held from here")
)

// stroke is what the operator wants to do with a key.
type stroke struct {
	key     device.Key
	shifted bool
	latch   bool // hold the key, or release it if it is held
	byMouse bool // the key stays down until the mouse button comes up
}

// perform carries out a stroke without asking.
func (m *model) perform(s stroke) {
	switch key := s.key; {
	case s.latch:
		m.showResult(key, m.latch(key))
	case s.shifted:
		m.showResult(key, m.pressShifted(key))
	case !s.byMouse || key.Role != "" || m.isHeld(key) || !m.abilities.Hold:
		m.showResult(key, m.press(key))
	default:
		m.clicked = key.Name
		m.showResult(key, m.move(key.Name, panel.Down))
	}
}

func (m *model) findKey(matches func(device.Key) bool) (device.Key, bool) {
	if i := slices.IndexFunc(m.keypad.Keys, matches); i >= 0 {
		return m.keypad.Keys[i], true
	}
	return device.Key{}, false
}

// keyFor returns the panel's key for a keystroke, and whether to press it shifted. An exact legend
// wins over a loose one, and a legend wins over a key's name.
func (m *model) keyFor(typed tea.Key) (key device.Key, shifted, ok bool) {
	text := strings.TrimSpace(typed.Text)
	if text == "" {
		if typed.Mod.Contains(tea.ModCtrl) {
			return key, false, false
		}
		text = tea.Key{Code: typed.Code}.String()
		shifted = typed.Mod.Contains(tea.ModAlt) || typed.Mod.Contains(tea.ModShift)
	}
	isSpelling := func(legend string) bool {
		return strings.EqualFold(legend, text) || slices.Contains(spellings[text], legend)
	}
	for _, rule := range []struct {
		matches func(device.Key) bool
		shifted bool
	}{
		{func(k device.Key) bool { return k.Legend == text }, shifted},
		{func(k device.Key) bool { return k.Shifted == text }, true},
		{func(k device.Key) bool { return isSpelling(k.Legend) }, shifted},
		{func(k device.Key) bool { return isSpelling(k.Shifted) }, true},
		{func(k device.Key) bool { return k.HasName(text) }, shifted},
	} {
		if key, ok := m.findKey(rule.matches); ok {
			return key, rule.shifted, true
		}
	}
	return key, false, false
}

func (m *model) isHeld(key device.Key) bool {
	return slices.Contains(m.keypad.Held, key.Name) || slices.Contains(m.forPowerOn, key.Name)
}

// move presses, holds or releases a key. Its delivery reaches the event loop later, as a
// [reportMsg].
func (m *model) move(name string, action panel.Action) error {
	awaitOutcome, err := m.held.Move(panel.KeyMove{Key: name, Action: action, Deadline: m.deadline, NeedHost: true})
	switch {
	case action == panel.Up:
		m.forPowerOn = slices.DeleteFunc(m.forPowerOn, func(held string) bool { return held == name })
	case err != nil:
		m.showAlert(alertTitles[panel.Lost], err.Error())
	default:
		m.deliveries = append(m.deliveries, m.follow(awaitOutcome))
	}
	return err
}

func (m *model) releaseAll() {
	m.held.ReleaseAll()
	m.forPowerOn = nil
}

// latch toggles a key that the operator has asked to hold. If no host is connected, the key is held
// at the next power-on instead, so that a set-up menu can be opened without a host.
func (m *model) latch(key device.Key) error {
	err := m.toggle(key)
	if !errors.Is(err, panel.ErrNoHost) {
		return err
	}
	m.forPowerOn = append(m.forPowerOn, key.Name)
	m.showAlert(alertTitles[panel.Lost], "no host is connected. The key will be held at the next power-on (Ctrl+R).")
	return nil
}

// toggle holds a key, or releases it if it is held.
func (m *model) toggle(key device.Key) error {
	if !m.abilities.Hold {
		return errNoHold
	}
	if m.isHeld(key) {
		return m.move(key.Name, panel.Up)
	}
	return m.move(key.Name, panel.Down)
}

// press presses a key. It toggles a modifier, a switch or a held key instead.
func (m *model) press(key device.Key) error {
	switch {
	case key.Role != "" || m.isHeld(key):
		return m.toggle(key)
	case !m.abilities.Press:
		return errNoPress
	}
	return m.move(key.Name, panel.Press)
}

// pressShifted presses a key with the keypad's modifier held, or after the model's shift key. It
// leaves the modifier or the shift state as it found it.
func (m *model) pressShifted(key device.Key) error {
	modifier, ok := m.findKey(func(k device.Key) bool { return k.Role == device.Modifier })
	if ok && !m.isHeld(modifier) {
		if err := m.toggle(modifier); err != nil {
			return err
		}
		return errors.Join(m.press(key), m.move(modifier.Name, panel.Up))
	}
	shiftName := m.Panel.Model().ShiftKey
	isShifted := func() bool { return m.Panel.Snapshot().Indicators[shiftName] == device.On }
	shift, ok := m.findKey(func(k device.Key) bool { return k.HasName(shiftName) })
	if !ok || isShifted() {
		return m.press(key)
	}
	wasDark := m.snapshot.Indicators[string(device.Display)] == device.Off
	if err := m.press(shift); err != nil || wasDark && !isShifted() {
		// If the shift key only switched the display on, the key would be sent unshifted.
		return err
	}
	if err := m.press(key); err != nil || !isShifted() {
		return err
	}
	return m.press(shift) // the shift key locks, so unlock it
}

// showResult shows in the last line which key was used, or the error.
func (m *model) showResult(key device.Key, err error) {
	m.notice = describe(key)
	m.showError(err)
}

func (m *model) showError(err error) {
	if err != nil {
		m.notice = "! " + err.Error()
	}
}

func describe(key device.Key) string {
	text := "key " + key.Name
	if key.Legend != key.Name {
		text += ": " + cmp.Or(key.Legend, "no legend")
	}
	if key.Shifted != "" {
		text += " (" + key.Shifted + ")"
	}
	return text
}
