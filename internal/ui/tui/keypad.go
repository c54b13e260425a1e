package tui

import (
	"image"
	"strings"

	"charm.land/lipgloss/v2"

	"github.com/faceplate-hmi/faceplate/device"
)

// These sizes are in the terminal's columns and lines.
const (
	narrowestLegend = 1
	usualLegend     = 5
	widestLegend    = 14
	keyEdges        = 2
	boxedKeyHeight  = 3
)

// target is the area of the terminal in which a click presses a key.
type target struct {
	key  device.Key
	area image.Rectangle
}

// label returns as much of a key's legends as fits.
func label(key device.Key, width int) string {
	legend := sanitize(key.Legend)
	if both := legend + " " + faint.Render(sanitize(key.Shifted)); key.Shifted != "" && lipgloss.Width(both) <= width {
		return both
	}
	return truncate(legend, width)
}

// legendWidths returns the widest legend columns that fit into room, and the keypad's total width.
func legendWidths(grid [][]device.Key, room int) (widths []int, total int) {
	for limit := widestLegend; limit >= narrowestLegend; limit-- {
		widths, total = nil, 0
		for _, row := range grid {
			for x, key := range row {
				if x == len(widths) {
					widths = append(widths, min(limit, usualLegend))
				}
				widths[x] = max(widths[x], lipgloss.Width(label(key, limit)))
			}
		}
		for _, width := range widths {
			total += width + keyEdges
		}
		if total <= room {
			break
		}
	}
	return widths, total
}

// drawKeypad draws the keys, and records their click targets with origin as the top left corner.
func (m *model) drawKeypad(origin image.Point, boxed bool) (lines []string) {
	grid := m.grid()
	widths, _ := legendWidths(grid, m.width-origin.X)
	for _, row := range grid {
		corner := origin.Add(image.Pt(0, len(lines)))
		var caps []string
		for x, key := range row {
			drawn := m.drawKey(key, widths[x], boxed)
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

func (m *model) drawKey(key device.Key, width int, boxed bool) string {
	if key.Name == "" {
		return pad("", width+keyEdges)
	}
	left, right, face := "[", "]", centre(label(key, width), width)
	if boxed {
		left, right = "│", "│"
	}
	if m.isHeld(key) {
		left, right, face = "*", "*", reversed.Render(centre(truncate(sanitize(key.Legend), width), width))
	}
	if picked, ok := m.picked(); ok && picked.Name == key.Name {
		left, right = strong.Render(">"), strong.Render("<")
	}
	if edge := strings.Repeat("─", width); boxed {
		return "┌" + edge + "┐\n" + left + face + right + "\n└" + edge + "┘"
	}
	return left + face + right
}
