package pole

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

type firmware struct {
	*display.Display
	table *wire.Table // of the emulation setting
	host  *device.Interpreter[*firmware]

	charset    lcd.Charset
	animations [rows]animation
	scrollStep time.Duration
	midnight   time.Duration // the board's time at which the clock read 00:00
	printing   bool          // the host's bytes go to the printer

	// The rest is for DSP800.
	acknowledges bool
	refused      bool // the command under way has failed
	flash        int
	layers       [layerCount][]lcd.Cell
}

func boot(b *device.Board) device.Firmware {
	f := &firmware{
		Display: display.New(b, lcd.PC437), table: tableOf(b.Config()), midnight: b.Now(),
		scrollStep: b.Setting(settingScrollStep).Duration(), acknowledges: b.Setting(settingAck).On(),
	}
	actions := controlActions
	switch f.table {
	case aedex:
		actions = aedexActions(aedex)
	case dsp800:
		actions = packetActions
	}
	f.host = device.NewDialect(f.table, (*firmware).write, actions).ForHost(b, f)
	for row := range f.animations {
		f.animations[row].timer = b.NewTimer(f.animations[row].next)
	}
	f.initialize()
	return f
}

func (f *firmware) initialize() {
	f.stopAnimations()
	display.Clear(f.Display, nil)
	f.charset, f.flash = *lcd.PC437, steady
	f.Face.Load(&f.charset)
	f.Indicators[brightness.Name] = brightness.Values[len(brightness.Values)-1]
	f.Scrolls, f.Screen.Cursor.Style = false, lcd.CursorNone
	if f.table == logic {
		f.Scrolls, f.Screen.Cursor.Style = true, lcd.CursorBlock
	}
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int {
	t, n := f.host.Next(p)
	switch {
	case t == nil:
	case f.table == aedex:
		f.executeAedex(t)
	case f.table == dsp800:
		f.executePacket(t)
	default:
		f.host.Execute(t)
	}
	return n
}

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot {
	s := f.Display.Snapshot()
	switch f.flash {
	case steady:
	case dark:
		s.Darken()
	default:
		s.SetBlinking(string(device.Display), f.flash*flashMillis)
	}
	return s
}

// write shows text. Text in a row ends its scrolling message or clock, and blanks the row first.
func (f *firmware) write(text []byte) {
	for len(text) > 0 {
		at := f.Screen.Cursor
		if a := &f.animations[at.Row]; a.timer.Running() {
			a.stop()
			lcd.Erase(f.Screen.Row(at.Row))
		}
		n := min(len(text), cols-at.Col)
		f.Write(text[:n])
		text = text[n:]
	}
}

// lineOf returns the text of a command that ends with CR, up to limit characters.
func (f *firmware) lineOf(t *wire.Token, limit int) []byte {
	text := t.Args[:len(t.Args)-1]
	if len(text) > limit {
		f.Board.Warn(device.Overflow, "%s: %d characters, of which %d fit; the rest is cut", t.Name(), len(text), limit)
		return text[:limit]
	}
	return text
}

// fill puts text into a range of cells, and blanks the rest of it.
func (f *firmware) fill(into []lcd.Cell, text []byte) {
	lcd.Erase(into)
	for i, code := range text {
		into[i] = f.Face[code]
	}
}

// loadCharset selects the built-in characters. Those that the host has replaced stay.
func (f *firmware) loadCharset(set lcd.Charset) {
	f.charset = set
	for code, r := range set {
		if !f.Face[code].User {
			f.Face[code].Rune = r
		}
	}
}

func (f *firmware) defineGlyph(code byte, isLit func(x, y int) bool) {
	var dots lcd.Glyph
	for y := range glyphRows {
		for x := range lcd.GlyphWidth {
			dots[y] <<= 1
			if isLit(x, y) {
				dots[y] |= 1
			}
		}
	}
	f.Screen.Define(code, dots)
	f.UseGlyphs(code, 1)
}
