package config

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// Entry is one [[panel]] as people write it, for an editor. A field with its zero value is absent
// from the file. [ReadEntries] and [SaveEntry] copy entries from and to a file, and [Entry.Check]
// makes a [Panel] of one.
type Entry struct {
	Name  string `json:"name"`
	Model string `json:"model"`
	Line  string `json:"line"`
	// Set holds the model's settings, spelled as after --set NAME=.
	Set map[string]string `json:"set,omitempty"`
	// KeysConfirmed is the setting [device.SettingKeysConfirmed]. It is left out for a model that
	// lacks it.
	KeysConfirmed bool `json:"keys_confirmed,omitempty"`

	Aux        string `json:"aux,omitempty"`
	RS485      bool   `json:"rs485,omitempty"`
	DropEcho   bool   `json:"drop_echo,omitempty"`
	ForcePort  bool   `json:"force_port,omitempty"`
	AckTimeout string `json:"ack_timeout,omitempty"`
	Silence    string `json:"silence,omitempty"`
	Resume     *bool  `json:"resume,omitempty"` // nil for what the top of the file says
	MQTTKeys   bool   `json:"mqtt_keys,omitempty"`

	Legends string            `json:"legends,omitempty"` // a path
	Lamps   map[string]string `json:"lamps,omitempty"`   // labels, by the names of the indicators
	Keys    map[string]Key    `json:"keys,omitempty"`    // by name or legend

	// The messages are either in a file or given here, by their numbers.
	MessagesFile string         `json:"messages_file,omitempty"`
	Messages     map[int]string `json:"messages,omitempty"`
	// Files holds the contents of files in place of their paths, by the name of the setting that
	// would take the path. Those settings have a [device.Setting.LoadText].
	Files map[string]string `json:"files,omitempty"`
}

// Key is one table in a panel's "keys".
type Key struct {
	Label        string `json:"label,omitempty" toml:"label"`
	ShiftedLabel string `json:"shifted_label,omitempty" toml:"shifted_label"`
	Color        string `json:"color,omitempty" toml:"color"`

	// The codes are in byte notation, and "" sends nothing. nil leaves the EEPROM as it is, with
	// any code that an earlier start has put there.
	Send           *string `json:"send,omitempty" toml:"send"`
	Release        *string `json:"release,omitempty" toml:"release"`
	ShiftedSend    *string `json:"shifted_send,omitempty" toml:"shifted_send"`
	ShiftedRelease *string `json:"shifted_release,omitempty" toml:"shifted_release"`

	Hidden  bool `json:"hidden,omitempty" toml:"hidden"`
	Confirm bool `json:"confirm,omitempty" toml:"confirm"`
}

