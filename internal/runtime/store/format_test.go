package store

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/faceplate-hmi/faceplate/device"
)

// version1 is what testdata/version1.json holds. Neither may ever change.
var version1 = device.Memory{
	EEPROM: map[string]string{"empty": "", "greeting": "\x1bE\"Hi\" \\ <20\xdfC>\x00\xff", "level": "7"},
	Given:  map[string]string{"level": "2"},
	Loaded: map[string]string{"greeting": "Hi"},
}

func TestVersion1LoadsHoweverItWasSaved(t *testing.T) {
	clean := strings.ReplaceAll(contents(t, "testdata/version1.json"), "\r", "")
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	must(t, err)
	for name, text := range map[string]string{
		"clean": clean, "BOM and CRLF": "\ufeff" + crlf, "UTF-16": utf16, "Ctrl-Z": crlf + "\x1a",
	} {
		memory, err := Read(fileWith(t, text), fake)
		must(t, err)
		equal(t, name, memory, version1)
	}
	written, err := encode(version1, fake)
	must(t, err)
	equal(t, "as written", string(written), clean)
}

func TestAnyBytesSurvive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		key := "_" + rapid.StringMatching(`[ -~]*`).Draw(t, "key")
		value := string(rapid.SliceOf(rapid.Byte()).Draw(t, "value")) + rapid.String().Draw(t, "text")
		data, err := encode(device.Memory{EEPROM: map[string]string{key: value}}, fake)
		if err != nil {
			t.Fatal(err)
		}
		if memory, err := decode("", string(data), fake); err != nil || memory.EEPROM[key] != value {
			t.Fatalf("%s gives %q, %v", data, memory.EEPROM, err)
		}
	})
}

func TestEveryTruncationIsRefused(t *testing.T) {
	whole := strings.TrimSpace(contents(t, "testdata/version1.json"))
	for n := range len(whole) {
		_, err := decode("f", whole[:n], fake)
		refused(t, err, "damaged state file")
	}
}

func TestBadFileIsRefusedByNameAndLeftAlone(t *testing.T) {
	const head = `{"version": 1, "model": "fake", `
	for text, want := range map[string]string{
		"{\n  \"version\": 1,,":            ":2:16: damaged state file",
		"\x00\x00\x00\x00":                 "damaged state file",
		`[]`:                               "unexpected array",
		`null`:                             "not a state file",
		`{"version": 1, "model": "other"}`: `EEPROM of a "other"`,
		`{"version": 2, "model": "fake", "eeprom": 7}`: "newer Faceplate, in format 2",
		head + `"given": {}}`:                          `no "eeprom"`,
		head + `"eprom": {}}`:                          `unknown field "eprom"`,
		head + `"eeprom": {}} {}`:                      "after top-level value",
		head + `"eeprom": {"level": "10"}}`:            `entry "level"`,
		head + `"eeprom": {"a": 7}}`:                   `entry "a": a value is text`,
		head + `"eeprom": {"a": null}}`:                `entry "a": a value is text`,
		head + `"eeprom": {"a": [256]}}`:               `"256" is not a byte`,
		head + `"eeprom": {"a": "20°C"}}`:              "not ASCII",
		head + "\"eeprom\": {\"a\": \"\xb0\"}}":        "not ASCII",
	} {
		path := fileWith(t, text)
		for range 2 { // a refusal must not keep the lock
			_, err := Open(path, fake)
			refused(t, err, path)
			refused(t, err, want)
		}
		equal(t, "the file", contents(t, path), text)
	}
}

func TestSizeLimit(t *testing.T) {
	path := fileWith(t, "")
	must(t, os.Truncate(path, maxSize+1))
	_, err := Open(path, fake)
	refused(t, err, "16 MB")
	_, err = encode(device.Memory{EEPROM: map[string]string{"a": strings.Repeat("\xff", maxSize/4)}}, fake)
	refused(t, err, "16 MB")
}
