package reference

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// isZero follows the byte that stands for a parameter's value 0.
const isZero = "h is 0"

// commandText is how a command is printed. Commands with the same text share one row.
type commandText struct{ bytes, name, params, time, doc string }

// entry is one row of the command reference, with the tables and models that have the command.
type entry struct {
	commandText
	sections     []string
	tables       []string // the tables for which the manual lists it
	undocumented []string // the other tables that have it
	models       []string
}

func commands(models []*device.Model) string {
	// If each model has only one table, a column for the tables would repeat the one for the models.
	nameTables := slices.ContainsFunc(models, func(m *device.Model) bool { return len(m.Tables) > 1 })
	entries := collect(models)
	nameModels := slices.ContainsFunc(entries, func(e *entry) bool { return len(e.models) < len(models) })
	var documented, beyond [][]string
	for _, e := range entries {
		tables, owners := "", ""
		switch {
		case !nameTables:
		case len(e.tables) > 0 && len(e.undocumented) > 0:
			tables = code(e.tables...) + " (" + code(e.undocumented...) + ")"
		default:
			tables = code(slices.Concat(e.tables, e.undocumented)...)
		}
		if len(e.models) < len(models) {
			owners = code(e.models...)
		} else if nameModels {
			owners = "all"
		}
		row := []string{e.bytes, e.name, e.params, e.time, tables, owners, prose(strings.Join(e.sections, ", ")), e.doc}
		if len(e.sections) > 0 {
			documented = append(documented, row)
		} else {
			beyond = append(beyond, row)
		}
	}
	header := []string{"Bytes", "Command", "Parameters", "Time", "Command sets", "Models", "Manual", "Effect"}
	const beyondIntro = "The manual does not list these commands, but Faceplate recognizes them.\n\n"
	return section("Commands", commandsIntro(entries, nameTables), header, documented) +
		section("Commands beyond the manual", beyondIntro, header, beyond)
}

// commandsIntro explains how to read the table of commands. It leaves out what no row needs.
func commandsIntro(entries []*entry, nameTables bool) string {
	intro := "The host sends these commands to the panel. The bytes are in\n" +
		"[byte notation](../reference/scripts.md#byte-notation), and each lowercase word outside quotes\n" +
		"stands for a parameter. A number that ends in h is hexadecimal.\n"
	if slices.ContainsFunc(entries, func(e *entry) bool { return strings.Contains(e.params, isZero) }) {
		intro += "A note such as \"20h is 0\" means that the host adds 20h to the value before it sends the byte.\n"
	}
	if slices.ContainsFunc(entries, func(e *entry) bool { return e.time != "" }) {
		intro += "The time is how long the command takes with [`timing=real`](../reference/timing.md).\n"
	}
	borrowed := func(e *entry) bool { return len(e.tables) > 0 && len(e.undocumented) > 0 }
	if nameTables && slices.ContainsFunc(entries, borrowed) {
		intro += "If a command set is in brackets, the manual does not list the command for that set, but Faceplate\n" +
			"recognizes it there too.\n"
	}
	return intro + "\n"
}

// collect returns an entry for each distinct command of the models, in the order of their tables.
func collect(models []*device.Model) (entries []*entry) {
	for _, m := range models {
		for _, t := range m.Tables {
			for _, c := range t.Commands {
				w := describeCommand(c)
				i := slices.IndexFunc(entries, func(e *entry) bool { return e.commandText == w })
				if i < 0 {
					i, entries = len(entries), append(entries, &entry{commandText: w})
				}
				e := entries[i]
				e.models = appendNew(e.models, m.Name)
				if c.Section == "" {
					e.undocumented = appendNew(e.undocumented, t.Name)
				} else {
					e.tables, e.sections = appendNew(e.tables, t.Name), appendNew(e.sections, c.Section)
				}
			}
		}
	}
	return entries
}

func describeCommand(c *wire.Command) commandText {
	var params []string
	for _, p := range c.Params {
		text := code(p.Name) + " " + p.Valid.String()
		if p.Bias != 0 {
			text += fmt.Sprintf(" (%02X%s)", p.Bias, isZero)
		}
		params = append(params, text)
	}
	for _, n := range c.Numbers {
		params = append(params, describeNumber(n))
	}
	if c.Payload != nil && c.Payload.Max > 0 {
		params = append(params, code(c.Payload.Syntax)+" "+numberRange(c.Payload.Min, c.Payload.Max)+" bytes")
	}
	w := commandText{
		bytes: code(c.Syntax()), name: prose(c.Name), params: strings.Join(params, "; "), doc: prose(c.Doc),
	}
	if c.Time > 0 {
		w.time = c.Time.String()
	}
	return w
}

func describeNumber(n wire.Number) string {
	text := code(n.Name) + " " + numberRange(n.Limits())
	if n.Default >= n.Min {
		text += fmt.Sprintf(", default %d", n.Default)
	}
	if n.List {
		text += fmt.Sprintf(", up to %d in the sequence", wire.MaxNumbers)
	}
	return text
}

func numberRange(least, greatest int) string {
	if least == greatest {
		return strconv.Itoa(least)
	}
	return fmt.Sprintf("%d-%d", least, greatest)
}
