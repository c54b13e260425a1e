package tui

import (
	"cmp"
	"image"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	frameEdges         = 2
	defaultBlinkMillis = 1000
	// tooWide stands for a character that needs two columns where there is one.
	tooWide = "□"
)

var glassColours = map[device.DisplayType]lipgloss.Style{
	device.GreenLCD:    plain.Foreground(lipgloss.Green),
	device.YellowLCD:   plain.Foreground(lipgloss.Yellow),
	device.Fluorescent: plain.Foreground(lipgloss.Cyan),
}

// pitch returns the terminal's columns for each cell: two if a wide character or
// a mark needs them, and they fit.
func (m *model) pitch() int {
	const double = 2
	isWide := func(r rune) bool { return lipgloss.Width(safe(string(r))) == double }
	needed := strings.ContainsFunc(strings.Join(m.snapshot.Rows, ""), isWide) ||
		slices.ContainsFunc(m.snapshot.Cells, func(c device.Cell) bool { return c.Mark != "" })
	_, cols := m.snapshot.Size()
	if needed && double*cols+frameEdges <= m.width {
		return double
	}
	return 1
}

// screenState returns what the frame says about the display, and whether its text is seen now.
func (m *model) screenState() (state string, lit bool) {
	const display = string(device.Display)
	switch {
	case m.snapshot.Off:
		return "power off", false
	case m.snapshot.Indicators[display] == device.Off:
		return "display off", false
	case m.snapshot.Indicators[display] == device.Blink:
		period := int64(cmp.Or(m.snapshot.BlinkMillis[display], defaultBlinkMillis))
		return "blinking", m.now().UnixMilli()%period < period/2
	}
	return "", true
}

// drawScreen draws the display in its frame, with the cursor placed from the frame's corner.
func (m *model) drawScreen() (lines []string, cursor *tea.Cursor) {
	rows, cols := m.snapshot.Size()
	pitch := m.pitch()
	width := cols * pitch
	state, lit := m.screenState()
	if state != "" {
		state = " " + state + " "
	}
	if m.status.Stale {
		state = alarming.Render(" ! NOT LIVE ")
	}
	state = cut(state, width)
	lines = append(lines, "┌"+state+strings.Repeat("─", width-lipgloss.Width(state))+"┐")
	for row := range rows {
		text := ""
		if lit {
			text = m.drawRow(row, pitch)
		}
		lines = append(lines, "│"+pad(cut(text, width), width)+"│")
	}
	lines = append(lines, "└"+strings.Repeat("─", width)+"┘")

	// The terminal's own cursor blinks without a byte being sent.
	if c := m.snapshot.Cursor; lit && c.Style != lcd.CursorNone && c.Style != "" {
		cursor = tea.NewCursor(1+c.Col*pitch, 1+c.Row)
		if c.Style == lcd.CursorUnderline {
			cursor.Shape, cursor.Blink = tea.CursorUnderline, false
		}
	}
	return lines, cursor
}

func (m *model) drawRow(row, pitch int) string {
	special := map[image.Point]device.Cell{}
	for _, c := range m.snapshot.Cells {
		special[image.Pt(c.Col, c.Row)] = c
	}
	var line, run strings.Builder
	reverse := false
	endRun := func() {
		line.WriteString(glassColours[m.Panel.Model().Glass].Reverse(reverse).Render(run.String()))
		run.Reset()
	}
	for col, r := range []rune(m.snapshot.Rows[row]) {
		cell, text := special[image.Pt(col, row)], safe(string(r))
		if cell.Reverse != reverse {
			endRun()
			reverse = cell.Reverse
		}
		if lipgloss.Width(text) > pitch {
			text = tooWide
		}
		if marked := text + safe(cell.Mark); lipgloss.Width(marked) <= pitch {
			text = marked
		}
		run.WriteString(pad(text, pitch))
	}
	endRun()
	return line.String()
}

// drawIndicators gives a light a sign of one column, so that nothing moves when it changes.
func (m *model) drawIndicators() (items []string) {
	lights := map[string]string{device.On: good.Render("●"), device.Off: "○", device.Blink: good.Blink(true).Render("◐")}
	for _, indicator := range m.Panel.Model().Indicators {
		name, value := safe(indicator.Name), m.snapshot.Indicators[indicator.Name]
		switch {
		case indicator.Kind == device.Display: // the frame tells
		case indicator.Kind == device.Buzzer && (value == device.On || m.now().Before(m.beepUntil)):
			items = append(items, alarming.Reverse(true).Render("♪ "+strings.ToUpper(name)))
		case lights[value] != "":
			items = append(items, lights[value]+" "+name)
		case value != "":
			items = append(items, name+" "+strong.Render(safe(value)))
		}
	}
	return items
}
