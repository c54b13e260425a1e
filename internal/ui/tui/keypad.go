package tui

import (
	"image"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/faceplate-hmi/faceplate/device"
)

// These sizes are in the terminal's columns and lines.
const (
	narrowestLegend = 1
	usualLegend     = 5
	widestLegend    = 16
	tallestLegend   = 2
	keyEdges        = 2
	// A taller layout is chosen only if it leaves this many lines for the title, alerts and hints.
	linesAroundPanel = 7
	// Keys are drawn as boxes only if that leaves this many lines for everything else.
	linesAroundBoxes = 18
)

// keyColors has a style for each of [view.Colors]. They are from the fixed part of the 256 colours, so
// the terminal's theme cannot spoil their contrast.
var keyColors = map[string]lipgloss.Style{
	"green": whiteOn("22"), "red": whiteOn("124"), "blue": whiteOn("25"), "black": whiteOn("16"),
	"grey": whiteOn("240"), "yellow": blackOn("220"), "white": blackOn("254"), "orange": blackOn("208"),
}

func whiteOn(color string) lipgloss.Style {
	return plain.Foreground(lipgloss.Color("231")).Background(lipgloss.Color(color))
}

func blackOn(color string) lipgloss.Style { return whiteOn(color).Foreground(lipgloss.Color("16")) }

// target is the area of the terminal in which a click presses a key.
type target struct {
	key  device.Key
	area image.Rectangle
}

// keyLayout says where the keypad goes, and how much room its legends have.
type keyLayout struct {
	left   int   // the keypad's first column; it is 0 if the keypad is below the screen
	widths []int // of the legends in each column of keys
	height int   // of a legend
	cost   int   // see [fitLegend]
	boxed  bool
}

// layOutKeys returns the widest legend columns that fit from column left on, and whether any do.
func (m *model) layOutKeys(grid [][]device.Key, left, height int) (l keyLayout, fits bool) {
	for limit := widestLegend; limit >= narrowestLegend && !fits; limit-- {
		l = keyLayout{left: left, height: height}
		for _, row := range grid {
			for x, key := range row {
				if x == len(l.widths) {
					l.widths = append(l.widths, min(limit, usualLegend))
				}
				lines, cost := fitLegend(key, limit, height, nil)
				l.widths[x], l.cost = max(l.widths[x], widest(lines)), l.cost+cost
			}
		}
		right := left
		for _, width := range l.widths {
			right += width + keyEdges
		}
		fits = right <= m.width
	}
	return l, fits
}

// chooseLayout puts the keypad beside a screen of the given size, with legends of one line. It takes
// two lines, or the room below the screen, if the legends need that.
func (m *model) chooseLayout(grid [][]device.Key, screen image.Point) (best keyLayout) {
	for _, place := range []image.Point{{X: screen.X + gutter}, {Y: screen.Y}} {
		for height := 1; height <= tallestLegend; height++ {
			tooTall := place.Y+len(grid)*height+linesAroundPanel > m.height
			if best.height > 0 && (best.cost == 0 || tooTall) {
				continue
			}
			l, fits := m.layOutKeys(grid, place.X, height)
			cramped := place.X > 0 && (len(grid) == 0 || !fits || slices.Min(l.widths) < usualLegend)
			if cramped {
				break
			}
			if best.height == 0 || l.cost < best.cost {
				best = l
				best.boxed = place.Y+len(grid)*(height+keyEdges)+linesAroundBoxes <= m.height
			}
		}
	}
	return best
}

// drawKeypad draws the keys, and records their click targets with top as the first line.
func (m *model) drawKeypad(grid [][]device.Key, l keyLayout, top int) (lines []string) {
	for _, row := range grid {
		corner := image.Pt(l.left, top+len(lines))
		var caps []string
		for x, key := range row {
			drawn := m.drawKey(key, l.widths[x], l)
			size := image.Pt(lipgloss.Size(drawn))
			if key.Name != "" {
				m.targets = append(m.targets, target{key, image.Rectangle{Min: corner, Max: corner.Add(size)}})
			}
			caps = append(caps, drawn)
			corner.X += size.X
		}
		lines = append(lines, strings.Split(lipgloss.JoinHorizontal(lipgloss.Top, caps...), "\n")...)
	}
	return lines
}

func (m *model) drawKey(key device.Key, width int, l keyLayout) string {
	if key.Name == "" {
		return pad("", width+keyEdges)
	}
	style := m.keypad.Styles[key.Name]
	left, right := "[", "]"
	switch {
	case l.boxed:
		left, right = "│", "│"
	case l.height > 1:
		left, right = "┌└", "┐┘"
	}
	edge := func(signs string, line int) string { return string([]rune(signs)[line%len([]rune(signs))]) }
	face, colored := keyColors[style.Color]
	if style.Confirm {
		right = "?"
	}
	if m.isHeld(key) {
		left, right, face, key.Shifted = "*", "*", reversed, ""
	}
	if picked, ok := m.picked(); ok && picked.Name == key.Name {
		left, right = ">", "<"
	}
	legend, _ := fitLegend(key, width, l.height, m.keypad.Keys)
	lines := make([]string, l.height)
	copy(lines, legend)
	for i, text := range lines {
		if colored {
			text = ansi.Strip(text) // the end of a faint shifted legend would end the colour too
		}
		lines[i] = edge(left, i) + face.Render(centre(text, width)) + edge(right, i)
	}
	if l.boxed {
		return box(lines, width)
	}
	return strings.Join(lines, "\n")
}

// box adds a top and a bottom edge to lines that have their side edges.
func box(lines []string, width int) string {
	edge := strings.Repeat("─", width)
	return "┌" + edge + "┐\n" + strings.Join(lines, "\n") + "\n└" + edge + "┘"
}
