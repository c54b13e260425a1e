package host_test

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// The bytes are those of appendix A.
func TestQTPSendsTheBytesOfItsManual(t *testing.T) {
	withTypedFixture(t, "qtp-c4", func(t *testing.T, b *typedFixture[*host.QTP]) {
		q, ctx := b.driver, t.Context()
		b.sent(q.WriteAt(ctx, 1, 2, "x"), `27 89 33 34 "x"`)
		b.sent(q.SetCursor(ctx, lcd.Cursor{Style: lcd.CursorBlock}), `27 81`)
		b.sent(q.Beep(ctx), `7`)
		b.sent(q.DefineGlyph(ctx, '§', lcd.Glyph{4, 14, 21, 4, 4, 4, 4, 0}), `27 66 0  4 14 21 4 4 4 4 0`)
		b.sent(q.StoreGlyph(ctx, '¶', lcd.Glyph{31}), `27 33 66 1  31 0 0 0 0 0 0 0`)
		b.sent(q.SetPresence(ctx, 0x55), `27 33 78 0x55`)
		b.sent(q.SetKeyCode(ctx, 23, 'z'), `27 55 23 "z"`)
		b.sent(q.SetKeyClick(ctx, false, false), `27 54`)
		b.sent(q.SetKeyClick(ctx, true, true), `27 33 53`)
		b.sent(q.StoreMessage(ctx, 3, []byte("Hi")), `27 33 67 3 "Hi                  "`)
		b.sent(q.ShowMessages(ctx, 1, 3, 1), `27 33 68 3 1`)
		b.sent(q.Scroll(ctx, 3, 40), `27 33 83 3 40`)
		b.sent(q.StopScroll(ctx), `27 33 83 0 0`)
	})
}

func TestQTPEEPROM(t *testing.T) {
	setUps := []string{"qtp-c2 eeprom=2048", "qtp-f24 eeprom=2048 mode=master-slave address=0xFF baud=38400"}
	for _, panel := range setUps {
		withTypedFixture(t, panel, func(t *testing.T, b *typedFixture[*host.QTP]) {
			q, ctx := b.driver, t.Context()
			is(t, "1.3")(q.Version(ctx))
			is(t, true)(q.Ready(ctx))
			is(t, 97)(q.Messages(ctx)) // figure 24
			b.ok(q.SetPresence(ctx, 0x15))
			is(t, byte(0x15))(q.Presence(ctx))
			is(t, strings.Repeat("\xff", 20))(asText(q.ReadMessage(ctx, 96)))
			for n, text := range []string{"Version 1.3 \xff", "Second"} {
				b.ok(q.StoreMessage(ctx, n, []byte(text)))
			}
			is(t, "Version 1.3 \xff       ")(asText(q.ReadMessage(ctx, 0)))
			b.fails(q.StoreMessage(ctx, 97, nil), "0 to 96")
			b.fails(q.StoreMessage(ctx, 0, []byte("a\r")), "0Dh")

			b.ok(q.ShowMessages(ctx, 1, 1, 1))
			b.ok(q.Scroll(ctx, 0, 40))
			for _, count := range []string{"1111111111", "2222222222", "3333333333"} {
				b.ok(q.WriteAt(ctx, 1, 10, count))
				time.Sleep(199 * time.Millisecond)
			}
			b.panel.WaitForRow(1, "Second    3333333333")
			b.ok(q.Show(ctx, "Still"))
			time.Sleep(time.Second)
			b.panel.WaitForRow(0, "Still")

			b.ok(q.SetKeyCode(ctx, 5, '#'))
			b.panel.Press("5")
			time.Sleep(time.Second)
			if key, ok, err := q.Poll(ctx); key != (host.Key{Code: '#', Name: "5"}) || !ok || err != nil {
				t.Errorf("polled %+v, %v, %v", key, ok, err)
			}
		})
	}
}
