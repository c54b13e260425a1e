package host_test

import (
	"errors"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func TestQTERMSendsTheBytesOfItsManual(t *testing.T) {
	withTypedFixture(t, "qterm2", func(t *testing.T, b *typedFixture[*host.QTERM]) {
		q, ctx := b.driver, t.Context()
		b.sent(q.WriteAt(ctx, 2, 4, "x"), `ESC "IBDx"`)                         // 2.2.19
		b.sent(q.SetLED(ctx, 2, host.Blink), `ESC "PR"`)                        // 2.2.26
		b.sent(q.SetOutput(ctx, 1, host.FollowBuzzer), `ESC "dY"`)              // 2.2.40
		b.sent(q.SetOutput(ctx, 1, host.Toggle), `ESC "da"`)                    // 2.2.40
		b.sent(q.SetCursor(ctx, lcd.Cursor{Style: lcd.CursorBoth}), `ESC "bC"`) // 2.2.38
		b.sent(q.SetBacklight(ctx, false), `ESC "V@"`)                          // 2.2.32
		b.sent(q.SetContrast(ctx, 63), `ESC "L" DEL`)                           // 2.2.22
		b.sent(q.SetBuzzer(ctx, true), `ESC "OA"`)                              // 2.2.25
		b.sent(q.SetKeyMode(ctx, true, false), `ESC "aB"`)                      // 2.2.37
		b.sent(q.SetShiftMode(ctx, true, false), `ESC "cC"`)                    // 2.2.39
		b.sent(q.SetBeepTime(ctx, time.Second), `ESC "eT"`)                     // table 1-4
		b.sent(q.SetClickTime(ctx, 50*time.Millisecond), `ESC "fA"`)            // table 1-4
		b.sent(q.SetRepeatPeriod(ctx, 200*time.Millisecond), `ESC "gB"`)        // table 1-4
		b.sent(q.SetBlinkPeriod(ctx, 2*time.Second), `ESC "hT"`)                // table 1-4
		b.sent(q.SetTimeout(ctx, 4*time.Minute), `ESC "FL"`)                    // table 1-4
		b.sent(q.ReceiveAux(ctx, false), `ESC "j@"`)                            // 2.2.46
		b.sent(q.SetFlowControl(ctx, false), `ESC "l@"`)                        // 2.2.48
		b.sent(q.WriteUserArea(ctx, []byte("abc")), `ESC "mACabc"`)             // 2.2.49
		b.sent(q.FlushKeys(ctx), `ESC "k"`)
		b.sent(q.SaveParameters(ctx), `ESC "i"`)
		b.sent(q.DisplayOff(ctx), `ESC "U"`)
		is(t, host.QTERMStatus{DisplayOff: true})(q.Status(ctx))
		b.sent(q.Reset(ctx), `ESC "M"`)
		b.ok(q.Show(ctx, "After"))
		b.panel.WaitForRow(0, "After")

		b.fails(q.SetLED(ctx, 6, host.On), "from 0 to 5")
		b.fails(q.SetBeepTime(ctx, time.Minute), "3.15s")
		if _, err := q.Pages(ctx); !errors.Is(err, errors.ErrUnsupported) ||
			!errors.Is(q.RunMacro(ctx, 0), errors.ErrUnsupported) {
			t.Errorf("a QTERM-II has pages or macros: %v", err)
		}
	})
}

func TestQTERMQueries(t *testing.T) {
	for _, panel := range []string{"qterm4", "qterm4 mode=block", "qterm-p40 mode=multidrop address=7"} {
		withTypedFixture(t, panel, func(t *testing.T, b *typedFixture[*host.QTERM]) {
			q, ctx := b.driver, t.Context()
			is(t, "v3.0")(q.Version(ctx))
			is(t, host.QTERMStatus{})(q.Status(ctx))
			b.ok(q.Show(ctx, "", "  Q"))
			b.ok(q.SetCursor(ctx, lcd.Cursor{Row: 3, Col: 9, Style: lcd.CursorBlock}))
			is(t, byte('Q'))(q.CharacterAt(ctx, 1, 2))
			if row, col, err := q.CursorPosition(ctx); row != 3 || col != 9 || err != nil {
				t.Errorf("the cursor is at %d, %d: %v", row, col, err)
			}
			is(t, 330)(q.Pages(ctx))
			b.ok(q.SetPage(ctx, 329))
			is(t, 329)(q.Page(ctx))
			is(t, "")(asText(q.ReadUserArea(ctx)))
			const awkward = "v3.0\x13\x15\x1b\xff"
			b.ok(q.WriteUserArea(ctx, []byte(awkward)))
			is(t, awkward)(asText(q.ReadUserArea(ctx)))
			b.fails(q.SetPage(ctx, 330), "0 to 329")
			b.sent(q.RunMacro(ctx, 47), `ESC "po"`)
			b.ok(q.Reset(ctx))
			is(t, 0)(q.Page(ctx))
		})
	}
}

func TestQTERMEntries(t *testing.T) {
	withTypedFixture(t, "qterm4 mode=block", func(t *testing.T, b *typedFixture[*host.QTERM]) {
		q, ctx := b.driver, t.Context()
		b.ok(q.Show(ctx, "Qty:"))
		b.ok(q.SetCursor(ctx, lcd.Cursor{Col: 5}))
		b.panel.Press("k33", "k32", "k50")
		b.panel.WaitForRow(0, "Qty: 12")
		is(t, "12")(asText(q.ReadEntry(ctx)))
		b.ok(q.Show(ctx, "Qty:"))
		b.panel.WaitForRow(0, "Qty:")
	})
	withTypedFixture(t, "qterm4 mode=multidrop address=12", func(t *testing.T, b *typedFixture[*host.QTERM]) {
		q, ctx := b.driver, t.Context()
		_, ok, err := q.Poll(ctx)
		b.sent(err, `"12" ESC "q" CR`)
		b.panel.Press("k13", "k50")
		if entry, now, err := q.Poll(ctx); ok || !now || string(entry) != "7" || err != nil {
			t.Errorf("polled %v, then %q, %v, %v", ok, entry, now, err)
		}
		b.sent(q.Broadcast(ctx, "Lunch"), `"00" ESC`)
		b.panel.WaitForRow(0, "Lunch")
	})
}
