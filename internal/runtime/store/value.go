package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A value is a JSON string if all its bytes are printable ASCII, and otherwise
// a list of such strings and byte numbers: ["Ready", 13, 10]. The file is thus
// plain ASCII, which no editor's choice of encoding can change.

func notPrintable(r rune) bool { return r < ' ' || r > '~' }

func isText(s string) bool { return !strings.ContainsFunc(s, notPrintable) }

// appendValue appends value as JSON. It can use strconv, because Go and JSON quote
// printable ASCII in the same way.
func appendValue(data []byte, value string) []byte {
	if isText(value) {
		return strconv.AppendQuote(data, value)
	}
	for separator := "["; value != ""; separator = ", " {
		data = append(data, separator...)
		n := strings.IndexFunc(value, notPrintable)
		if n == 0 {
			data, value = strconv.AppendInt(data, int64(value[0]), 10), value[1:]
			continue
		}
		if n < 0 {
			n = len(value)
		}
		data, value = strconv.AppendQuote(data, value[:n]), value[n:]
	}
	return append(data, ']')
}

func parseEntries(raw map[string]json.RawMessage) (map[string]string, error) {
	entries := make(map[string]string, len(raw))
	for _, key := range slices.Sorted(maps.Keys(raw)) {
		value, err := parseValue(raw[key])
		if !isText(key) {
			err = errors.New("its name is not printable ASCII")
		}
		if err != nil {
			return nil, fmt.Errorf("entry %.64q: %w", key, err)
		}
		entries[key] = value
	}
	return entries, nil
}

func parseValue(raw json.RawMessage) (string, error) {
	if raw[0] == '"' {
		return parseText(raw)
	}
	var parts []json.RawMessage
	if raw[0] != '[' || json.Unmarshal(raw, &parts) != nil {
		return "", errors.New("a value is text in quotes, or a list of text and bytes")
	}
	var value []byte
	for _, part := range parts {
		if part[0] == '"' {
			text, err := parseText(part)
			if err != nil {
				return "", err
			}
			value = append(value, text...)
			continue
		}
		b, err := strconv.ParseUint(string(part), 10, 8)
		if err != nil {
			return "", fmt.Errorf("%.32q is not a byte in 0..255", part)
		}
		value = append(value, byte(b))
	}
	return string(value), nil
}

func parseText(raw json.RawMessage) (string, error) {
	var text string
	if err := json.Unmarshal(raw, &text); err != nil {
		return "", err
	}
	// Which byte such a character stands for depends on the panel's character set.
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return "", fmt.Errorf(`%.64q is not ASCII: write other bytes as numbers, as in ["20", 223, "C"]`, text)
	}
	return text, nil
}
