package config

import (
	"fmt"
	"maps"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	keysHint  = "write [panel.keys.NAME] on a line of its own, with the key's label and codes below"
	lampsHint = `write lamps = { led1 = "ALARM" }`
)

// keyCode is one of the four codes of a [Key].
type keyCode struct {
	field    string // its name in the file
	event    device.KeyEvent
	notation **string
}

func (k *Key) codes() []keyCode {
	return []keyCode{
		{"send", device.KeyEvent{}, &k.Send},
		{"release", device.KeyEvent{Release: true}, &k.Release},
		{"shifted_send", device.KeyEvent{Shifted: true}, &k.ShiftedSend},
		{"shifted_release", device.KeyEvent{Shifted: true, Release: true}, &k.ShiftedRelease},
	}
}

// keyTable is a [Key] with its place in the file.
type keyTable struct {
	Key
	source *node
	name   string // the key's, once it has been found
}

// keyTables reads a panel's "keys", which may be nil.
func (l *loader) keyTables(keys *node) (tables []keyTable) {
	if keys == nil || !l.isTable(keys, keysHint) {
		return nil
	}
	for _, n := range keys.children {
		if l.isTable(n, keysHint) {
			table := keyTable{source: n}
			l.fill(n, &table.Key)
			tables = append(tables, table)
		}
	}
	return tables
}

// findKeys returns the tables that name a key of the panel, each with that key's name.
func (l *loader) findKeys(c device.Config, tables []keyTable) (found []keyTable) {
	if len(tables) == 0 {
		return nil
	}
	keys, lines := names.KeysAtStart(c), map[string]int{}
	if len(keys) == 0 {
		l.add(tables[0].source.line, "the %s has no keys", c.Model().Name)
		return nil
	}
	for _, table := range tables {
		word, at := table.source.key, table.source.line
		key, _, err := view.FindKey(c.Model().Name, word, keys)
		if !l.check(at, err) {
			continue
		}
		if first, taken := lines[key.Name]; taken {
			l.add(at, "%.64q is key %s, which already has a table%s", word, key.Name, l.onLine(first))
			continue
		}
		// With its own code in the table, a label fits on either of two keys.
		if warning := view.Ambiguity(word, key, keys); warning != "" && table.Send == nil && l.path != "" {
			l.addNotes([]string{fmt.Sprintf("%s:%d: warning: %s", l.path, at, warning)})
		}
		table.name, lines[key.Name] = key.Name, at
		found = append(found, table)
	}
	return found
}

// addCodes adds the EEPROM entries for the keys' codes. It returns the codes that [loader.checkCodes]
// has to find on the programmed panel.
func (l *loader) addCodes(entries map[string]string, m *device.Model, tables []keyTable) (given []givenCode) {
	for _, table := range tables {
		for _, code := range table.codes() {
			if *code.notation == nil || table.source.hasFault(code.field) {
				continue
			}
			at := table.source.lineOf(code.field)
			data, err := parseCode(**code.notation)
			var name, value string
			if err == nil {
				name, value, err = m.CodeEntry(table.name, code.event, data)
			}
			if err != nil {
				l.add(at, "%s of key %s: %v", code.field, table.name, err)
				continue
			}
			entries[name], given = value, append(given, givenCode{code, table.name, string(data), at})
		}
	}
	return given
}

// givenCode is a code that a file gives a key.
type givenCode struct {
	keyCode
	key, data string
	line      int
}

func parseCode(notation string) ([]byte, error) {
	chunks, err := wire.ParseNotation(notation)
	if err != nil {
		return nil, fmt.Errorf(`%w; a code is written as '"G"', '0x47' or '"GO" CR'`, err)
	}
	var data []byte
	for _, c := range chunks {
		if c.Marked {
			return nil, fmt.Errorf("a key cannot send %s with the ninth bit set", wire.Notation(c.Data))
		}
		data = append(data, c.Data...)
	}
	return data, nil
}

