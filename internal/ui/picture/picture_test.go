package picture

import (
	"flag"
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var sheet = flag.String("sheet", "", "write a PNG of every glyph to this file")

func draw(t *testing.T, model, sent string) *image.Paletted {
	t.Helper()
	config, err := catalog.Configure(model, "")
	if err != nil {
		t.Fatal(err)
	}
	d, err := device.New(config, device.Wiring{})
	if err != nil {
		t.Fatal(err)
	}
	d.Receive(wire.Chunk{Data: []byte(sent)})
	return Draw(config.Model(), d.Snapshot())
}

func dots(img *image.Paletted, row, col int) string {
	var rows []string
	for y := range lcd.GlyphHeight {
		var text []byte
		for x := range lcd.GlyphWidth {
			text = append(text, " .#"[img.ColorIndexAt(margin+col*cellWidth+x*pitch, margin+row*cellHeight+y*pitch)])
		}
		rows = append(rows, string(text))
	}
	return strings.Join(rows, " ")
}

func TestDots(t *testing.T) {
	for _, c := range []struct {
		name, model, sent string
		row, col          int
		want              string
	}{
		{"a user character", "qtp-c2", "\x1bB\x00\x10\x08\x04\x02\x01\x00\x1f\x00\x00", 0, 0,
			"#.... .#... ..#.. ...#. ....# ..... ##### ....."},
		{"an underline cursor", "qterm2", "\x1bIBD", 2, 4, strings.Repeat("..... ", 7) + "#####"},
		{"a block cursor", "qterm2", "\x1bbB", 0, 0, strings.Repeat("##### ", 7) + "#####"},
		{"a blank in reverse video", "kube", "\x0c\x1fr\x01 ", 0, 0, strings.Repeat("##### ", 7) + "#####"},
		{"a display that is off", "qterm2", "A\x1bU", 0, 0, strings.Repeat("..... ", 7) + "....."},
	} {
		if got := dots(draw(t, c.model, c.sent), c.row, c.col); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestAMarkLightsTheGapAfterItsCell(t *testing.T) {
	img := Draw(&device.Model{}, device.Snapshot{Rows: []string{"  "}, Cells: []device.Cell{{Mark: "."}}})
	for y := range lcd.GlyphHeight {
		const baseline = 6
		if isLit := img.ColorIndexAt(margin+lcd.GlyphWidth*pitch, margin+y*pitch) == lit; isLit != (y == baseline) {
			t.Errorf("row %d of the gap: lit is %v", y, isLit)
		}
	}
}

func TestLightChangesTheColours(t *testing.T) {
	normal := draw(t, "qterm2", "").Palette
	if draw(t, "qterm2", "\x1bV@").Palette[background] == normal[background] {
		t.Error("the backlight changes nothing")
	}
	if faint := draw(t, "qterm2", "\x1bL@").Palette; faint[lit] == normal[lit] || faint[lit] == faint[unlit] {
		t.Errorf("at the lowest contrast the colours are %v", faint)
	}
}

func TestSheetOfEveryGlyph(t *testing.T) {
	const cols = 40
	m := &device.Model{Rows: 1, Cols: 8} // the picture must take its size from the snapshot
	var s device.Snapshot
	for row := range slices.Chunk(lcd.Runes(), cols) {
		s.Rows = append(s.Rows, string(row))
	}
	img := Draw(m, s)
	for i, r := range lcd.Runes() {
		if blank := !strings.Contains(dots(img, i/cols, i%cols), "#"); blank != (strings.TrimSpace(string(r)) == "") {
			t.Errorf("%q: blank is %v", r, blank)
		}
	}
	if *sheet != "" {
		f, err := os.Create(*sheet)
		if err != nil {
			t.Fatal(err)
		}
		defer f.Close()
		if err := WritePNG(f, m, s); err != nil {
			t.Fatal(err)
		}
	}
}
