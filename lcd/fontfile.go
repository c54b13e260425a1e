package lcd

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode/utf8"
)

// readFont reads the files that match pattern. The top of font/ascii.txt
// describes their format.
func readFont(files fs.FS, pattern string) (map[rune]Glyph, error) {
	names, err := fs.Glob(files, pattern)
	if err != nil {
		return nil, err
	}
	reader := fontReader{glyphs: map[rune]Glyph{}}
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		if line, err := reader.readFile(string(text)); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
	return reader.glyphs, nil
}

// fontReader reads font files. A file consists of strips. A strip is a heading that names some
// characters, and then their glyphs side by side.
type fontReader struct {
	glyphs  map[rune]Glyph
	columns [][]rune // the characters that share each glyph of the current strip
	rows    int      // how many rows of that strip have been read
}

// readFile reads one file. With an error it returns the number of the faulty line.
func (f *fontReader) readFile(text string) (int, error) {
	number := 0
	for line := range strings.Lines(strings.TrimPrefix(text, "\uFEFF")) {
		number++
		if err := f.readLine(strings.Fields(line)); err != nil {
			return number, err
		}
	}
	return number, f.endStrip()
}

func (f *fontReader) readLine(fields []string) error {
	switch {
	case len(fields) == 0:
		return f.endStrip()
	case strings.HasPrefix(fields[0], "//"):
		return nil
	case f.columns == nil:
		return f.readHeading(fields)
	default:
		return f.readRow(fields)
	}
}

func (f *fontReader) readHeading(fields []string) error {
	for _, field := range fields {
		runes, err := runesNamed(field)
		if err != nil {
			return err
		}
		for _, r := range runes {
			if _, drawn := f.glyphs[r]; drawn {
				return fmt.Errorf("%#U is drawn twice", r)
			}
			f.glyphs[r] = Glyph{}
		}
		f.columns = append(f.columns, runes)
	}
	return nil
}

// runesNamed returns the characters in one field of a heading, which is either the characters
// themselves or one code point such as U+00A0.
func runesNamed(field string) ([]rune, error) {
	if !utf8.ValidString(field) {
		return nil, errors.New("the heading is not UTF-8")
	}
	digits, numbered := strings.CutPrefix(field, "U+")
	if !numbered {
		return []rune(field), nil
	}
	n, err := strconv.ParseInt(digits, 16, 32)
	if err != nil || !utf8.ValidRune(rune(n)) {
		return nil, fmt.Errorf("%q is not a code point", field)
	}
	return []rune{rune(n)}, nil
}

func (f *fontReader) readRow(fields []string) error {
	if f.rows == GlyphHeight {
		return fmt.Errorf("more than %d rows: a blank line must end the strip", GlyphHeight)
	}
	if len(fields) != len(f.columns) {
		return fmt.Errorf("the heading names %d glyphs, but this row has %d", len(f.columns), len(fields))
	}
	for i, field := range fields {
		dots, err := strconv.ParseUint(dotsToBits.Replace(field), 2, GlyphWidth)
		if err != nil || len(field) != GlyphWidth || strings.Trim(field, "#.") != "" {
			return fmt.Errorf("%q is not %d dots, each # or a full stop", field, GlyphWidth)
		}
		for _, r := range f.columns[i] {
			g := f.glyphs[r]
			g[f.rows] = byte(dots)
			f.glyphs[r] = g
		}
	}
	f.rows++
	return nil
}

var dotsToBits = strings.NewReplacer("#", "1", ".", "0")

func (f *fontReader) endStrip() error {
	if f.columns != nil && f.rows != GlyphHeight {
		return fmt.Errorf("the strip ends after %d of its %d rows", f.rows, GlyphHeight)
	}
	f.columns, f.rows = nil, 0
	return nil
}
