package store

import (
	"os"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const screenSample = "testdata/screen-version1.json"

func TestScreenOfVersion1OpensWhole(t *testing.T) {
	want := lcd.NewScreen(2, 4)
	copy(want.Cells, []lcd.Cell{
		{Rune: '9', Code: '9', Reverse: true, Mark: '.'}, {Rune: '°', Code: 0xDF},
		{Rune: 'C', Code: 'C'}, {Rune: ' ', User: true},
	})
	want.SetRow(1, "ok")
	want.Cursor = lcd.Cursor{Row: 1, Col: 2, Style: lcd.CursorBlock}
	want.Define(0, lcd.Glyph{4, 14, 31, 4, 4, 4, 4, 0})

	written := ScreenPath(t.TempDir(), "a")
	must(t, WriteScreen(written, fake, want))
	for _, path := range []string{screenSample, written} {
		got, err := ReadScreen(path, fake)
		must(t, err)
		equal(t, path, got, want)
	}
}

func TestADamagedScreenIsRefused(t *testing.T) {
	sample, err := os.ReadFile(screenSample)
	must(t, err)
	for _, c := range []struct{ old, changed, want string }{
		{`"version": 1`, `"version": 2`, "newer"},
		{`"fake"`, `"kube"`, "kube"},
		{`"ok  "`, `"ok\u001b "`, "row 1"},
		{`"col": 3`, `"col": 4`, "column 4"},
		{`"row": 1`, `"row": 2`, "cursor"},
	} {
		_, err := decodeScreen(strings.Replace(string(sample), c.old, c.changed, 1), fake)
		refused(t, err, c.want)
	}
}

func FuzzScreen(f *testing.F) {
	sample, err := os.ReadFile(screenSample)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(sample))
	f.Fuzz(func(t *testing.T, text string) {
		if screen, err := decodeScreen(text, fake); err == nil && screen.Index() >= len(screen.Cells) {
			t.Fatalf("the cursor is off the screen:\n%v", device.SnapshotOf(screen))
		}
	})
}

func TestABlinkingCellIsKept(t *testing.T) {
	want := lcd.NewScreen(2, 4)
	want.Cells[0] = lcd.Cell{Rune: 'a', Code: 'a'}.WithBlink(true)
	want.Cells[1] = lcd.Cell{Rune: '9', Code: '9', Mark: '.'}.WithBlink(true)
	path := ScreenPath(t.TempDir(), "a")
	must(t, WriteScreen(path, fake, want))
	got, err := ReadScreen(path, fake)
	must(t, err)
	equal(t, path, got.Cells, want.Cells)
}
