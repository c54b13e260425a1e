package host

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// kubeGlyphCodes lend their places to the user glyphs, while those are switched on.
const kubeGlyphCodes = "`^~|"

// kubeSets returns what each code shows under each international set, in the
// spelling of [lcd.Fold].
func kubeSets(page *lcd.Charset) (sets []lcd.Charset) {
	for i := range kubecmd.InternationalSets {
		set := kubecmd.InternationalSets[i].Over(page)
		sets = append(sets, lcd.Charset([]rune(lcd.Fold(string(set[:])))))
	}
	return sets
}

// kube is the family of the KUBE DL.
type kube struct {
	d      *driver
	table  *wire.Table
	sets   []lcd.Charset
	set    int
	glyphs bool // are switched on
}

func newKUBE(d *driver) Panel {
	k := &kube{d: d, table: kubecmd.EscPos, sets: kubeSets(kubecmd.NamedPages[string(d.config.Get("codepage"))])}
	if string(d.config.Get("emulation")) == kubecmd.CD5220.Name {
		k.table = kubecmd.CD5220
	}
	d.family, d.features.Glyphs = k, kubecmd.MaxGlyphs
	return &KUBE{d, k}
}

func (k *kube) either(escPos, cd5220 *wire.Command) *wire.Command {
	if k.table == kubecmd.CD5220 {
		return cd5220
	}
	return escPos
}

func (k *kube) setUp(b *batch) {
	b.command(kubecmd.SelectDevice, int(kubecmd.Display))
	b.command(k.either(kubecmd.Overwrite, kubecmd.OverwriteCD))
	k.selectSet(b, 0)
	k.useGlyphs(b, false)
}

func (k *kube) selectSet(b *batch, set int) {
	k.set = set
	b.command(k.either(kubecmd.International, kubecmd.InternationalCD), set)
}

func (k *kube) useGlyphs(b *batch, on bool) {
	k.glyphs = on
	b.command(kubecmd.UseGlyphs, bit(on))
}

func (k *kube) clear(b *batch) { b.command(kubecmd.Clear) }

func (k *kube) moveTo(b *batch, row, col int) {
	b.command(k.either(kubecmd.MoveTo, kubecmd.MoveToCD), col+1, row+1)
}

// find returns the set that shows r, the present one if that does.
func (k *kube) find(r rune) (set int, code byte, ok bool) {
	r, _ = utf8.DecodeRuneInString(lcd.Fold(string(r)))
	for i := range k.sets {
		set = (k.set + i) % len(k.sets)
		if n := slices.Index(k.sets[set][' ':], r); n >= 0 && k.d.carries(k.table, byte(' '+n)) {
			return set, byte(' ' + n), true
		}
	}
	return 0, 0, false
}

func (k *kube) has(r rune) bool {
	_, _, ok := k.find(r)
	return ok
}

func (k *kube) put(b *batch, c cell) {
	slot, isGlyph := c.glyphSlot()
	set, code := k.set, byte(0)
	if isGlyph {
		code = kubeGlyphCodes[slot]
	} else {
		set, code, _ = k.find(rune(c))
	}
	if set != k.set {
		k.selectSet(b, set)
	}
	if isGlyph != k.glyphs && slices.Contains([]byte(kubeGlyphCodes), code) {
		k.useGlyphs(b, isGlyph)
	}
	b.character(k.table, code)
}

func (*kube) setCursorStyle(*batch, lcd.CursorStyle) {}

// defineGlyph sends the width, and then the columns, which have no eighth row.
func (k *kube) defineGlyph(b *batch, slot int, g lcd.Glyph) {
	const bytesPerColumn = 1
	pattern, fromBit0 := []byte{lcd.GlyphWidth}, k.d.config.Get("glyph-top") == "bit0"
	for x := range lcd.GlyphWidth {
		var column int
		for y := range kubecmd.GlyphRows {
			place := kubecmd.GlyphRows - 1 - y
			if fromBit0 {
				place = y
			}
			column |= bit(g.Dot(x, y)) << place
		}
		pattern = append(pattern, byte(column))
	}
	code := int(kubeGlyphCodes[slot])
	b.commandWith(kubecmd.DefineGlyphs, pattern, bytesPerColumn, code, code)
}

func (k *kube) pieceLimit() int { return k.d.model.Buffer.Size / 8 }

func (k *kube) deliver(ctx context.Context, p piece) error { return k.d.transmit(ctx, frame{piece: p}) }

// hear drops what a printer behind the display sends.
func (*kube) hear(byte, time.Time) {}
