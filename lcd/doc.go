// Package lcd models a character display: its cells and cursor, the character sets that map codes
// to characters, and a 5×8 font. It knows no protocol. A family's firmware writes to a [Screen],
// and the views draw each cell with [GlyphOf].
package lcd
