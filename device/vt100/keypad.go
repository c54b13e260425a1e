package vt100

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// The limits of the setting keypad.
const mostKeyRows, mostKeyCols = 12, 16

const (
	defaultKeypad = "F1 F2 F3 F4 esc / 7 8 9 up backspace / 4 5 6 left right / 1 2 3 down tab / minus 0 dot space enter"
	rowSeparator  = "/"
	gap           = "_" // a place without a key
)

var keyName = lazy.Regexp(`^[A-Za-z0-9][A-Za-z0-9-]{0,23}$`)

var keypadSetting = device.Setting{
	Name: settingKeypad, Default: defaultKeypad, Hint: "KEY KEY / KEY KEY", Parse: parseKeypad,
	Doc: "The names of the keys, row by row. Write / between two rows, and _ for a gap.",
}

// splitKeypad returns the words of each row that has any.
func splitKeypad(text string) (rows [][]string) {
	for row := range strings.SplitSeq(strings.ReplaceAll(text, "\n", rowSeparator), rowSeparator) {
		words := strings.FieldsFunc(row, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
		if len(words) > 0 {
			rows = append(rows, words)
		}
	}
	return rows
}

func parseKeypad(text string) (string, error) {
	var rows []string
	taken := map[string]bool{}
	for i, words := range splitKeypad(text) {
		if i == mostKeyRows || len(words) > mostKeyCols {
			return "", fmt.Errorf("row %d is beyond the limit of %d rows of %d keys", i+1, mostKeyRows, mostKeyCols)
		}
		for _, name := range words {
			switch {
			case name == gap:
				continue
			case !keyName().MatchString(name):
				return "", fmt.Errorf("%.64q in row %d is no name for a key: use up to 24 of A to Z, 0 to 9 and -, "+
					"and give the key any label in the config file", name, i+1)
			case taken[strings.ToLower(name)]:
				return "", fmt.Errorf("the key %s stands twice, and letter case does not tell keys apart", name)
			}
			taken[strings.ToLower(name)] = true
		}
		rows = append(rows, strings.Join(words, " "))
	}
	if len(taken) == 0 {
		return "", errors.New(`it has no key: write rows of names, as in "F1 F2 / up down"`)
	}
	return strings.Join(rows, " "+rowSeparator+" "), nil
}

func keys(c device.Config) (list []device.Key) {
	atStart := modes{vt52: c.Get(settingEmulation) == emulationVT52, newLine: c.Get(settingNewLine).On()}
	for row, words := range splitKeypad(string(c.Get(settingKeypad))) {
		for col, name := range words {
			if name != gap {
				k := standardKey(name)
				list = append(list, device.Key{Name: name, Row: row, Col: col, Legend: k.legend, Code: k.code(atStart)})
			}
		}
	}
	return list
}
