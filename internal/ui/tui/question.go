package tui

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"time"

	"charm.land/lipgloss/v2"

	"github.com/faceplate-hmi/faceplate/device"
)

const (
	// agreeKey is no legend, so typing a guarded key twice cannot answer its question.
	agreeKey = "ctrl+y"
	// An answer that comes sooner than earliestAnswer was given before the question could be read.
	earliestAnswer = 400 * time.Millisecond
	// An unanswered question closes after questionTime, so that the next passer-by cannot answer it.
	questionTime = 10 * time.Second
	answerWidth  = 18
)

// question asks the operator before a guarded key acts. Other keys work meanwhile, and close it.
type question struct {
	stroke
	label string
	off   bool
	asked time.Time
	agree image.Rectangle // where that answer was last drawn; a click anywhere else cancels
}

// request carries out a stroke, or asks first if it presses a guarded key.
func (m *model) request(s stroke) {
	shift, needsShift := m.shiftFor(s)
	guarded := m.keypad.Styles[s.key.Name].Confirm || needsShift && m.keypad.Styles[shift.Name].Confirm
	releases := m.isHeld(s.key) && s.key.Role != device.Switch
	m.question = nil
	switch {
	case needsShift && m.keypad.Styles[shift.Name].Hidden:
		m.notice = "! the shift key is hidden"
	case guarded && !releases && m.abilities.Press:
		m.question = &question{stroke: s, label: m.labelOf(s), off: m.snapshot.Off, asked: m.now()}
	default:
		m.perform(s)
	}
}

// shiftFor returns the modifier or the shift key, hidden or not, if a stroke needs one.
func (m *model) shiftFor(s stroke) (device.Key, bool) {
	if !s.shifted {
		return device.Key{}, false
	}
	keys, name := m.Panel.Keypad().Keys, m.Panel.Model().ShiftKey
	i := slices.IndexFunc(keys, func(k device.Key) bool { return k.Role == device.Modifier || k.HasName(name) })
	if i < 0 {
		return device.Key{}, false
	}
	return keys[i], true
}

// labelOf returns the legend that says what a stroke would do now, or "" if its key is gone.
func (m *model) labelOf(s stroke) string {
	key, _ := m.findKey(func(k device.Key) bool { return k.Name == s.key.Name })
	_, modified := m.findKey(func(k device.Key) bool { return k.Role == device.Modifier && m.isHeld(k) })
	if s.shifted || modified || m.snapshot.Indicators[m.Panel.Model().ShiftKey] == device.On {
		return cmp.Or(key.Shifted, key.Legend, key.Name)
	}
	return cmp.Or(key.Legend, key.Name)
}

// checkQuestion closes a question that is old, or whose answer would mean something else by now.
func (m *model) checkQuestion() {
	q := m.question
	if q == nil {
		return
	}
	changed := m.labelOf(q.stroke) != q.label || m.snapshot.Off != q.off || m.status.Stale
	if changed || m.now().Sub(q.asked) > questionTime {
		m.question = nil
	}
}

// agree carries out the stroke of the open question. The deadline is that of the answer.
func (m *model) agree(byMouse bool) {
	m.refresh()
	q := m.question
	if q == nil {
		m.notice = "! no question is open"
	} else if m.now().Sub(q.asked) >= earliestAnswer {
		m.question, q.byMouse = nil, byMouse
		m.perform(q.stroke)
	}
}

func (q *question) text() string {
	if q.latch {
		return "Hold " + sanitize(q.label) + "?"
	}
	return "Press " + sanitize(q.label) + "?"
}

// drawQuestion draws the open question from line top on, and records where to click to agree.
func (m *model) drawQuestion(top int) []string {
	q := m.question
	if q == nil {
		return nil
	}
	button := func(text string) string { return box([]string{"│" + centre(text, answerWidth) + "│"}, answerWidth) }
	cancel, agree := button("Cancel (Esc)"), button("Yes (Ctrl+Y)")
	size := image.Pt(lipgloss.Size(agree))
	q.agree = image.Rectangle{Max: size}.Add(image.Pt(size.X+gutter, top+1))
	answers := lipgloss.JoinHorizontal(lipgloss.Top, cancel, pad("", gutter), agree)
	return append([]string{reversed.Render(pad(q.text(), q.agree.Max.X))}, strings.Split(answers, "\n")...)
}
