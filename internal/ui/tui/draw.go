package tui

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
)

const (
	gutter        = 2
	helpKeyColumn = 13
)

// View implements [tea.Model]. It also records where each key is drawn, for mouse clicks.
func (m *model) View() tea.View {
	m.targets = nil
	room := m.height - 1 // the last line is for hints
	lines := []string{m.drawTitle()}
	var cursor *tea.Cursor
	if m.showingHelp {
		help := m.drawHelp()
		m.helpScroll = min(m.helpScroll, max(0, len(lines)+len(help)-room))
		lines = append(lines, help[min(m.helpScroll, len(help)):]...)
	} else {
		lines, cursor = m.drawPanel(lines)
		// The question and the alerts go below the keys, which must not move under the mouse.
		lines = append(lines, m.drawQuestion(len(lines))...)
		lines = slices.Concat(lines, m.drawAlerts(), fillLines(m.drawIndicators(), m.width), m.drawStatus())
		lines = append(lines, m.drawRule())
		lines = append(lines, m.history.draw(m.width, max(0, room-len(lines)))...)
	}
	lines = append(lines, make([]string, max(0, room-len(lines)))...)
	lines = append(lines[:room], m.drawHints())
	for i := range lines {
		lines[i] = truncate(lines[i], m.width)
	}
	m.targets = slices.DeleteFunc(m.targets, func(t target) bool { return t.area.Min.Y >= room })

	v := tea.NewView(strings.Join(lines, "\n"))
	v.AltScreen, v.ReportFocus, v.MouseMode = true, true, tea.MouseModeCellMotion
	if m.showingHelp {
		v.MouseMode = tea.MouseModeNone // so that an address can be selected
	}
	if cursor != nil && cursor.X < m.width && cursor.Y < room {
		v.Cursor = cursor
	}
	return v
}

func (m *model) drawTitle() string {
	title := strong.Render(sanitize(m.Panel.Name())) + "  "
	// Repeat the cautions and the alert here, because a small terminal or the help can hide their
	// bars.
	if len(m.status.Cautions) > 0 {
		title += bar.Render("! "+sanitize(strings.Join(m.status.CautionKinds(), ", "))) + "  "
	}
	if heading, _, ok := strings.Cut(m.alert.text, ":"); ok {
		title += bar.Render("! "+heading) + "  "
	}
	title += sanitize(m.Panel.Model().Title)
	if !m.abilities.Press && !m.abilities.Power {
		title += "  (watching)"
	}
	if held := slices.Concat(m.keypad.Held, m.forPowerOn); len(held) > 0 {
		title += "  " + reversed.Render("held: "+sanitize(strings.Join(held, " ")))
	}
	return title
}

// drawPanel adds the screen to lines, with the keypad beside it or else below.
func (m *model) drawPanel(lines []string) ([]string, *tea.Cursor) {
	screen, cursor := m.drawScreen()
	if cursor != nil {
		cursor.Y += len(lines)
	}
	grid := m.grid()
	layout := m.chooseLayout(grid, image.Pt(lipgloss.Width(screen[0]), len(screen)))
	if layout.left == 0 {
		lines = append(lines, screen...)
		return append(lines, m.drawKeypad(grid, layout, len(lines))...), cursor
	}
	keys := m.drawKeypad(grid, layout, len(lines))
	both := lipgloss.JoinHorizontal(lipgloss.Top, strings.Join(screen, "\n"), pad("", gutter), strings.Join(keys, "\n"))
	return append(lines, strings.Split(both, "\n")...), cursor
}

func (m *model) drawStatus() []string {
	s, state := m.status, "not connected"
	switch {
	case s.Stale:
		state = alarming.Render("! out of reach")
	case s.Connected:
		state = good.Render("connected")
	}
	var items []string
	if s.Line != "" {
		items = append(items, "line: "+sanitize(s.Line), state)
	}
	if s.Port != "" {
		items = append(items, sanitize(s.Port))
	}
	if s.Aux != "" {
		items = append(items, "aux: "+sanitize(s.Aux))
	}
	for _, address := range m.Addresses {
		address = sanitize(address)
		if !slices.Contains(items, address) {
			items = append(items, address)
		}
	}
	lines := fillLines(items, m.width)
	if m.remark != "" {
		lines = append(lines, strong.Render(sanitize(m.remark)))
	}
	return lines
}

// drawRule draws the line above the traffic, with the byte and warning counts.
func (m *model) drawRule() string {
	title := "── traffic "
	if m.Panel.Traffic() == nil {
		title = "── log "
	}
	if m.history.paused {
		title += reversed.Render("PAUSED") + " "
	}
	if m.history.warningsOnly {
		title += reversed.Render("WARNINGS ONLY") + " "
	}
	totals := fmt.Sprintf(" bytes in %d, out %d ", m.status.Received, m.status.Sent)
	if m.status.Warnings > 0 {
		totals += alarming.Render(fmt.Sprintf(" ! warnings %d", m.status.Warnings)) + " "
	}
	return title + strings.Repeat("─", max(1, m.width-lipgloss.Width(title+totals))) + totals
}

// drawHints draws the last line: the result of the last input, and as many shortcuts as fit.
func (m *model) drawHints() string {
	hint := func(key, text string) string {
		if letter, ok := strings.CutPrefix(key, "ctrl+"); ok {
			key = "^" + strings.ToUpper(letter)
		}
		return strong.Render(sanitize(key)) + " " + sanitize(text)
	}
	var hints []string
	switch {
	case m.showingHelp:
		return "Any key closes the help."
	case m.question != nil:
		hints = []string{m.question.text(), hint(agreeKey, "yes"), hint("Esc", "cancel")}
	case m.picker.active:
		key, _ := m.picked()
		hints = []string{
			sanitize(cmp.Or(m.notice, describe(key))),
			hint("Enter", "press"), hint("Space", "hold"), hint("Esc", "back"), "arrows or a name",
		}
	case m.holdNext:
		return "Type or click the key to hold or release.  " + hint("ctrl+d", "cancel")
	default:
		if m.notice != "" {
			hints = append(hints, truncate(sanitize(m.notice), m.width-len("^G help  ^C quit  ")))
		}
		for _, c := range m.Commands {
			hints = append(hints, hint(c.Key, c.Help))
		}
		var own []string
		for _, b := range m.bindings() {
			if b.enabled && b.hint != "" {
				own = append(own, hint(b.key, b.hint))
			}
		}
		const essential = 2 // help and quit
		hints = slices.Concat(own[:essential], hints, own[essential:])
	}
	return fillLines(hints, m.width)[0]
}

func (m *model) drawHelp() (lines []string) {
	add := func(key, help string) {
		prefix := pad(strong.Render(sanitize(key))+" ", helpKeyColumn)
		lines = append(lines, wrapAfter(prefix, sanitize(help), m.width)...)
	}
	if len(m.keypad.Keys) > 0 && m.abilities.Press {
		add("a legend", "press that key; a shifted legend brings its shift along")
		add("alt+key", "press the key shifted")
		add("click", "press a key, for as long as the button is down")
		add(agreeKey, "agree to the question of a key whose right edge is ?")
		if m.abilities.Hold {
			add("right click", "hold a key, or release it")
		}
	}
	for _, c := range m.Commands {
		add(c.Key, c.Help)
	}
	for _, b := range m.bindings() {
		if b.enabled {
			add(b.key, b.help)
		}
	}
	add("signs", "● on  ○ off  ◐ blinks  *held*  > from host  < to host  ! warning")
	return append(lines, m.drawStatus()...)
}
