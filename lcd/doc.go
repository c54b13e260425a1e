// Package lcd is a character display: its cells and cursor, the character sets
// that give codes their meaning, and a 5×8 font.
package lcd
