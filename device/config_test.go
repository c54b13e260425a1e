package device_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestSettingsGetOneSpelling(t *testing.T) {
	c, err := newBench().model.Configure("", "level=1", " LEVEL = 0x7 ", "Timing=REAL", "delay=0.25S")
	must(t, err)
	equal(t, "assignments", c.Assignments(), []string{"delay=250ms", "level=7", "timing=real"})
	equal(t, "delay", c.Get("delay").Duration(), 250*ms)
	equal(t, "a default", c.Get("baud").Int(), 10000)
	equal(t, "a setting of another model", c.Get("keypad"), "")
}

func TestSettingErrors(t *testing.T) {
	for assignment, want := range map[string]string{
		"lxvel=1":     "level",
		"timing":      "needs a value: timing=instant|real",
		"timing=fast": "instant",
		"level=0":     `level: "0" is not a number in 1..9`,
		"level=10":    "1..9",
		"level=":      "1..9",
		"delay=5":     "with its unit",
		"delay=2m":    "1ms..1m0s",
	} {
		_, err := newBench().model.Configure("", assignment)
		refused(t, err, want)
	}
}

func TestSettingFromAFile(t *testing.T) {
	m, dir := newBench().model, t.TempDir()
	_, err := m.Configure(dir, "file=level.txt")
	if _, ok := errors.AsType[*device.FileError](err); !ok || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}

	must(t, os.WriteFile(filepath.Join(dir, "level.txt"), []byte("3"), 0o600))
	c, err := m.Configure(dir, "file=level.txt")
	must(t, err)
	equal(t, "level", c.Get("level"), "3")
	equal(t, "notes", c.Notes(), []string{"read"})

	c, err = m.Configure(dir, "level=8", "file=level.txt")
	must(t, err)
	equal(t, "a setting beats the file", c.Programmed(device.Memory{}).EEPROM["level"], "8")
}
