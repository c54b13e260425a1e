package host_test

import (
	"errors"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
)

// The bytes are those of table 3.1.
func TestKUBESendsTheBytesOfItsManual(t *testing.T) {
	withTypedFixture(t, "kube strict=on", func(t *testing.T, b *typedFixture[*host.KUBE]) {
		k, ctx := b.driver, t.Context()
		b.sent(k.WriteAt(ctx, 1, 4, "x"), `0x1F 0x24 5 2 "x"`)
		b.sent(k.SetBrightness(ctx, 60), `0x1F 0x58 3`)
		b.sent(k.Fade(ctx, true), `0x1F 0x58 6`)
		b.sent(k.SetBlink(ctx, time.Second), `0x1F 0x45 10`)
		b.sent(k.SetClock(ctx, 14, 15), `0x1F 0x54 14 15`)
		b.ok(k.WriteAt(ctx, 0, 0, "Open"))
		b.panel.WaitForRow(1, "            14:15:02")
		b.panel.WaitForRow(0, "Open")
		b.sent(k.ShowClock(ctx), `0x1F 0x55`)
		b.sent(k.DefineMacro(ctx, "Søren's", "bakery"), `"bakery" 0x1F 0x3A`)
		b.sent(k.RunMacro(ctx, 100*time.Millisecond, 5*time.Second), `0x1F 0x5E 5 100`)
		b.panel.WaitForRow(0, "Søren's")
		b.ok(k.Show(ctx, "[1]"))
		b.panel.WaitForRow(0, "[1]")
		b.sent(k.SelfTest(ctx), `0x1F 0x40`)
		b.ok(k.Show(ctx, "Done"))
		b.panel.WaitForRow(0, "Done")

		b.fails(k.SetBrightness(ctx, 50), "20, 40, 60 or 100")
		b.fails(k.Print(ctx, []byte("a\x1b=\x02")), "offset 1")
		if err := k.ScrollMessage(ctx, "x"); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("ESC/POS scrolls a message: %v", err)
		}
		b.sent(k.Print(ctx, nil), `0x1B 0x3D 1  0x1B 0x3D 2`)
	})
}

// The bytes are those of table 3.2.
func TestKUBEUnderCD5220(t *testing.T) {
	withTypedFixture(t, "kube emulation=cd5220 strict=on", func(t *testing.T, b *typedFixture[*host.KUBE]) {
		k, ctx := b.driver, t.Context()
		b.sent(k.WriteAt(ctx, 1, 4, "x"), `0x1B 0x6C 5 2 "x"`)
		b.sent(k.SetBrightness(ctx, 20), `0x1B 0x2A 1`)
		b.sent(k.ScrollMessage(ctx, "Sale\rtoday"), `0x1B 0x51 0x44 "Sale?today" CR`)
		b.panel.WaitForText("Sale?today")
		if err := k.SetClock(ctx, 1, 2); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("CD5220 has a clock: %v", err)
		}
	})
}
