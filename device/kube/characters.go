package kube

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// glyphSet records which codes have a user character. The dots are kept in the screen, so a
// deleted character remains visible where it was written (3.1.1, ESC ?).
type glyphSet struct {
	defined [len(lcd.Face{})]bool
	count   int
}

const highGlyphs = "user characters above 7Eh"

// loadFace rebuilds the table of the cell that each code writes. It must follow each change of
// the character set, the code page, reverse video or the user characters.
func (f *firmware) loadFace() {
	set := f.national.Over(f.page)
	f.face.Load(&set)
	if !f.reverse && !f.userGlyphs {
		return
	}
	for code := range f.face {
		f.face[code].Reverse = f.reverse
		f.face[code].User = f.userGlyphs && f.glyphs.defined[code]
	}
}

func (f *firmware) selectNational(t *wire.Token) {
	set := kubecmd.InternationalSetOf(t.Args[0])
	if t.Args[0] == set.Letter && !f.tolerates("letters for the international sets") {
		return
	}
	f.national = set
	f.loadFace()
}

func selectPage(pages map[byte]*lcd.Charset) action {
	return func(f *firmware, t *wire.Token) {
		f.page = pages[t.Args[0]]
		f.loadFace()
	}
}

func (f *firmware) setReverse(t *wire.Token) {
	f.reverse = kubecmd.IsOn(t.Args[0])
	f.loadFace()
}

func (f *firmware) useGlyphs(t *wire.Token) {
	if kubecmd.IsDigit(t.Args[0]) && !f.tolerates("an ASCII digit as the switch of ESC %") {
		return
	}
	f.userGlyphs = kubecmd.IsOn(t.Args[0])
	f.loadFace()
}

func (f *firmware) defineGlyphs(t *wire.Token) {
	first, last := t.Int(1), t.Int(2)
	if !f.checkPatterns(t) || last > kubecmd.LastGlyph && !f.tolerates(highGlyphs) {
		return
	}
	rest := t.Payload()
	for code := first; code <= last; code++ {
		var columns []byte
		columns, rest = kubecmd.NextPattern(rest)
		if !f.glyphs.defined[code] {
			if f.glyphs.count >= kubecmd.MaxGlyphs && !f.tolerates("room for more than four user characters") {
				continue
			}
			f.glyphs.defined[code] = true
			f.glyphs.count++
		}
		f.screen.Define(byte(code), f.glyphOf(columns))
	}
	f.loadFace()
}

// checkPatterns checks the limits of ESC & that the command table cannot express, and warns if
// one is exceeded.
func (f *firmware) checkPatterns(t *wire.Token) bool {
	if first, last := t.Int(1), t.Int(2); first > last {
		f.board.Warn(device.OutOfRange, "%s: the first code, %02Xh, is above the last, %02Xh; ignored",
			t.Name(), first, last)
		return false
	}
	for rest := t.Payload(); len(rest) > 0; {
		var columns []byte
		columns, rest = kubecmd.NextPattern(rest)
		if len(columns) > lcd.GlyphWidth {
			f.board.Warn(device.OutOfRange, "%s: a width of %d dots is above %d; ignored",
				t.Name(), len(columns), lcd.GlyphWidth)
			return false
		}
	}
	return true
}

func (f *firmware) glyphOf(columns []byte) (g lcd.Glyph) {
	top := f.board.Setting(settingGlyphTop)
	for y := range kubecmd.GlyphRows {
		for x, column := range columns {
			g[y] |= (column >> bitOfRow(y, top) & 1) << (lcd.GlyphWidth - 1 - x)
		}
	}
	return g
}

// bitOfRow returns the bit of a glyph's column that holds the dot in row y.
func bitOfRow(y int, top device.Value) int {
	if top == topIsBit0 {
		return y
	}
	return kubecmd.GlyphRows - 1 - y
}

func (f *firmware) deleteGlyph(t *wire.Token) {
	code := t.Args[0]
	if code > kubecmd.LastGlyph && !f.tolerates(highGlyphs) || !f.glyphs.defined[code] {
		return
	}
	f.glyphs.defined[code] = false
	f.glyphs.count--
	f.loadFace()
}
