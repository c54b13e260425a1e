package demo

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// batch is bytes on their way to a panel. Its methods panic on what the protocol
// cannot say: that is a fault in this package, whatever the user does.
type batch []byte

func (b *batch) command(c *wire.Command, values ...int) { b.commandWith(c, nil, values...) }

func (b *batch) commandWith(c *wire.Command, payload []byte, values ...int) {
	var err error
	if *b, err = c.Append(*b, payload, values...); err != nil {
		panic(err)
	}
}

// text appends characters of the ROM, or those that the host has defined.
func (b *batch) text(text []rune, rom *lcd.Charset, defined map[rune]byte) {
	for _, r := range text {
		code, ok := defined[r]
		if !ok {
			code, ok = rom.Code(r)
		}
		if !ok {
			panic(fmt.Sprintf("the panel has no %q", r))
		}
		*b = append(*b, code)
	}
}

// dotsOf returns the font's shape of r, for a panel whose ROM lacks it.
func dotsOf(r rune) lcd.Glyph {
	g, ok := lcd.GlyphOf(r)
	if !ok {
		panic(fmt.Sprintf("the font has no %q", r))
	}
	return g
}
