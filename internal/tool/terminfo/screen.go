package terminfo

import "slices"

type place struct{ row, col int }

// screen is what a panel should show. Its methods are what terminfo(5) expects of each capability.
type screen struct {
	rows   [][]rune
	cursor place
}

// patterned returns a screen whose rows and columns all differ. The last cell is blank, since
// writing it could scroll.
func patterned(rows, cols int) *screen {
	const letters = 26
	s := &screen{rows: make([][]rune, rows)}
	for row := range s.rows {
		for col := range cols {
			s.rows[row] = append(s.rows[row], 'a'+rune((row+col)%letters))
		}
	}
	s.rows[rows-1][cols-1] = ' '
	return s
}

func (s *screen) text() (rows []string) {
	for _, row := range s.rows {
		rows = append(rows, string(row))
	}
	return rows
}

func (s *screen) holds(p place) bool {
	return p.row >= 0 && p.row < len(s.rows) && p.col >= 0 && p.col < len(s.rows[0])
}

func blank(cells []rune) { copy(cells, slices.Repeat([]rune{' '}, len(cells))) }

func (s *screen) home() { s.cursor = place{} }

func (s *screen) eraseToRowEnd() { blank(s.rows[s.cursor.row][s.cursor.col:]) }

func (s *screen) eraseToScreenEnd() {
	s.eraseToRowEnd()
	for _, row := range s.rows[s.cursor.row+1:] {
		blank(row)
	}
}

func (s *screen) clear() {
	s.home()
	s.eraseToScreenEnd()
}

func (s *screen) scrollUp() {
	blank(s.rows[0])
	s.rows = slices.Concat(s.rows[1:], s.rows[:1])
}

func (s *screen) scrollDown() {
	last := len(s.rows) - 1
	blank(s.rows[last])
	s.rows = slices.Concat(s.rows[last:], s.rows[:last])
}

// effects has the capabilities that work anywhere on the screen.
var effects = map[string]func(*screen){
	"cr":   func(s *screen) { s.cursor.col = 0 },
	"cub1": func(s *screen) { s.cursor.col-- },
	"cuf1": func(s *screen) { s.cursor.col++ },
	"cuu1": func(s *screen) { s.cursor.row-- },
	"cud1": func(s *screen) { s.cursor.row++ },
	"home": (*screen).home,
	"el":   (*screen).eraseToRowEnd,
	"ed":   (*screen).eraseToScreenEnd,
}
