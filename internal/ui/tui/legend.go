package tui

import (
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/faceplate-hmi/faceplate/device"
)

// These rate the ways to make a legend fit. A keypad gets the layout with the lowest sum.
const (
	hyphenCost = 1
	cutCost    = 100
)

// fitLegend returns a key's legend in up to height lines of the given width, and what that has cost.
// The shifted legend is added if there is room. A legend that is cut keeps what tells it from others.
func fitLegend(key device.Key, width, height int, others []device.Key) (lines []string, cost int) {
	legend := sanitize(key.Legend)
	if both := legend + " " + faint.Render(sanitize(key.Shifted)); key.Shifted != "" && lipgloss.Width(both) <= width {
		return []string{both}, 0
	}
	whole := lipgloss.Width(legend)
	if whole <= width {
		return []string{legend}, 0
	}
	if height > 1 {
		lines = strings.Split(ansi.Wordwrap(legend, width, ""), "\n")
		if len(lines) <= height && widest(lines) <= width {
			return lines, 0
		}
		first := ansi.Truncate(legend, min(width-1, (whole+1)/2), "")
		if rest := strings.TrimSpace(legend[len(first):]); lipgloss.Width(rest) <= width {
			return []string{strings.TrimSpace(first) + "-", rest}, hyphenCost
		}
	}
	return []string{shorten(legend, width, others)}, cutCost
}

func widest(lines []string) int { return lipgloss.Width(strings.Join(lines, "\n")) }

// shorten cuts off a legend's end. If another key would then read the same, it cuts out an earlier part.
func shorten(legend string, width int, others []device.Key) string {
	lastWord := lipgloss.Width(legend[strings.LastIndex(legend, " ")+1:])
	for _, tail := range []int{0, lastWord, width / 2, width - 1} {
		short := elide(legend, width, tail)
		readsTheSame := func(k device.Key) bool {
			other := sanitize(k.Legend)
			return other != legend && elide(other, width, tail) == short
		}
		if tail < width && !slices.ContainsFunc(others, readsTheSame) {
			return short
		}
	}
	return truncate(legend, width)
}

// elide makes text fit into width, with an ellipsis before its last tail columns.
func elide(text string, width, tail int) string {
	whole := lipgloss.Width(text)
	if whole <= width {
		return text
	}
	end := ansi.TruncateLeft(text, whole-tail, "")
	return truncate(ansi.Truncate(text, width-1-lipgloss.Width(end), "")+"…"+end, width)
}