// ReadEntries returns the panels of a file. Each has a name, and its keys go by their names where
// those can be found. The values are not checked, so that an editor can open a file to correct them.
// Bad syntax, an unknown key and a value of the wrong type are [Faults].
func ReadEntries(path string) ([]Entry, error) {
	l, text, err := openFile(path)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	if root := l.parse(text); root != nil {
		var keys fileKeys
		l.fill(root, &keys)
		for _, table := range l.panelTables(keys.Panel) {
			e := l.entryOf(table)
			e.Name = e.effectiveName()
			e.Keys = renamed(e.Keys, e.keyNames(l.dir, table.find("keys")))
			entries = append(entries, e)
		}
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	return entries, nil
}

// Check returns the panel that a file in dir would give with only this entry. Its error is [Faults],
// each with a [Fault.Field].
func (e Entry) Check(dir string) (*Panel, error) {
	c, err := e.Config(dir)
	if err != nil {
		return nil, err
	}
	return c.Panels[0], nil
}

// Config is [Entry.Check], but returns the panel together with its lines.
func (e Entry) Config(dir string) (*Config, error) {
	l, table := newLoader("", dir), e.tidy().tree()
	// The loader knows a place by its line, so each field gets a number of its own.
	fields := []string{""}
	var number func(n *node, field string)
	number = func(n *node, field string) {
		n.line, fields = len(fields), append(fields, field)
		for _, child := range n.children {
			number(child, strings.TrimPrefix(field+"."+child.key, "."))
		}
	}
	number(table, "")
	l.readPanel(table)
	err := l.err()
	for i, fault := range l.list {
		l.list[i] = Fault{Field: fields[fault.Line], Cause: fault.Cause}
	}
	if err != nil {
		return nil, err
	}
	l.Panels[0].Notes = l.Notes
	return l.Config, nil
}

// entryOf reads a [[panel]] and checks only the types of its values.
func (l *loader) entryOf(table *node) Entry {
	var k panelKeys
	l.fill(table, &k)
	e := Entry{
		Name: k.Name, Model: k.Model, Line: k.Line, Aux: k.Aux, Legends: k.Legends,
		RS485: isOn(k.RS485), DropEcho: isOn(k.DropEcho), ForcePort: isOn(k.ForcePort),
		AckTimeout: k.AckTimeout, Silence: k.Silence, Resume: k.Resume, MQTTKeys: k.MQTTKeys,
		Set: map[string]string{}, Lamps: map[string]string{}, Keys: map[string]Key{},
		Messages: map[int]string{}, Files: map[string]string{},
	}
	if k.Set != nil && l.isTable(k.Set, setHint) {
		assignments, _ := l.readSettings(k.Set)
		for _, assignment := range assignments {
			name, value, _ := strings.Cut(assignment, "=")
			e.Set[name] = value
		}
	}
	for _, n := range l.texts(k.Lamps, lampsHint) {
		e.Lamps[n.key] = n.text
	}
	for _, n := range l.texts(k.Files, filesHint) {
		e.Files[n.key] = n.text
	}
	for _, key := range l.keyTables(k.Keys) {
		e.Keys[key.source.key] = key.Key
	}
	var texts map[int]*node
	e.MessagesFile, texts = l.messagesOf(k.Messages)
	for number, n := range texts {
		e.Messages[number] = n.text
	}
	return e.tidy()
}

// tidy returns the entry as a file gives it back: without the blanks around a text, and without
// what is empty. It changes none of the entry's maps.
func (e Entry) tidy() Entry {
	for _, text := range []*string{
		&e.Name, &e.Model, &e.Line, &e.Aux, &e.AckTimeout, &e.Silence, &e.Legends, &e.MessagesFile,
	} {
		*text = strings.TrimSpace(*text)
	}
	e.Set, e.Lamps = tidyMap(e.Set, strings.TrimSpace), tidyMap(e.Lamps, strings.TrimSpace)
	e.Keys, e.Files = tidyMap(e.Keys, Key.tidy), tidyMap(e.Files, plainLineEnds.Replace)
	for name, value := range e.Set {
		confirms, isOn := strings.EqualFold(name, device.SettingKeysConfirmed), strings.EqualFold(value, device.On)
		if confirms && (isOn || strings.EqualFold(value, device.Off)) {
			e.KeysConfirmed = e.KeysConfirmed || isOn
			delete(e.Set, name)
		}
	}
	if m := e.model(); m != nil && !m.KeyCodes.Guessed {
		e.KeysConfirmed = false
	}
	if len(e.Set) == 0 {
		e.Set = nil
	}
	if len(e.Messages) == 0 {
		e.Messages = nil
	}
	return e
}

var plainLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (k Key) tidy() Key {
	k.Label, k.ShiftedLabel = strings.TrimSpace(k.Label), strings.TrimSpace(k.ShiftedLabel)
	k.Color = strings.TrimSpace(k.Color)
	for _, code := range k.codes() {
		if *code.notation != nil {
			*code.notation = new(strings.TrimSpace(**code.notation))
		}
	}
	return k
}

// tidyMap returns a new map of the tidied values that are not zero, or nil if there is none.
func tidyMap[V comparable](m map[string]V, tidy func(V) V) (result map[string]V) {
	var zero V
	for key, value := range m {
		value = tidy(value)
		if value == zero {
			continue
		}
		if result == nil {
			result = map[string]V{}
		}
		result[key] = value
	}
	return result
}

// model returns nil if the entry names none.
func (e Entry) model() *device.Model {
	m, _ := names.Model(e.Model, catalog.Models())
	return m
}

// effectiveName returns the name under which the panel runs.
func (e Entry) effectiveName() string {
	if e.Name == "" && e.model() != nil {
		return e.model().Name
	}
	return e.Name
}

// keyNames returns the name of the key that each word in a table of keys stands for, if it stands
// for one. The table may be nil.
func (e Entry) keyNames(dir string, table *node) map[string]string {
	if table == nil {
		return nil
	}
	found, keys := map[string]string{}, e.keypad(dir)
	for word := range table.byKey {
		key, _, err := view.FindKey(e.Model, word, keys)
		if err == nil {
			found[word] = key.Name
		}
	}
	return found
}

// keypad returns the keys before the entry's own tables apply, or nil if its settings have a fault.
func (e Entry) keypad(dir string) []device.Key {
	p, err := Entry{Model: e.Model, Set: e.Set, Files: e.Files}.Check(dir)
	if err != nil {
		return nil
	}
	return names.KeysAtStart(p.Device)
}

// keyWords returns the words for a file, by the keys' names: that of a table in old, which may be
// nil, or else one that cannot be mistaken for a legend.
func (e Entry) keyWords(dir string, old *node) map[string]string {
	words, keys := map[string]string{}, e.keypad(dir)
	for name, key := range e.Keys {
		found, _, err := view.FindKey(e.Model, name, keys)
		if err == nil && key.Send == nil && view.Ambiguity(name, found, keys) != "" {
			words[name] = view.NamePrefix + name
		}
	}
	for word, name := range e.keyNames(dir, old) {
		words[name] = word
	}
	return words
}

// renamed returns the keys under their new words. A key keeps its word if the new one is taken.
func renamed(keys map[string]Key, words map[string]string) map[string]Key {
	keys = maps.Clone(keys)
	for _, from := range slices.Sorted(maps.Keys(words)) {
		key, present := keys[from]
		if _, taken := keys[words[from]]; present && !taken {
			delete(keys, from)
			keys[words[from]] = key
		}
	}
	return keys
}

// tree returns a tidy entry as the table that [SaveEntry] writes.
func (e Entry) tree() *node {
	t := &node{kind: kindTable}
	t.addText("name", e.Name)
	t.addText("model", e.Model)
	t.addText("line", e.Line)
	t.addFlag("rs485", e.RS485)
	t.addFlag("drop_echo", e.DropEcho)
	t.addFlag("force_port", e.ForcePort)
	t.addText("ack_timeout", e.AckTimeout)
	t.addText("aux", e.Aux)
	t.addTable("set", byValue, e.addSettings)
	t.addText("silence", e.Silence)
	if e.Resume != nil {
		t.addValue("resume", kindBool, strconv.FormatBool(*e.Resume))
	}
	t.addFlag("mqtt_keys", e.MQTTKeys)
	t.addText("legends", e.Legends)
	t.addTable("lamps", byValue, func(lamps *node) { lamps.addTexts(e.Lamps) })
	t.addText("messages", e.MessagesFile)
	t.addTable("keys", byLongerName, func(keys *node) {
		for _, word := range sortedKeys(e.Keys) {
			keys.addTable(word, byHeader, e.Keys[word].addTo)
		}
	})
	t.addTable("messages", byHeader, func(messages *node) {
		for _, number := range slices.Sorted(maps.Keys(e.Messages)) {
			messages.addValue(strconv.Itoa(number), kindString, e.Messages[number])
		}
	})
	t.addTable("files", byHeader, func(files *node) { files.addTexts(e.Files) })
	return t
}

func (e Entry) addSettings(set *node) {
	for _, name := range sortedKeys(e.Set) {
		kind, value := kindString, e.Set[name]
		number, err := strconv.Atoi(value)
		if err == nil && strconv.Itoa(number) == value {
			kind = kindInteger
		}
		set.addValue(name, kind, value)
	}
	set.addFlag(device.SettingKeysConfirmed, e.KeysConfirmed)
}

func (k Key) addTo(table *node) {
	table.addText("label", k.Label)
	table.addText("shifted_label", k.ShiftedLabel)
	table.addText("color", k.Color)
	for _, code := range k.codes() {
		if *code.notation != nil {
			table.addValue(code.field, kindString, **code.notation)
		}
	}
	table.addFlag("hidden", k.Hidden)
	table.addFlag("confirm", k.Confirm)
}

// sortedKeys puts shorter keys first, so that 9 comes before 10.
func sortedKeys[V any](m map[string]V) []string {
	return slices.SortedFunc(maps.Keys(m), func(a, b string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	})
}
