package device

import (
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// UserGlyphRune is the placeholder in a snapshot's rows for a user-defined glyph that matches
// no known character.
const UserGlyphRune = '▒'

// Snapshot is all that a panel shows at one moment.
type Snapshot struct {
	Model string `json:"model"`
	// Rows is the text on the display, at full width, with one rune for each cell; but see Points.
	Rows       []string          `json:"rows"`
	Cursor     lcd.Cursor        `json:"cursor"`
	Indicators map[string]string `json:"indicators"`
	// BlinkMillis is the period of each indicator that blinks.
	BlinkMillis map[string]int `json:"blink_ms,omitempty"`
	// Cells has the details of the cells that a rune does not fully describe.
	Cells []Cell `json:"cells,omitempty"`
	// Beeps counts how often the buzzer has started, so that a viewer misses none.
	Beeps int  `json:"beeps,omitempty"`
	Off   bool `json:"off,omitempty"` // the panel has no power
	// Points says that Rows also has decimal points, which belong to the cell on their left.
	// A row then reads as a number. [Snapshot.ByCell] takes them out.
	Points bool `json:"points,omitempty"`
}

// Cell is a user-defined glyph, or a character that is in reverse video, blinks or has a mark.
type Cell struct {
	Row     int       `json:"row"`
	Col     int       `json:"col"`
	Dots    lcd.Glyph `json:"dots"` // before reversal
	User    bool      `json:"user,omitempty"`
	Reverse bool      `json:"reverse,omitempty"`
	Mark    string    `json:"mark,omitempty"`
	Blink   bool      `json:"blink,omitempty"`
}

// SnapshotOf returns a snapshot of screen, with the display indicator on.
func SnapshotOf(screen *lcd.Screen) Snapshot {
	s := Snapshot{
		Rows:       make([]string, screen.Rows),
		Cursor:     screen.Cursor,
		Indicators: map[string]string{string(Display): On},
	}
	for row := range s.Rows {
		var text strings.Builder
		for col, cell := range screen.Row(row) {
			text.WriteRune(s.read(screen, row, col, cell.WithoutStaleMark()))
		}
		s.Rows[row] = text.String()
	}
	return s
}

// read returns the cell's rune, and adds the cell to s.Cells if it has further details.
func (s *Snapshot) read(screen *lcd.Screen, row, col int, cell lcd.Cell) rune {
	if !cell.User && !cell.Reverse && cell.Mark == 0 {
		return cell.Rune
	}
	shown, detail := cell.Rune, Cell{Row: row, Col: col, User: cell.User, Reverse: cell.Reverse, Blink: cell.Blinks()}
	if mark := cell.WithBlink(false).Mark; mark != 0 {
		detail.Mark = string(rune(mark))
	}
	if cell.User {
		detail.Dots = screen.UserGlyph(cell.Code)
		var known bool
		shown, known = lcd.RuneOf(detail.Dots)
		if !known {
			shown = UserGlyphRune
		}
	} else {
		detail.Dots, _ = lcd.GlyphOf(shown)
	}
	s.Cells = append(s.Cells, detail)
	return shown
}

// Size returns the number of rows and columns.
func (s Snapshot) Size() (rows, cols int) {
	if len(s.Rows) == 0 {
		return 0, 0
	}
	return len(s.Rows), utf8.RuneCountInString(s.ByCell().Rows[0])
}

// Darken blanks the snapshot and sets its display indicator to off.
func (s *Snapshot) Darken() {
	for i, row := range s.ByCell().Rows {
		s.Rows[i] = strings.Repeat(" ", len([]rune(row)))
	}
	s.Cells, s.Cursor.Style = nil, lcd.CursorNone
	s.Indicators[string(Display)] = Off
}

// SetBlinking makes an indicator blink, on and off once in periodMillis.
func (s *Snapshot) SetBlinking(indicator string, periodMillis int) {
	if s.BlinkMillis == nil {
		s.BlinkMillis = map[string]int{}
	}
	s.Indicators[indicator], s.BlinkMillis[indicator] = Blink, periodMillis
}

// String draws the rows in a frame.
func (s Snapshot) String() string {
	if len(s.Rows) == 0 {
		return ""
	}
	edge := strings.Repeat("─", len([]rune(s.Rows[0])))
	return "┌" + edge + "┐\n│" + strings.Join(s.Rows, "│\n│") + "│\n└" + edge + "┘"
}
