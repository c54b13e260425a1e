package host

import (
	"slices"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// kubeSets returns the code page under each international set, with its characters normalised by [lcd.Fold].
func kubeSets(page *lcd.Charset) (sets []lcd.Charset) {
	for i := range kubecmd.InternationalSets {
		set := kubecmd.InternationalSets[i].Over(page)
		sets = append(sets, lcd.Charset([]rune(lcd.Fold(string(set[:])))))
	}
	return sets
}

// kube is the protocol of the KUBE DL. It switches between character sets as the text needs.
type kube struct {
	generic
	sets   []lcd.Charset
	set    int
	glyphs bool // user glyphs are enabled, and replace the characters with the same codes
}

func newKUBE(d *driver) Panel {
	k := &kube{generic: generic{d}, sets: kubeSets(d.drive.Charset)}
	d.protocol = k
	return &KUBE{d, k}
}

func (k *kube) forEmulation(escPos, cd5220 *wire.Command) *wire.Command {
	if k.d.drive.Table == kubecmd.CD5220 {
		return cd5220
	}
	return escPos
}

func (k *kube) setUp(b *batch) {
	k.generic.setUp(b)
	k.set, k.glyphs = 0, false
}

func (k *kube) selectSet(b *batch, set int) {
	k.set = set
	b.command(k.forEmulation(kubecmd.International, kubecmd.InternationalCD), set)
}

func (k *kube) useGlyphs(b *batch, on bool) {
	k.glyphs = on
	b.command(kubecmd.UseGlyphs, bit(on))
}

// find returns a character set that has r, and the code. It prefers the current set.
func (k *kube) find(r rune) (set int, code byte, ok bool) {
	r, _ = utf8.DecodeRuneInString(lcd.Fold(string(r)))
	for i := range k.sets {
		set = (k.set + i) % len(k.sets)
		if n := slices.Index(k.sets[set][' ':], r); n >= 0 && k.d.isSendable(byte(' '+n)) {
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
		code = k.d.drive.Glyphs[slot]
	} else {
		set, code, _ = k.find(rune(c))
	}
	if set != k.set {
		k.selectSet(b, set)
	}
	if isGlyph != k.glyphs && slices.Contains(k.d.drive.Glyphs, code) {
		k.useGlyphs(b, isGlyph)
	}
	b.character(k.d.drive.Table, code)
}
