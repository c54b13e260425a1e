package catalog_test

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// This catches a Drive that does not fit its own firmware.
func TestEveryModelDoesWhatItsDriveSays(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		for _, settings := range variants(m) {
			synctest.Test(t, func(t *testing.T) { checkDrive(t, configure(t, m, settings...)) })
		}
	})
}

func checkDrive(t *testing.T, c device.Config) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("with %v: %v", c.Assignments(), err)
		}
	}
	ctx, drive, panel := t.Context(), c.Drive(), faceplatetest.New(t, c.Model().Name, c.Assignments()...)
	bus := host.NewBusOn(panel, host.Options{})
	defer bus.Close()
	p, err := bus.Open(ctx, c.Model().Name, c.Assignments()...)
	must(err)

	rows, cols := p.Size()
	text := strings.Repeat("1234567890", cols)[:cols-1]
	if drive.OnlyNumbers { // a short number may keep to either side
		text += ".0"
	}
	must(p.WriteAt(ctx, 0, 0, "8888"))
	must(p.Clear(ctx))
	must(p.WriteAt(ctx, rows-1, 0, text))
	panel.WaitForRow(rows-1, text)
	for _, style := range drive.Cursors {
		want := lcd.Cursor{Row: rows - 1, Col: 1, Style: style}
		must(p.SetCursor(ctx, want))
		panel.WaitFor("the cursor "+string(style), func(s device.Snapshot) bool { return s.Cursor == want })
	}
	for i := range drive.Glyphs {
		r, dots := '\uE000'+rune(i), lcd.Glyph{1, 2, 4, byte(i)}
		must(p.DefineGlyph(ctx, r, dots))
		must(p.WriteAt(ctx, 0, 0, string(r)))
		panel.WaitFor("a glyph", func(s device.Snapshot) bool { return len(s.Cells) == 1 && s.Cells[0].Dots == dots })
	}
	for name := range drive.Indicators {
		indicator, err := c.Model().Indicator(name)
		must(err)
		for _, value := range []string{indicator.Values[0], indicator.Values[len(indicator.Values)-1]} {
			must(p.(host.IndicatorSetter).SetIndicator(ctx, name, value))
			panel.WaitForIndicator(name, value)
		}
	}
	for _, w := range panel.Warnings() {
		if !strings.Contains(w.Text, "--aux") { // nothing is on the second port here
			t.Errorf("with %v: %v", c.Assignments(), w)
		}
	}
}
