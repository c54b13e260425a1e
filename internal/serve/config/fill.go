package config

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// keysOf lists the toml tags of a struct, and the index of each one's field.
func keysOf(t reflect.Type) (keys []string, fields []int) {
	for i := range t.NumField() {
		key, _, _ := strings.Cut(t.Field(i).Tag.Get("toml"), ",")
		if key != "" && key != "-" {
			keys, fields = append(keys, key), append(fields, i)
		}
	}
	return keys, fields
}

var topKeys, _ = keysOf(reflect.TypeFor[fileKeys]())

// fill sets the fields of the struct that target points to from a table. Unlike the
// library's decoder, it continues after a fault.
func (l *loader) fill(table *node, target any) {
	value := reflect.ValueOf(target).Elem()
	keys, fields := keysOf(value.Type())
	for _, n := range table.children {
		key := strings.ToLower(n.key)
		i := slices.Index(keys, key)
		switch {
		case i < 0 && slices.Contains(topKeys, key):
			l.add(n.line, "%s belongs at the top of the file, ahead of the first [table]", key)
		case i < 0:
			l.check(n.line, suggest.Unknown("key", n.key, keys))
		case l.isFirst(table, n) && !n.faulty:
			if err := n.store(value.Field(fields[i])); err != nil {
				n.faulty = true
				l.add(n.line, "%s %v", key, err)
			}
		}
	}
}

// isFirst adds a fault and returns false if a key differs from an earlier one only in letter case.
func (l *loader) isFirst(table, n *node) bool {
	first := table.find(n.key)
	if first != n {
		l.add(n.line, "%s is already given%s, as %s", n.key, l.onLine(first.line), first.key)
	}
	return first == n
}

// isTable adds a fault with the hint if n is not a table, and reports whether n can be used.
func (l *loader) isTable(n *node, hint string) bool {
	if n.kind != kindTable {
		n.faulty = true
		l.add(n.line, "%s is %s: %s", n.key, n.describe(), hint)
	}
	return !n.faulty
}

// store puts the value in a field, which is a string, a bool, a slice of or pointer to
// those, or a *node. Its error is worded to follow the key's name.
func (n *node) store(field reflect.Value) error {
	if target, ok := reflect.TypeAssert[**node](field.Addr()); ok {
		*target = n
		return nil
	}
	if target, ok := reflect.TypeAssert[**string](field.Addr()); ok { // Only this kind of text may be empty.
		text, err := n.string()
		*target = &text
		return err
	}
	switch field.Kind() {
	case reflect.Pointer:
		field.Set(reflect.New(field.Type().Elem()))
		return n.store(field.Elem())
	case reflect.Bool:
		field.SetBool(n.text == "true")
		return n.expect(kindBool, "true or false, without quotes")
	case reflect.Slice:
		return n.storeList(field)
	}
	text, err := n.nonEmptyString()
	if err == nil {
		field.SetString(text)
	}
	return err
}

func (n *node) nonEmptyString() (string, error) {
	text, err := n.string()
	if err == nil && text == "" {
		err = errors.New("is empty: give a value, or leave the key out")
	}
	return text, err
}

// texts returns the entries of a table that must hold only text. The table may be nil.
func (l *loader) texts(table *node, hint string) (list []*node) {
	if table == nil || !l.isTable(table, hint) {
		return nil
	}
	for _, n := range table.children {
		err := n.expect(kindString, "text in quotes")
		switch {
		case n.faulty || !l.isFirst(table, n):
		case err != nil:
			l.add(n.line, "%.64s %v", n.key, err)
		default:
			list = append(list, n)
		}
	}
	return list
}

func (n *node) storeList(field reflect.Value) error {
	if err := n.expect(kindList, `a list such as ["a", "b"]`); err != nil {
		return err
	}
	field.Set(reflect.MakeSlice(field.Type(), len(n.children), len(n.children)))
	for i, item := range n.children {
		if err := item.store(field.Index(i)); err != nil {
			return fmt.Errorf("has an item that %w", err)
		}
	}
	return nil
}

func (n *node) string() (string, error) {
	// "C:\temp\new" is valid TOML, with a tab and a line end in it.
	if strings.ContainsFunc(n.text, unicode.IsControl) {
		return "", errors.New("holds a control character; " + backslashHint)
	}
	return strings.TrimSpace(n.text), n.expect(kindString, "text in quotes")
}

func (n *node) integer() int64 {
	number, _ := strconv.ParseInt(n.text, 0, 64) // Go's syntax covers TOML's, which has been validated.
	return number
}

func (n *node) expect(kind valueKind, what string) error {
	if n.kind != kind {
		return fmt.Errorf("takes %s, not %s", what, n.describe())
	}
	return nil
}

func (n *node) describe() string {
	switch n.kind {
	case kindTable:
		return "a table"
	case kindList:
		return "a list"
	case kindString:
		return fmt.Sprintf("%.40q", n.text)
	}
	return fmt.Sprintf("%.40s", n.text)
}