// checkCodes adds a fault for each code that the EEPROM holds but the key would not send.
func (l *loader) checkCodes(keys map[string]device.Key, m *device.Model, given []givenCode) {
	for _, code := range given {
		key := keys[code.key]
		if key.CodeOn(code.event) == code.data {
			continue
		}
		cause := "the " + m.Name + " takes that code to mean no code"
		switch {
		case key.HasName(m.ShiftKey):
			cause = "it is the shift key"
		case code.event.Shifted:
			cause = "the shift key is switched off"
		}
		l.add(code.line, "%s of key %s would never be sent, since %s", code.field, key.Name, cause)
	}
}

// withLabels returns the legends of a file, with what the tables give on top.
func (l *loader) withLabels(file view.Legends, keys map[string]device.Key, tables []keyTable) view.Legends {
	legends := view.Legends{}
	maps.Copy(legends, file)
	for _, table := range tables {
		key := keys[table.name]
		if table.Label == "" && table.ShiftedLabel == "" && table.Color == "" && !table.Hidden && !table.Confirm {
			continue
		}
		legend, inFile := file[key.Name]
		if !inFile && !isName(key.Legend, keys) {
			legend, inFile = file[key.Legend]
		}
		if table.Label != "" {
			legend.Plain = l.checkLabel(table.source.lineOf("label"), table.Label)
		}
		if table.ShiftedLabel != "" {
			legend.Shifted = l.checkLabel(table.source.lineOf("shifted_label"), table.ShiftedLabel)
			if table.Label == "" && !inFile {
				legend.Plain = key.Legend
			}
		}
		if table.Color != "" {
			var err error
			legend.Color, err = view.ParseColor(table.Color)
			l.check(table.source.lineOf("color"), err)
		}
		legend.Hidden, legend.Confirm = table.Hidden, table.Confirm
		legends[key.Name] = legend
	}
	return legends
}

func isName(word string, keys map[string]device.Key) bool {
	_, found := keys[word]
	return found
}

func (l *loader) checkLabel(at int, text string) string {
	l.check(at, view.CheckLabel(text))
	return text
}

// readLamps returns the labels of a panel's indicators, by their names.
func (l *loader) readLamps(m *device.Model, table *node) (lamps map[string]string) {
	for _, n := range l.texts(table, lampsHint) {
		indicator, err := m.Indicator(n.key)
		label := strings.TrimSpace(n.text)
		switch {
		case !l.check(n.line, err) || label == "":
		case indicator.Kind != device.LED && indicator.Kind != device.Output:
			l.add(n.line, "%s is no lamp or output, so it takes no label", indicator.Name)
		default:
			if lamps == nil {
				lamps = map[string]string{}
			}
			lamps[indicator.Name] = l.checkLabel(n.line, label)
		}
	}
	return lamps
}

// KeyState is a key of a configured panel, for an editor.
type KeyState struct {
	device.Key
	// Codes has each code that the model's keys can be given, and the press in any case. They are
	// what a factory-new panel sends with this configuration. Its other fields are not set.
	Codes Key `json:"codes"`
	// Guessed says that a press sends a factory code that is [device.KeyCodes.Guessed].
	Guessed bool `json:"guessed,omitempty"`
}

// KeysOf returns the keys of a configuration, such as [Panel.Device], with the codes that its files
// and its config file give them. Their legends are those that follow from the codes.
func KeysOf(c device.Config) (list []KeyState) {
	d, _ := device.New(c, device.Wiring{}) // New fails only for stored memory, and there is none.
	can := c.Model().KeyCodes
	for _, key := range d.Keys() {
		state := KeyState{Key: key, Guessed: d.IsGuessed(key, device.KeyEvent{})}
		for _, code := range state.Codes.codes() {
			if (can.Shifted || !code.event.Shifted) && (can.Release || !code.event.Release) {
				*code.notation = new(notationOf(key.CodeOn(code.event)))
			}
		}
		list = append(list, state)
	}
	return list
}

func notationOf(code string) string {
	if code == "" {
		return ""
	}
	return wire.Notation([]byte(code))
}
