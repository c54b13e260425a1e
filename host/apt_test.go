package host_test

import (
	"slices"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// The bytes are those of 10.3.
func TestAPTSendsTheBytesOfItsManual(t *testing.T) {
	withTypedFixture(t, "apt1000g", func(t *testing.T, b *typedFixture[*host.APT]) {
		a, ctx := b.driver, t.Context()
		b.sent(a.Ping(ctx), `0x1B 0x4B`)
		b.sent(a.WriteAt(ctx, 1, 15, "x"), `DLE "/!x"`)
		b.sent(a.SetCursor(ctx, lcd.Cursor{Style: lcd.CursorUnderline}), `ESC "W"`)
		b.sent(a.SetContrast(ctx, 9), `ESC "J" 9`)
		b.sent(a.BlockKeys(ctx, true), `ESC "N"`)
		b.sent(a.BlockKeys(ctx, false), `ESC "Q"`)
		b.sent(a.SetAlarm(ctx, 10, 1, 2, '*'), `ESC "a1A*" 0x22 0x21`)
		b.sent(a.ClearAlarm(ctx, 10), `ESC "a0A"`)
		b.sent(a.DefineGlyph(ctx, '§', lcd.Glyph{1, 2, 3, 4, 5, 6, 7, 8}), `ESC "X" 1  1 2 3 4 5 6 7 8`)
		b.sent(a.DisplayTest(ctx), `ESC "I"`)
		b.sent(a.ShowCopyright(ctx), `ESC "J"`)
		b.panel.WaitForText("AMiT")
		b.fails(a.SetAlarm(ctx, 16, 0, 0, '*'), "0 to 15")
		b.fails(a.SetContrast(ctx, 10), "out of range")
	})
}

func TestAPTGetsItsAlarmsBackAfterAReset(t *testing.T) {
	withTypedFixture(t, "apt1000g", func(t *testing.T, b *typedFixture[*host.APT]) {
		b.ok(b.driver.Show(t.Context(), "  Door"))
		b.ok(b.driver.SetAlarm(t.Context(), 0, 0, 0, '!'))
		time.Sleep(time.Second)
		b.panel.PowerCycle()
		b.panel.WaitForRow(0, "! Door")
	})
}

func TestAPTKeysSurviveAPingOnRS485(t *testing.T) {
	withTypedFixture(t, "apt1000g interface=rs485", func(t *testing.T, b *typedFixture[*host.APT]) {
		b.panel.Down("alt")
		b.panel.Press("F1")
		b.panel.Up("alt")
		b.ok(b.driver.Ping(t.Context()))
		b.panel.Press("7")
		keys, err := b.driver.Poll(t.Context())
		want := []host.Key{{Code: 0xC1, Name: "F1", Shifted: true}, {Code: '7', Name: "7"}}
		if !slices.Equal(keys, want) || err != nil {
			t.Errorf("polled %v, %v; want %v", keys, err, want)
		}
	})
}
