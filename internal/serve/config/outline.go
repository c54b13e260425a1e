package config

// This file serves the installer, which moves a file to another folder and compares it with the one there.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/line"
)

// Outline is what a file's text says, without a look at the files that it names.
type Outline struct {
	Keys   []string // at the top level, in lower case, except "panel"
	Panels []PanelOutline
	Files  []*Reference
	State  *Reference // nil unless the file names a state folder

	text string
}

// PanelOutline tells one panel from another.
type PanelOutline struct{ Name, Model, Line string }

// Reference is a path in a file.
type Reference struct {
	Written string // a change of it shows in [Outline.Text]
	Path    string // absolute

	source *node
}

// ReadOutline reads a file. It fails only if the file cannot be read or is not TOML.
func ReadOutline(path string) (*Outline, error) {
	l, text, err := openFile(path)
	if err != nil {
		return nil, err
	}
	root := l.parse(text)
	if err := l.err(); err != nil {
		return nil, err
	}
	o := &Outline{text: text}
	for _, n := range root.children {
		if fold(n.key) != "panel" {
			o.Keys = append(o.Keys, fold(n.key))
		}
	}
	addFiles := func(table *node, keys ...string) {
		for _, key := range keys {
			if r := l.reference(table, key); r != nil {
				o.Files = append(o.Files, r)
			}
		}
	}
	addFiles(root, "token_file", "view_token_file", "tls_cert", "tls_key")
	addFiles(root.find("mqtt"), "password_file", "ca_file", "cert_file", "key_file")
	for _, table := range l.panelTables(root.find("panel")) {
		p := PanelOutline{Model: textOf(table, "model"), Line: cmp.Or(textOf(table, "line"), line.Default)}
		addFiles(table, "legends", "messages")
		if model, err := names.Model(p.Model, l.models); err == nil {
			p.Model = model.Name
			addFiles(table.find("set"), fileSettings(model)...)
		}
		p.Name = cmp.Or(textOf(table, "name"), p.Model)
		o.Panels = append(o.Panels, p)
	}
	if !strings.EqualFold(textOf(root, "state"), store.NoDir) {
		o.State = l.reference(root, "state")
	}
	return o, nil
}

func fileSettings(model *device.Model) (list []string) {
	for _, s := range model.Settings {
		if s.Load != nil {
			list = append(list, s.Name)
		}
	}
	return list
}

// textOf returns the text of a key, or "" if the table is nil or has no text there.
func textOf(table *node, key string) string {
	if table == nil || table.find(key) == nil || table.find(key).kind != kindString {
		return ""
	}
	return strings.TrimSpace(table.find(key).text)
}

func (l *loader) reference(table *node, key string) *Reference {
	written := textOf(table, key)
	if written == "" {
		return nil
	}
	return &Reference{written, l.resolve(written), table.find(key)}
}

// Text returns the file's text in UTF-8, with the references as they are now written.
func (o *Outline) Text() string {
	changed := slices.DeleteFunc(append(slices.Clone(o.Files), o.State), func(r *Reference) bool {
		return r == nil || r.Written == strings.TrimSpace(r.source.text)
	})
	slices.SortFunc(changed, func(a, b *Reference) int { return a.source.valueStart - b.source.valueStart })
	var text strings.Builder
	done := 0
	for _, r := range changed {
		text.WriteString(o.text[done:r.source.valueStart] + spellString(r.Written))
		done = r.source.end
	}
	return text.String() + o.text[done:]
}
