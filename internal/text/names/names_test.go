package names_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

func TestModelsByWhatIsPrintedOnThem(t *testing.T) {
	for word, want := range map[string]string{
		"QTERM-IV": "qterm4", "QTERM-II": "qterm2", "qterm iv": "qterm4", "qterm-2": "qterm2",
		"P40": "qterm-p40", "QTERM P40": "qterm-p40", "KUBE DL": "kube", "APT 1000G": "apt1000g",
		"QTP 4x6-C4": "qtp-c4", "QTP 4×6-C4B": "qtp-c4b", "grifo QTP 4x6-F24": "qtp-f24",
		"QTREM-IV": `did you mean "qterm4"?`, "QTERM": `"QTERM". Valid: kube,`, "QTP 4x6": `"QTP 4x6". Valid`,
		"Matrix Orbital LK204-25": "lk204-25", "VT52": `"VT52": it is the model vt100 with the setting emulation=vt52`,
		"ESC/POS": `"ESC/POS": it is the model kube with the setting emulation=escpos`,
		"TTY33":   `"TTY33". Valid`, "-": `"-". Valid`, "": `"". Valid`,
	} {
		m, err := catalog.Find(word)
		if err == nil && m.Name != want ||
			err != nil && (!strings.Contains(want, `"`) || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, %v, want %s", word, m, err, want)
		}
	}
	for _, m := range catalog.Models() {
		if got, err := catalog.Find(m.Title); got != m {
			t.Errorf("%s: %v", m.Title, err)
		}
	}
}

func keysOf(t *testing.T, model string, settings ...string) []device.Key {
	t.Helper()
	config, err := catalog.Configure(model, "", settings...)
	if err != nil {
		t.Fatal(err)
	}
	return names.KeysAtStart(config)
}

func TestKeysByNameAndLegend(t *testing.T) {
	qterm, qtp := keysOf(t, "qterm2"), keysOf(t, "qtp-c2")
	twins := []device.Key{
		{Name: "k1", Legend: "Go"}, {Name: "k2", Legend: "Go"}, {Name: "k3", Legend: "GO"}, {Name: "k4"},
	}
	for _, c := range []struct {
		keys              []device.Key
		word, name, fault string
	}{
		{qterm, "7", "k13", ""},
		{qterm, "enter", "k50", ""},
		{qterm, "SHIFT", "k53", ""},
		{qterm, "a", "", "shifted legend of key k03"},
		{qterm, "entr", "", `did you mean "k50"?`},
		{qterm, "F1", "", `"F1". Valid: k03 (A), k02 (B)`},
		{qtp, "1", "1", ""}, // key 5 shows 1
		{qtp, "e", "1", ""},
		{keysOf(t, "apt1000g"), "↑", "up", ""},
		{twins, "GO", "k3", ""},
		{twins, "Go", "", `2 keys show "Go", so give a name: k1 (Go), k2 (Go)`},
		{twins, "go", "", "3 keys show"},
		{twins, "", "", `unknown key ""`},
	} {
		key, err := names.Key("", c.word, c.keys)
		if key.Name != c.name || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%q: got %q, %v, want %s%s", c.word, key.Name, err, c.name, c.fault)
		}
	}
}
