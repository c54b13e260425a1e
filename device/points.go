package device

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// DecimalPoint is the character that takes no cell on a [SevenSegment] display.
const DecimalPoint = '.'

// WithPointsInRows returns s with each decimal point moved from its [Cell.Mark] into the row, so that
// the row reads as a number. It is for a display whose cells have no other details.
func (s Snapshot) WithPointsInRows() Snapshot {
	s.Rows = slices.Clone(s.Rows)
	for _, c := range slices.Backward(s.Cells) {
		if c.Mark == string(DecimalPoint) {
			s.Rows[c.Row] = string(slices.Insert([]rune(s.Rows[c.Row]), c.Col+1, DecimalPoint))
		}
	}
	s.Cells, s.Points = nil, true
	return s
}

// ByCell returns s with one rune in its rows for each cell. It undoes [Snapshot.WithPointsInRows], and
// leaves any other snapshot as it is.
func (s Snapshot) ByCell() Snapshot {
	if !s.Points {
		return s
	}
	s.Rows, s.Cells, s.Points = slices.Clone(s.Rows), nil, false
	for row, text := range s.Rows {
		var cells []rune
		previous := DecimalPoint
		for _, r := range text {
			if r == DecimalPoint && previous != DecimalPoint {
				dots, _ := lcd.GlyphOf(previous)
				s.Cells = append(s.Cells, Cell{Row: row, Col: len(cells) - 1, Dots: dots, Mark: string(r)})
			} else {
				cells = append(cells, r)
			}
			previous = r
		}
		s.Rows[row] = string(cells)
	}
	return s
}
