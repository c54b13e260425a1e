package config

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/sharing"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
)

const (
	panelHint = "start each panel with [[panel]], in two pairs of brackets"
	setHint   = "write set = { baud = 9600 }"
)

// panelKeys are the keys of a [[panel]].
type panelKeys struct {
	Name     string `toml:"name"`
	Model    string `toml:"model"`
	Line     string `toml:"line"`
	Set      *node  `toml:"set"`
	Aux      string `toml:"aux"`
	Legends  string `toml:"legends"`
	RS485    *bool  `toml:"rs485"`
	DropEcho *bool  `toml:"drop_echo"`
	MQTTKeys bool   `toml:"mqtt_keys"`

	ForcePort  *bool  `toml:"force_port"`
	Silence    string `toml:"silence"`
	Resume     *bool  `toml:"resume"`
	AckTimeout string `toml:"ack_timeout"`

	Lamps    *node `toml:"lamps"`
	Keys     *node `toml:"keys"`
	Messages *node `toml:"messages"`
	Files    *node `toml:"files"`
}

// setup is a model with its settings. Panels with the same settings share one, so
// that the files which those name are read only once.
type setup struct {
	config  device.Config
	bus     sharing.BusSettings
	legends map[string]view.Legends // by path
}

func (l *loader) readPanels(list *node) {
	for _, table := range l.panelTables(list) {
		l.readPanel(table)
	}
	for _, shared := range l.Lines {
		l.checkBus(shared)
	}
}

// panelTables returns the tables in the file's "panel", which may be nil.
func (l *loader) panelTables(list *node) []*node {
	switch {
	case list == nil:
	case list.kind != kindList:
		l.add(list.line, "%s", panelHint)
	case len(list.children) > MaxPanels:
		l.add(list.children[MaxPanels].line, "a file holds up to %d panels, not %d", MaxPanels, len(list.children))
	default:
		return slices.DeleteFunc(slices.Clone(list.children), func(n *node) bool { return !l.isTable(n, panelHint) })
	}
	return nil
}

func (l *loader) readPanel(table *node) {
	keys := panelKeys{Line: line.Default}
	l.fill(table, &keys)
	t := l.readInherited(table, inheritedKeys{keys.Silence, keys.AckTimeout, keys.Resume}, l.inherited)
	p := &Panel{Name: keys.Name, MQTTKeys: keys.MQTTKeys, Silence: t.silence, Resume: t.resume, source: table}
	l.Panels = append(l.Panels, p)
	model := l.findModel(table, keys.Model)
	if model != nil {
		p.Name = cmp.Or(p.Name, model.Name)
		if s := l.configure(table, model, keys.Set); s != nil {
			l.program(p, s, keys)
		}
		p.Lamps = l.readLamps(model, keys.Lamps)
	}
	l.reserveName(p, keys.Name == "")
	if !table.hasFault("line") {
		l.joinLine(p, keys, t.ackTimeout)
	}
	if keys.Aux != "" && model != nil && model.Aux == "" {
		l.add(table.lineOf("aux"), "a %s has no second port for aux", model.Name)
	} else if keys.Aux != "" {
		l.addAux(p, keys)
	}
}

func (l *loader) findModel(table *node, name string) *device.Model {
	if table.find("model") == nil {
		l.add(table.line, "this panel needs a model, such as %s; 'faceplate models' lists them", exampleModel())
	}
	if name == "" {
		return nil
	}
	model, err := names.Model(name, l.models)
	l.check(table.lineOf("model"), err)
	return model
}

// reserveName checks that the name is valid and that no other panel has it in any letter case.
func (l *loader) reserveName(p *Panel, fromModel bool) {
	at := p.source.lineOf("name")
	if p.Name == "" || p.source.hasFault("name") || !l.check(at, panel.CheckName(p.Name)) {
		return
	}
	first := l.names[fold(p.Name)]
	switch {
	case first == nil:
		l.names[fold(p.Name)] = p.source
	case fromModel:
		l.add(at, "this panel needs a name: its model's, %q, is taken on line %d", p.Name, first.lineOf("name"))
	default:
		l.add(at, "the name %q is taken on line %d", p.Name, first.lineOf("name"))
	}
}

// configure applies the "set" table to the model. It returns nil after a fault.
func (l *loader) configure(table *node, model *device.Model, set *node) *setup {
	if set == nil {
		set = &node{line: table.line, kind: kindTable}
	}
	if !l.isTable(set, setHint) {
		return nil
	}
	assignments, lines := l.readSettings(set)
	complete := len(assignments) == len(set.children) && !table.hasFault("set")
	id := model.Name + "\n" + strings.Join(assignments, "\n")
	if s := l.setups[id]; s != nil && complete {
		return s
	}
	config, err := model.Configure(l.dir, assignments...)
	if err != nil {
		l.reportSettings(model, assignments, lines, err)
		return nil
	}
	bus, err := startSettings(config, device.Memory{})
	if !l.check(set.line, err) || !complete {
		return nil
	}
	l.addNotes(config.Notes())
	l.setups[id] = &setup{config: config, bus: bus, legends: map[string]view.Legends{}}
	return l.setups[id]
}

// readSettings converts a table to NAME=VALUE pairs as --set takes them, each with its line number.
func (l *loader) readSettings(set *node) (assignments []string, lines []int) {
	const most = 100 // far above what any model has
	if len(set.children) > most {
		l.add(set.line, "no model has %d settings", len(set.children))
		return nil, nil
	}
	for _, n := range set.children {
		if n.faulty || !l.isFirst(set, n) {
			continue
		}
		value, err := n.setting()
		if err != nil {
			l.add(n.line, "%.64s %v", n.key, err)
			continue
		}
		assignments, lines = append(assignments, n.key+"="+value), append(lines, n.line)
	}
	return assignments, lines
}

// setting returns the value as it would be written after --set NAME=.
func (n *node) setting() (string, error) {
	switch n.kind {
	case kindBool:
		return device.OnOff(n.text == "true"), nil
	case kindInteger:
		return strconv.FormatInt(n.integer(), 10), nil
	case kindFloat: // a firmware version such as 1.2
		return n.text, nil
	case kindString:
		return n.string()
	}
	return "", n.expect(kindString, "text, a number, true or false")
}

// reportSettings adds a fault for each bad setting, because Configure reports only the
// first. A setting that names a file is tried together with the valid ones, since they
// can affect how the file is read.
func (l *loader) reportSettings(model *device.Model, assignments []string, lines []int, first error) {
	before := len(l.list)
	var good []string
	var files []int
	for i, assignment := range assignments {
		_, err := model.Configure(l.dir, assignment)
		if errors.As(err, new(*device.FileError)) {
			files = append(files, i)
		} else if l.check(lines[i], err) {
			good = append(good, assignment)
		}
	}
	for _, i := range files {
		_, err := model.Configure(l.dir, append(good, assignments[i])...)
		l.check(lines[i], err)
	}
	if len(l.list) == before { // Each is valid alone, so it is their combination that fails.
		l.check(lines[0], first)
	}
}

func (l *loader) readLegends(s *setup, path string, at int) view.Legends {
	legends, known := s.legends[path]
	if path != "" && !known {
		read, notes, err := view.ReadLegends(path, s.config)
		l.check(at, err)
		l.addNotes(notes)
		legends, s.legends[path] = read, read
	}
	return legends
}

func (l *loader) addNotes(notes []string) {
	for _, note := range notes {
		if !slices.Contains(l.Notes, note) {
			l.Notes = append(l.Notes, note)
		}
	}
}
