package config

import (
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	filesHint    = "write [panel.files], and below it the setting's name = '''the contents of its file'''"
	messagesHint = `write messages = "FILE", or [panel.messages] with lines such as 0 = "Ready" below`

	// maxFileSize limits a file of messages, and the contents of a file in "files".
	maxFileSize = 1 << 20
)

// program gives a panel its configuration and its legends: those of s, with the panel's own files,
// codes, messages and labels on top.
func (l *loader) program(p *Panel, s *setup, keys panelKeys) {
	legendsPath, legendsLine := l.resolve(keys.Legends), p.source.lineOf("legends")
	p.Device, p.configured = s.config, s.bus
	if keys.Files == nil && keys.Keys == nil && keys.Messages == nil {
		p.Legends = l.readLegends(s, legendsPath, legendsLine)
		return
	}
	c, entries := l.addFiles(s.config, keys.Files), map[string]string{}
	tables := l.findKeys(c, l.keyTables(keys.Keys))
	codes := l.addCodes(entries, c.Model(), tables)
	l.addMessages(entries, c, keys.Messages)
	c, err := c.WithEntries(entries)
	if !l.check(p.source.line, err) {
		return
	}
	p.Device = c
	p.configured, err = startSettings(c, device.Memory{})
	l.check(p.source.line, err)
	l.addNotes(c.Notes())

	byName := map[string]device.Key{}
	for _, key := range names.KeysAtStart(c) {
		byName[key.Name] = key
	}
	l.checkCodes(byName, c.Model(), codes)
	fromFile := l.readLegends(&setup{config: c, legends: map[string]view.Legends{}}, legendsPath, legendsLine)
	p.Legends = l.withLabels(fromFile, byName, tables)
}

// addFiles loads the contents of files that a panel holds in place of their paths.
func (l *loader) addFiles(c device.Config, files *node) device.Config {
	for _, n := range l.texts(files, filesHint) {
		if len(n.text) > maxFileSize {
			l.add(n.line, "%.64s is larger than the limit of %d MB", n.key, maxFileSize>>20)
			continue
		}
		loaded, err := c.WithFile(n.key, plainLineEnds.Replace(n.text))
		if l.check(n.line, err) {
			c = loaded
		}
	}
	return c
}

// messagesOf reads a panel's "messages", which may be nil. It is either a path, or a table of texts
// by their numbers.
func (l *loader) messagesOf(messages *node) (path string, texts map[int]*node) {
	if messages != nil && messages.kind == kindString {
		path, err := messages.nonEmptyString()
		if err != nil {
			l.add(messages.line, "messages %v", err)
		}
		return path, nil
	}
	texts = map[int]*node{}
	for _, n := range l.texts(messages, messagesHint) {
		number, err := strconv.Atoi(n.key)
		switch {
		case err != nil:
			l.add(n.line, "%.64q is not the number of a message: %s", n.key, messagesHint)
		case texts[number] != nil:
			l.add(n.line, "message %d is already given%s", number, l.onLine(texts[number].line))
		default:
			texts[number] = n
		}
	}
	return "", texts
}

// addMessages adds the EEPROM entries for a panel's "messages", which may be nil.
func (l *loader) addMessages(entries map[string]string, c device.Config, messages *node) {
	if messages == nil {
		return
	}
	if c.Model().Messages == nil {
		l.add(messages.line, "the %s stores no messages", c.Model().Name)
		return
	}
	add := func(at, number int, text string) {
		name, value, err := c.Model().Messages.Entry(c, number, text)
		if err != nil {
			l.add(at, "message %d: %v", number, err)
			return
		}
		entries[name] = value
	}
	path, texts := l.messagesOf(messages)
	for number, n := range texts {
		add(n.line, number, n.text)
	}
	if path != "" {
		for number, text := range l.readMessages(c, l.resolve(path), messages.line) {
			add(messages.line, number, text)
		}
	}
}

func (l *loader) readMessages(c device.Config, path string, at int) map[int]string {
	contents, err := textfile.Read(path, maxFileSize)
	if !l.check(at, err) {
		return nil
	}
	texts, notes, err := c.Model().Messages.Parse(c, path, contents)
	if !l.check(at, err) {
		return nil
	}
	l.addNotes(notes)
	return texts
}
