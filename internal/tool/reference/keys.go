package reference

import (
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// keypads returns the section on keys. It shows each model's default keypad, and every other keypad
// that a single setting selects.
func keypads(models []*device.Model) (string, error) {
	var u rowSet
	for _, m := range models {
		config, err := m.Configure("")
		if err != nil {
			return "", err
		}
		usual := config.Keys()
		u.add(code(m.Name), keypad(usual))
		for _, s := range m.Settings {
			for _, value := range s.Values {
				set := s.Name + "=" + value
				// A value that is only valid together with another setting is skipped.
				if other, err := m.Configure("", set); err == nil && !slices.Equal(other.Keys(), usual) {
					u.add(code(m.Name)+" with "+code(set), keypad(other.Keys()))
				}
			}
		}
	}
	var pads []string
	for i, row := range u.rows {
		if row[0] != "" {
			pads = append(pads, "The keys of "+strings.Join(u.owners[i], ", ")+":\n\n"+row[0])
		}
	}
	text := strings.Join(pads, "")
	if text == "" {
		return "", nil
	}
	const intro = "Each cell gives a key's name, which you use in scripts and over HTTP, and then its\n" +
		"legend, which is the text on the key. Some keys have a second name. A legend in brackets applies\n" +
		"when the key is shifted.\n\n"
	return heading("Keys") + intro + text, nil
}

func keypad(keys []device.Key) string {
	grid, switches := view.Layout(keys)
	text := ""
	if len(grid) > 0 {
		header := []string{"Row"}
		for col := range grid[0] {
			header = append(header, "Column "+strconv.Itoa(col))
		}
		var rows [][]string
		for i, row := range grid {
			cells := []string{strconv.Itoa(i)}
			for _, k := range row {
				cells = append(cells, keyCell(k))
			}
			rows = append(rows, cells)
		}
		text = table(header, rows)
	}
	var rows [][]string
	for _, k := range switches {
		rows = append(rows, []string{code(k.Name, k.Alias), prose(k.Legend)})
	}
	if len(rows) > 0 {
		text += table([]string{"Switch", "Legend"}, rows)
	}
	return text
}

func keyCell(k device.Key) string {
	cell := code(k.Name, k.Alias) + " " + prose(k.Legend)
	if k.Shifted != "" {
		cell += " (" + prose(k.Shifted) + ")"
	}
	return strings.TrimSpace(cell)
}
