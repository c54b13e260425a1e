package store

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	screenVersion = 1
	maxScreenSize = 1 << 20
	cellMarks     = ".,;"
)

var cursorStyles = []lcd.CursorStyle{lcd.CursorNone, lcd.CursorUnderline, lcd.CursorBlock, lcd.CursorBoth}

// screenFile is a screen that was kept at a clean stop.
type screenFile struct {
	header
	Rows   []screenRow        `json:"rows"`
	Cursor lcd.Cursor         `json:"cursor"`
	Glyphs map[byte]lcd.Glyph `json:"glyphs,omitempty"`
}

type screenRow struct {
	Text    string       `json:"text"`
	Codes   string       `json:"codes"` // in hex: the byte that the host sent for each cell
	Details []cellDetail `json:"details,omitempty"`
}

// cellDetail holds the attributes of a cell. Only cells that have one are listed.
type cellDetail struct {
	Col     int    `json:"col"`
	User    bool   `json:"user,omitempty"`
	Reverse bool   `json:"reverse,omitempty"`
	Mark    string `json:"mark,omitempty"`
	Blink   bool   `json:"blink,omitempty"`
}

// WriteScreen saves a screen. It writes no file for a blank one.
func WriteScreen(path string, m *device.Model, screen *lcd.Screen) error {
	if !slices.ContainsFunc(screen.Cells, func(c lcd.Cell) bool { return c != lcd.Blank }) {
		return nil
	}
	f := screenFile{
		header: header{screenVersion, m.Name}, Cursor: screen.Cursor, Glyphs: maps.Collect(screen.UserGlyphs()),
	}
	for row := range screen.Rows {
		f.Rows = append(f.Rows, encodeRow(screen.Row(row)))
	}
	data, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return err
	}
	if err := makeDir(filepath.Dir(path)); err != nil {
		return err
	}
	return replace(path, append(data, '\n'))
}

func encodeRow(cells []lcd.Cell) (row screenRow) {
	var text []rune
	var codes []byte
	for col, c := range cells {
		text, codes = append(text, cmp.Or(c.Rune, ' ')), append(codes, c.Code)
		detail := cellDetail{Col: col, User: c.User, Reverse: c.Reverse, Blink: c.Blinks()}
		if mark := c.WithBlink(false).Mark; mark != 0 {
			detail.Mark = string(rune(mark))
		}
		if detail != (cellDetail{Col: col}) {
			row.Details = append(row.Details, detail)
		}
	}
	row.Text, row.Codes = string(text), hex.EncodeToString(codes)
	return row
}

// ReadScreen returns the screen that was kept. If there is none, the error is [os.ErrNotExist].
func ReadScreen(path string, m *device.Model) (*lcd.Screen, error) {
	text, err := textfile.Read(path, maxScreenSize)
	if err != nil {
		return nil, err
	}
	screen, err := decodeScreen(text, m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return screen, nil
}

func decodeScreen(text string, m *device.Model) (*lcd.Screen, error) {
	var f screenFile
	err := json.Unmarshal([]byte(text), &f)
	switch {
	case f.Version > screenVersion:
		return nil, fmt.Errorf("written by a newer Faceplate, in format %d; this one reads up to %d",
			f.Version, screenVersion)
	case err != nil:
		return nil, fmt.Errorf("damaged screen file: %w", err)
	case f.Version < 1 || len(f.Rows) == 0:
		return nil, errors.New("not a screen file: it lacks a version or rows")
	case !strings.EqualFold(f.Model, m.Name):
		return nil, fmt.Errorf("holds the screen of a %.64q, not of a %q", f.Model, m.Name)
	}
	var cells []lcd.Cell
	cols := len(f.Rows[0].Codes) / 2
	for i, row := range f.Rows {
		decoded, err := row.decode(cols)
		if err != nil {
			return nil, fmt.Errorf("damaged screen file: row %d: %w", i, err)
		}
		cells = append(cells, decoded...)
	}
	at := f.Cursor
	onScreen := at.Row >= 0 && at.Row < len(f.Rows) && at.Col >= 0 && at.Col < cols
	if !onScreen || !slices.Contains(cursorStyles, at.Style) {
		return nil, errors.New("damaged screen file: the cursor is off the screen, or has an unknown style")
	}
	screen := &lcd.Screen{Rows: len(f.Rows), Cols: cols, Cursor: at, Cells: cells}
	for code, glyph := range f.Glyphs {
		screen.Define(code, glyph)
	}
	return screen, nil
}

func (r screenRow) decode(cols int) ([]lcd.Cell, error) {
	text := []rune(r.Text)
	codes, err := hex.DecodeString(r.Codes)
	if err != nil || len(codes) != cols || len(text) != cols || slices.ContainsFunc(text, unicode.IsControl) {
		return nil, fmt.Errorf("it needs %d characters that can be shown, and as many bytes in hex", cols)
	}
	cells := make([]lcd.Cell, cols)
	for col := range cells {
		cells[col] = lcd.Cell{Rune: text[col], Code: codes[col]}
	}
	for _, d := range r.Details {
		if d.Col < 0 || d.Col >= cols || len(d.Mark) > 1 || !strings.Contains(cellMarks, d.Mark) {
			return nil, fmt.Errorf("column %d is off the screen, or has an unknown mark", d.Col)
		}
		cell := &cells[d.Col]
		cell.User, cell.Reverse = d.User, d.Reverse
		if d.Mark != "" {
			cell.Mark = d.Mark[0]
		}
		*cell = cell.WithBlink(d.Blink)
	}
	return cells, nil
}

// RemoveScreen removes a kept screen, so that it cannot come back after a crash.
func RemoveScreen(path string) error {
	if err := os.Remove(path); err != nil {
		return err
	}
	return syncDir(filepath.Dir(path))
}
