package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/reference"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// textWidth is the width at which the models command wraps its output.
const textWidth = 100

// modelList returns one line for each model. It has no header, so that a script can take
// the first word of every line as a name.
func modelList(list []modelInfo) string {
	nameWidth := 0
	for _, m := range list {
		nameWidth = max(nameWidth, len(m.Name))
	}
	var out strings.Builder
	for _, m := range list {
		fmt.Fprintf(&out, "%-*s  %2d %-4s x %2d columns  %7s  %s\n",
			nameWidth, m.Name, m.Rows, rowOrRows(m.Rows), m.Cols, keyCount(m.Keys), m.Title)
	}
	return out.String()
}

func rowOrRows(n int) string {
	if n == 1 {
		return "row"
	}
	return "rows"
}

func keyCount(keys []device.Key) string {
	_, switches := view.Layout(keys)
	if n := len(keys) - len(switches); n > 0 {
		return fmt.Sprintf("%d keys", n)
	}
	return "no keys"
}

func modelText(m modelInfo) string {
	var settings, switches, aliases, indicators, aux [][]string
	for _, s := range m.Settings {
		settings = append(settings, []string{s.Name, settingValues(s), s.Doc})
	}
	grid, switchKeys := view.Layout(m.Keys)
	for _, k := range switchKeys {
		switches = append(switches, []string{k.Name, k.Legend})
	}
	for _, k := range m.Keys {
		if k.Alias != "" {
			aliases = append(aliases, []string{k.Alias, k.Name})
		}
	}
	for _, in := range m.Indicators {
		indicators = append(indicators, []string{in.Name, strings.Join(reference.Span(in.Values), ", "), in.Doc})
	}
	if m.Aux != "" {
		aux = [][]string{{"--aux", m.Aux}}
	}
	return fmt.Sprintf("%s: %s, %d %s x %d columns, %s\n",
		m.Name, m.Title, m.Rows, rowOrRows(m.Rows), m.Cols, keyCount(m.Keys)) +
		definitionList("Settings (--set NAME=VALUE)", settings) + drawKeypad(grid) +
		definitionList("Switches", switches) + definitionList("Aliases of keys", aliases) +
		definitionList("Indicators", indicators) + definitionList("Second port", aux) + wiringText(m.Wiring)
}

func wiringText(wiring device.Pinout) string {
	var warnings [][]string
	for _, warning := range wiring.Warnings {
		warnings = append(warnings, []string{"!", warning})
	}
	var out strings.Builder
	out.WriteString(definitionList("Wiring (for an adapter that takes the panel's place)", warnings))
	for _, connector := range wiring.Connectors {
		width := 0
		for _, pin := range connector.Pins {
			width = max(width, utf8.RuneCountInString(pin.Signal))
		}
		var pins [][]string
		for _, pin := range connector.Pins {
			pins = append(pins, []string{pin.Number, fmt.Sprintf("%-*s  %s", width, pin.Signal, pin.Adapter)})
		}
		out.WriteString(definitionList(connector.Name+" (pin, signal, then where its wire goes)", pins))
	}
	return out.String()
}

func settingValues(s settingInfo) string {
	var remarks []string
	if s.Default != "" {
		remarks = append(remarks, "default "+s.Default)
	}
	if s.Value != s.Default {
		remarks = append(remarks, "set to "+s.Value)
	}
	if s.Stored {
		remarks = append(remarks, "stored in the EEPROM")
	}
	text := cmp.Or(s.Hint, strings.Join(s.Values, ", "))
	if len(remarks) > 0 {
		text += " (" + strings.Join(remarks, "; ") + ")"
	}
	return text
}

// definitionList lists entries, each a term and its paragraphs, under a title.
func definitionList(title string, entries [][]string) string {
	if len(entries) == 0 {
		return ""
	}
	termWidth := 0
	for _, entry := range entries {
		termWidth = max(termWidth, utf8.RuneCountInString(entry[0]))
	}
	var out strings.Builder
	out.WriteString("\n" + title + "\n")
	for _, entry := range entries {
		term := entry[0]
		for _, paragraph := range entry[1:] {
			for _, text := range wrapWords(paragraph, textWidth-termWidth-len("    ")) {
				fmt.Fprintf(&out, "  %-*s  %s\n", termWidth, term, text)
				term = ""
			}
		}
	}
	return out.String()
}

// wrapWords breaks text into lines of at most width, between words if it can.
// There is always a line.
func wrapWords(text string, width int) (lines []string) {
	rest := []rune(console.Printable(text))
	for len(rest) > width {
		cut, next := width, width
		for i := width; i > 0; i-- {
			if rest[i] == ' ' {
				cut, next = i, i+1
				break
			}
		}
		lines, rest = append(lines, string(rest[:cut])), rest[next:]
	}
	return append(lines, string(rest))
}

func drawKeypad(grid [][]device.Key) string {
	if len(grid) == 0 {
		return ""
	}
	title := "Keys (name, then legend)"
	cols, width := len(grid[0]), 1
	for _, k := range slices.Concat(grid...) {
		for _, text := range []string{k.Name, k.Legend, k.Shifted} {
			width = max(width, utf8.RuneCountInString(console.Printable(text)))
		}
		if k.Shifted != "" {
			title = "Keys (name, then legend, then legend under shift)"
		}
	}
	width = max(1, min(width, (textWidth-len("  |"))/cols-len("  |")))
	rule := "  +" + strings.Repeat(strings.Repeat("-", width+len("  "))+"+", cols) + "\n"
	var out strings.Builder
	out.WriteString("\n" + title + "\n" + rule)
	for _, row := range grid {
		var names, legends, shifted []string
		for _, k := range row {
			names, legends, shifted = append(names, k.Name), append(legends, k.Legend), append(shifted, k.Shifted)
		}
		out.WriteString(drawCells(names, width) + drawCells(legends, width))
		if strings.Join(shifted, "") != "" {
			out.WriteString(drawCells(shifted, width))
		}
		out.WriteString(rule)
	}
	return out.String()
}

// drawCells draws texts side by side, on as many lines as the longest needs.
func drawCells(texts []string, width int) string {
	var cells [][]string
	height := 0
	for _, text := range texts {
		lines := wrapWords(text, width)
		cells, height = append(cells, lines), max(height, len(lines))
	}
	var out strings.Builder
	for i := range height {
		out.WriteString("  |")
		for _, lines := range cells {
			text := ""
			if i < len(lines) {
				text = lines[i]
			}
			fmt.Fprintf(&out, " %-*s |", width, text)
		}
		out.WriteString("\n")
	}
	return out.String()
}
