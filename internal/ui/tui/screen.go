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
	// tooWide replaces a double-width character in a cell of one column.
	tooWide = "□"
)

var displayStyles = map[device.DisplayType]lipgloss.Style{
	device.GreenLCD:     plain.Foreground(lipgloss.Green),
	device.YellowLCD:    plain.Foreground(lipgloss.Yellow),
	device.Fluorescent:  plain.Foreground(lipgloss.Cyan),
	device.SevenSegment: plain.Foreground(lipgloss.Red).Bold(true),
}

// cellWidth returns how many terminal columns each cell gets. That is two if a wide character or a
// mark needs them and the terminal has room, and otherwise one.
func (m *model) cellWidth() int {
	const double = 2
	isWide := func(r rune) bool { return lipgloss.Width(sanitize(string(r))) == double }
	needed := m.snapshot.Points || strings.ContainsFunc(strings.Join(m.snapshot.Rows, ""), isWide) ||
		slices.ContainsFunc(m.snapshot.Cells, func(c device.Cell) bool { return c.Mark != "" })
	_, cols := m.snapshot.Size()
	if needed && double*cols+frameEdges <= m.width {
		return double
	}
	return 1
}

// screenState returns the label for the display's frame, and whether the text is visible now.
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

// drawScreen draws the display in a frame. The cursor's position is relative to the frame's corner.
func (m *model) drawScreen() (lines []string, cursor *tea.Cursor) {
	rows, cols := m.snapshot.Size()
	cellWidth := m.cellWidth()
	width := cols * cellWidth
	state, lit := m.screenState()
	if state != "" {
		state = " " + state + " "
	}
	if m.status.Stale {
		state = alarming.Render(" ! NOT LIVE ")
	}
	state = truncate(state, width)
	lines = append(lines, "┌"+state+strings.Repeat("─", width-lipgloss.Width(state))+"┐")
	for row := range rows {
		text := ""
		if lit {
			text = m.drawRow(row, cellWidth)
		}
		lines = append(lines, "│"+pad(truncate(text, width), width)+"│")
	}
	lines = append(lines, "└"+strings.Repeat("─", width)+"┘")

	// Use the terminal's own cursor, which blinks without any redrawing.
	if c := m.snapshot.Cursor; lit && c.Style != lcd.CursorNone && c.Style != "" {
		cursor = tea.NewCursor(1+c.Col*cellWidth, 1+c.Row)
		if c.Style == lcd.CursorUnderline {
			cursor.Shape, cursor.Blink = tea.CursorUnderline, false
		}
	}
	return lines, cursor
}

func (m *model) drawRow(row, cellWidth int) string {
	s, special := m.snapshot.ByCell(), map[image.Point]device.Cell{}
	for _, c := range s.Cells {
		special[image.Pt(c.Col, c.Row)] = c
	}
	var line, run strings.Builder
	reverse, blink := false, false
	endRun := func() {
		line.WriteString(displayStyles[m.Panel.Model().Glass].Reverse(reverse).Blink(blink).Render(run.String()))
		run.Reset()
	}
	for col, r := range []rune(s.Rows[row]) {
		cell, text := special[image.Pt(col, row)], sanitize(string(r))
		if cell.Reverse != reverse || cell.Blink != blink {
			endRun()
			reverse, blink = cell.Reverse, cell.Blink
		}
		if lipgloss.Width(text) > cellWidth {
			text = tooWide
		}
		if marked := text + sanitize(cell.Mark); lipgloss.Width(marked) <= cellWidth {
			text = marked
		}
		run.WriteString(pad(text, cellWidth))
	}
	endRun()
	return line.String()
}

// drawIndicators returns an item for each indicator. On, off and blink have symbols of the same
// width, so that nothing moves when a light changes.
func (m *model) drawIndicators() (items []string) {
	lights := map[string]string{
		device.On: good.Render("●"), device.Off: "○", device.Blink: good.Blink(true).Render("◐"),
	}
	for _, indicator := range m.Panel.Model().Indicators {
		name := sanitize(cmp.Or(m.status.Lamps[indicator.Name], indicator.Name))
		value := m.snapshot.Indicators[indicator.Name]
		switch {
		case indicator.Kind == device.Display: // the display's frame shows this
		case indicator.Kind == device.Buzzer && (value == device.On || m.now().Before(m.beepUntil)):
			items = append(items, alarming.Reverse(true).Render("♪ "+strings.ToUpper(name)))
		case lights[value] != "":
			items = append(items, lights[value]+" "+name)
		case value != "":
			items = append(items, name+" "+strong.Render(sanitize(value)))
		}
	}
	return items
}
