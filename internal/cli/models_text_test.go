package cli

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestModelTextDrawsTheKeypad(t *testing.T) {
	got := modelText(modelInfo{
		Name: "pad", Title: "A pad", Rows: 4, Cols: 20,
		Settings: []settingInfo{{Name: "id", Hint: "1..9", Default: "1", Value: "2", Stored: true, Doc: "Its number."}},
		Keys: []device.Key{
			{Name: "k0", Legend: "←", Shifted: "\a"},
			{Name: "k1", Alias: "enter", Row: 1, Col: 1, Legend: "OK"},
			{Name: "j1", Legend: "Setup", Role: device.Switch},
		},
	})
	const want = `pad: A pad, 4 rows x 20 columns, 2 keys

Settings (--set NAME=VALUE)
  id  1..9 (default 1; set to 2; stored in the EEPROM)
      Its number.

Keys (name, then legend, then legend under shift)
  +----+----+
  | k0 |    |
  | ←  |    |
  | \a |    |
  +----+----+
  |    | k1 |
  |    | OK |
  +----+----+

Switches
  j1  Setup

Aliases of keys
  enter  k1
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestModelTextsFit100Columns(t *testing.T) {
	list, err := describeModels()
	if err != nil {
		t.Fatal(err)
	}
	long := strings.Repeat("word ", 30) + strings.Repeat("é", 120)
	wide := modelInfo{
		Settings: []settingInfo{{Name: "s", Doc: long}},
		Keys:     []device.Key{{Name: "k", Col: 9, Legend: long}},
	}
	for _, m := range append(list, wide) {
		for text := range strings.SplitSeq(modelList(list)+modelText(m), "\n") {
			if utf8.RuneCountInString(text) > 100 {
				t.Errorf("too wide: %s", text)
			}
		}
	}
}
