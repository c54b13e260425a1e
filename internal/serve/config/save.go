package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backup"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const (
	byteOrderMark = "\ufeff"
	newFileTitle  = "# Run this file with: faceplate serve FILE"
)

// SaveEntry writes e in place of the panel called oldName. If the file has no such panel, it adds
// one, and it creates a file that is missing. It returns the name of the old file's backup, or "".
//
// Only the values that differ are written, so comments, order and line ends stay. A file in another
// encoding becomes UTF-8. Nothing is written unless [Load] accepts the result and it holds e. The
// [Faults] of e are those of [Entry.Check].
func SaveEntry(path, oldName string, e Entry) (backupName string, err error) {
	l, text, err := openFile(path)
	missing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !missing {
		return "", err
	}
	if _, err := e.Check(l.dir); err != nil {
		return "", err
	}
	if l.parse(text) == nil || l.err() != nil {
		return "", l.err()
	}
	f := editedFile{text: newFileTitle + "\n", lineEnd: "\n"}
	if !missing {
		f, err = readForEditing(path, text)
		if err != nil {
			return "", err
		}
	}
	before := f.text
	index, want, err := f.put(l, oldName, e.tidy())
	if err != nil || f.text == before {
		return "", err
	}
	if err := checkSaved(path, l.dir, f.text, index, want); err != nil {
		return "", err
	}
	return backup.Replace(path, []byte(f.mark+f.text))
}

// editedFile is the text of a file, with its own line ends.
type editedFile struct{ mark, text, lineEnd string }

// readForEditing returns a file byte for byte if it is UTF-8, and otherwise as its decoded text.
func readForEditing(path, decoded string) (editedFile, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return editedFile{}, err
	}
	f := editedFile{lineEnd: "\n"}
	if 2*strings.Count(string(data), "\r") > strings.Count(string(data), "\n") {
		f.lineEnd = "\r\n"
	}
	text, marked := strings.CutPrefix(string(data), byteOrderMark)
	if _, fault := buildTree([]byte(text), nil); fault != nil || !utf8.ValidString(text) {
		// The mark tells an editor that has used a code page that the file is UTF-8.
		text, marked = strings.ReplaceAll(decoded, "\n", f.lineEnd), true
	}
	if marked {
		f.mark = byteOrderMark
	}
	f.text = text
	return f, nil
}

// put writes a tidy entry into the text. It returns the panel's position among the panels, and the
// entry with the words that the file uses for its name and its keys.
func (f *editedFile) put(l *loader, oldName string, e Entry) (index int, written Entry, err error) {
	root, _ := buildTree([]byte(f.text), nil) // SaveEntry has parsed it.
	list := root.find("panel")
	tables := l.panelTables(list)
	index = slices.IndexFunc(tables, func(table *node) bool {
		return oldName != "" && fold(nameOf(table)) == fold(oldName)
	})
	var old Entry
	if index >= 0 {
		old = l.entryOf(tables[index])
	}
	switch {
	case l.err() != nil:
		return 0, e, l.err()
	case index < 0 && list != nil && list.origin == byValue:
		return 0, e, fmt.Errorf("%s:%d: a panel cannot be added to this list: %s", l.path, list.line, panelHint)
	case index < 0:
		e.Keys = renamed(e.Keys, e.keyWords(l.dir, nil))
		f.add(list, e)
		return len(tables), e, nil
	}

	if old.Name == "" && e.Name == e.model().Name {
		e.Name = ""
	}
	e.Keys = renamed(e.Keys, e.keyWords(l.dir, tables[index].find("keys")))
	return index, e, f.change(list, index, changesBetween(nil, old.tree(), e.tree()))
}

// nameOf returns the name under which a [[panel]] runs.
func nameOf(table *node) string {
	text := func(key string) string {
		if n := table.find(key); n != nil {
			return strings.TrimSpace(n.text)
		}
		return ""
	}
	return Entry{Name: text("name"), Model: text("model")}.effectiveName()
}

// add appends a panel to the text. list is nil if it is the first.
func (f *editedFile) add(list *node, e Entry) {
	header, table := "panel", e.tree()
	if list != nil {
		header = list.key
	}
	table.origin = byArrayHeader
	text := spellSections([]string{header}, table) + "\n"
	if f.text == "" {
		text = strings.TrimLeft(text, "\n")
	} else if strings.HasSuffix(f.text, "\n") {
		text = text[len("\n"):]
	}
	f.text += strings.ReplaceAll(text, "\n", f.lineEnd)
}

// change edits the panel at index in list.
func (f *editedFile) change(list *node, index int, changes []change) error {
	// The editor gets only this panel's part of the file, so that other panels do not slow it down.
	start, end := 0, len(f.text)
	if list.origin == byArrayHeader {
		if index+1 < len(list.children) {
			end = list.children[index+1].start
		}
		start, index = list.children[index].start, 0
	}
	e := editor{text: f.text[start:end], lineEnd: f.lineEnd, index: index}
	e.parse()
	for _, c := range changes {
		if c.value == nil {
			e.remove(c.path)
		} else {
			e.set(c.path, c.value)
		}
	}
	for _, c := range changes {
		e.removeEmpty(c.path)
	}
	if e.fault != nil {
		return fmt.Errorf("the panel cannot be changed in the way that the file is laid out: %s", e.fault.Cause)
	}
	f.text = f.text[:start] + e.text + f.text[end:]
	return nil
}

// checkSaved returns an error unless a file with this text would load, and have want at index.
func checkSaved(path, dir, text string, index int, want Entry) error {
	if len(text) > maxSize {
		return fmt.Errorf("%s would be larger than the limit of %d MB", path, maxSize>>20)
	}
	l := newLoader(path, dir)
	if root := l.parse(textfile.FromCodePage(plainLineEnds.Replace(text))); root != nil {
		l.readFile(root)
	}
	if err := l.err(); err != nil {
		return fmt.Errorf("nothing was saved, because the file would have these faults:\n%w", err)
	}
	if got := l.entryOf(l.Panels[index].source); !reflect.DeepEqual(got, want) {
		return errors.New("nothing was saved, because the file would not give the panel back as it is")
	}
	return nil
}
