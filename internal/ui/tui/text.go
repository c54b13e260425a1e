package tui

import (
	"strings"
	"unicode"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
)

// Colour always comes with a symbol or a word, so the view also works without it.
var (
	plain    = lipgloss.NewStyle()
	strong   = plain.Bold(true)
	faint    = plain.Faint(true)
	reversed = plain.Reverse(true)
	good     = plain.Foreground(lipgloss.Green)
	alarming = strong.Foreground(lipgloss.Red)
	bar      = strong.Reverse(true).Foreground(lipgloss.Yellow)
)

// sanitize replaces control characters, and characters that have no width, reorder text or join
// their neighbours. All text from a host, a file or a peer must pass through it.
func sanitize(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		// Terminals disagree about the width of the half-width sound marks.
		case r == 'ﾞ':
			return '"'
		case r == 'ﾟ':
			return '°'
		case unicode.In(r, unicode.Cf, unicode.M, unicode.Zl, unicode.Zp):
			return unicode.ReplacementChar
		}
		return r
	}, norm.NFC.String(console.Printable(text)))
}

func truncate(text string, width int) string { return ansi.Truncate(text, width, "…") }

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-lipgloss.Width(text)))
}

func centre(text string, width int) string {
	return pad(strings.Repeat(" ", max(0, width-lipgloss.Width(text))/2)+text, width)
}

func wrap(text string, width int) []string {
	return strings.Split(ansi.Wrap(text, max(1, width), ""), "\n")
}

// fillLines puts as many items on each line as fit. It splits only an item that is longer than a
// line.
func fillLines(items []string, width int) (lines []string) {
	const gap = "  "
	for _, item := range items {
		if n := len(lines) - 1; n >= 0 && lipgloss.Width(lines[n]+gap+item) <= width {
			lines[n] += gap + item
		} else {
			lines = append(lines, strings.Split(ansi.Hardwrap(item, width, true), "\n")...)
		}
	}
	return lines
}

// wrapAfter wraps text after prefix, and indents the further lines by the prefix's width.
func wrapAfter(prefix, text string, width int) []string {
	indent := lipgloss.Width(prefix)
	lines := wrap(text, width-indent)
	for i := range lines {
		lines[i], prefix = prefix+lines[i], pad("", indent)
	}
	return lines
}
