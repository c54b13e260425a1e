package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
)

const (
	version = 1
	// maxSize allows for the largest file that a setting can load, which is stored in two sections.
	maxSize = 16 << 20
)

// header is the part of a file that every version has.
type header struct {
	Version int    `json:"version"`
	Model   string `json:"model"`
}

type file struct {
	header
	EEPROM map[string]json.RawMessage `json:"eeprom"`
	Given  map[string]json.RawMessage `json:"given"`
	Loaded map[string]json.RawMessage `json:"loaded"`
}

// encode returns the file with one entry on each line. encoding/json would spread a
// list over many lines.
func encode(memory device.Memory, m *device.Model) ([]byte, error) {
	memory = withROM(memory, m, m.FactoryROM())
	data := fmt.Appendf(nil, "{\n  \"version\": %d,\n  \"model\": %q", version, m.Name)
	for _, section := range []struct {
		name    string
		entries map[string]string
	}{{"eeprom", memory.EEPROM}, {"given", memory.Given}, {"loaded", memory.Loaded}} {
		data = fmt.Appendf(data, ",\n  %q: {", section.name)
		separator, end := "", "}"
		for _, key := range slices.Sorted(maps.Keys(section.entries)) {
			if !isText(key) {
				return nil, fmt.Errorf("the name of entry %q is not printable ASCII", key)
			}
			data = fmt.Appendf(data, "%s\n    %q: ", separator, key)
			data = appendValue(data, section.entries[key])
			separator, end = ",", "\n  }"
		}
		data = append(data, end...)
	}
	data = append(data, "\n}\n"...)
	if len(data) > maxSize {
		return nil, fmt.Errorf("the state would be larger than %d MB", maxSize>>20)
	}
	return data, nil
}

func decode(path, text string, m *device.Model) (device.Memory, error) {
	// The header is read first, because a newer version may change all the rest.
	var h header
	if err := json.Unmarshal([]byte(text), &h); err != nil {
		return device.Memory{}, damaged(path, text, err)
	}
	switch {
	case h.Version < 1 || h.Model == "":
		return device.Memory{}, fmt.Errorf("%s: not a state file: it lacks a version or a model", path)
	case h.Version > version:
		return device.Memory{}, fmt.Errorf("%s: written by a newer Faceplate, in format %d; this one reads up to %d",
			path, h.Version, version)
	case !strings.EqualFold(h.Model, m.Name):
		return device.Memory{}, fmt.Errorf("%s: holds the EEPROM of a %.64q, not of a %q", path, h.Model, m.Name)
	}
	var f file
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return device.Memory{}, damaged(path, text, err)
	}
	memory, err := f.memory()
	if err == nil {
		err = m.CheckMemory(memory)
	}
	if err != nil {
		return device.Memory{}, damaged(path, text, err)
	}
	// A file that names no ROM is from the release in which every model had A00.
	return withROM(memory, m, device.ROMA00), nil
}

// withROM returns memory with its ROM set to rom, if it has none and the model has a choice.
func withROM(memory device.Memory, m *device.Model, rom string) device.Memory {
	if m.FactoryROM() != "" {
		eeprom := map[string]string{device.SettingROM: rom}
		maps.Copy(eeprom, memory.EEPROM)
		memory.EEPROM = eeprom
	}
	return memory
}

func (f file) memory() (memory device.Memory, err error) {
	if f.EEPROM == nil {
		return memory, errors.New(`it has no "eeprom"`)
	}
	memory.EEPROM, err = parseEntries(f.EEPROM)
	if err != nil {
		return memory, err
	}
	memory.Given, err = parseEntries(f.Given)
	if err != nil {
		return memory, err
	}
	memory.Loaded, err = parseEntries(f.Loaded)
	return memory, err
}

// damaged rewords a decoding error for users, and adds its position if that is known.
func damaged(path, text string, err error) error {
	cause := strings.TrimPrefix(err.Error(), "json: ")
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		path += position(text, syntax.Offset)
	} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		path += position(text, kind.Offset)
		cause = "unexpected " + kind.Value
	}
	return fmt.Errorf("%s: damaged state file: %s", path, cause)
}

// position returns :LINE:COLUMN of the last of the bytes that were read.
func position(text string, read int64) string {
	before := text[:min(max(int(read)-1, 0), len(text))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf(":%d:%d", strings.Count(before, "\n")+1, utf8.RuneCountInString(line)+1)
}
