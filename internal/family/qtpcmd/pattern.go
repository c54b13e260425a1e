package qtpcmd

import "github.com/faceplate-hmi/faceplate/lcd"

// Pattern returns the values of [DefineCharacter] or [StoreCharacter] for user character n.
func Pattern(n int, dots lcd.Glyph) []int {
	values := []int{n}
	for _, row := range dots {
		values = append(values, int(row&lcd.RowMask))
	}
	return values
}
