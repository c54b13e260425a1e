package script

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const noBytes = "none"

func mismatch(expected, actual any) error {
	return fmt.Errorf("expected: %v\nactual:   %v", expected, actual)
}

func compare[T comparable](expected, actual T) error {
	if expected != actual {
		return mismatch(expected, actual)
	}
	return nil
}

func (s *testCase) checkReply(l *line) step {
	check := s.sent.check(l)
	return func() error {
		s.device.PreviewOutput() // a reply counts once its first byte is on the line
		return check()
	}
}

func (s *testCase) checkAux(l *line) step {
	s.needAux(l)
	return s.aux.check(l)
}

// check returns a step that compares the output with the line's bytes, and then clears it.
func (o *output) check(l *line) step {
	var expected []byte
	if !l.takeLast(noBytes) {
		expected = l.bytes()
	}
	return func() error {
		actual := o.data
		o.data = nil
		switch {
		case o.overflow:
			return fmt.Errorf("the panel has sent more than the limit of %d MB between two checks", maxOutput>>20)
		case !bytes.Equal(expected, actual):
			return differentBytes(expected, actual)
		}
		return nil
	}
}

func (s *testCase) checkRow(l *line) step {
	rows, _ := s.device.Snapshot().Size()
	row, text := l.count("row", rows-1), l.quoted()
	quote := func(text string) string { return fmt.Sprintf("%.200q", strings.TrimRight(text, " ")) }
	return func() error {
		actual := s.device.Snapshot().Rows[row]
		if lcd.Fold(quote(text)) != lcd.Fold(quote(actual)) {
			return mismatch(quote(text), quote(actual))
		}
		return nil
	}
}

func (s *testCase) position(l *line) (row, col int) {
	rows, cols := s.device.Snapshot().Size()
	return l.count("row", rows-1), l.count("column", cols-1)
}

func (s *testCase) checkCursor(l *line) step {
	row, col := s.position(l)
	style := ""
	if l.more() {
		style = l.choice("cursor style",
			string(lcd.CursorNone), string(lcd.CursorUnderline), string(lcd.CursorBlock), string(lcd.CursorBoth))
	}
	return func() error {
		actual := s.device.Snapshot().Cursor
		if style == "" {
			return compare(fmt.Sprint(row, col), fmt.Sprint(actual.Row, actual.Col))
		}
		return compare(fmt.Sprint(row, col, " ", style), fmt.Sprint(actual.Row, actual.Col, " ", actual.Style))
	}
}

func (s *testCase) checkGlyph(l *line) step {
	row, col := s.position(l)
	dots := l.bytes()
	if len(dots) != lcd.GlyphHeight {
		l.fail(fmt.Errorf("a glyph is %d bytes, one for each row of dots, not %d", lcd.GlyphHeight, len(dots)))
	}
	return func() error {
		return compare(fmt.Sprintf("% #x", dots), fmt.Sprintf("% #x", dotsAt(s.device.Snapshot(), row, col)))
	}
}

func dotsAt(s device.Snapshot, row, col int) lcd.Glyph {
	s = s.ByCell()
	for _, cell := range s.Cells {
		if cell.Row == row && cell.Col == col {
			return cell.Dots
		}
	}
	dots, _ := lcd.GlyphOf([]rune(s.Rows[row])[col])
	return dots
}

func (s *testCase) checkIndicator(l *line) step {
	indicator, err := s.model().Indicator(l.word())
	l.fail(err)
	value := l.choice(indicator.Name+" value", indicator.Values...)
	return func() error { return compare(value, s.device.Snapshot().Indicators[indicator.Name]) }
}

func (s *testCase) checkWarning(l *line) step {
	text := l.quoted()
	if text == "" {
		l.fail(errors.New("the text is empty: to count warnings, use warnings N"))
	}
	return func() error {
		for _, w := range s.warnings {
			if strings.Contains(w.String(), text) {
				return nil
			}
		}
		s.log.Flush()
		if slices.ContainsFunc(s.hints, func(hint string) bool { return strings.Contains(hint, text) }) {
			return nil
		}
		actual := fmt.Sprintf("none among %d", len(s.warnings))
		if s.warningCount > maxWarnings {
			actual += ", the most that are kept between two warnings lines"
		}
		return mismatch(fmt.Sprintf("a warning that contains %.200q", text), actual)
	}
}

func (s *testCase) checkWarnings(l *line) step {
	count := l.count("count", math.MaxInt32)
	return func() error {
		if err := compare(count, s.warningCount); err != nil {
			return err
		}
		s.warnings, s.warningCount = nil, 0
		return nil
	}
}

func (s *testCase) checkRTS(l *line) step {
	level := l.choice("rts value", device.On, device.Off)
	return func() error { return compare(level, device.OnOff(s.device.RTS())) }
}

func (s *testCase) checkPort(l *line) step {
	baud := l.count("baud rate", math.MaxInt32)
	format, err := wire.ParseFormat(l.word())
	l.fail(err)
	return func() error {
		actual := s.device.Port()
		return compare(wire.Port{Baud: baud, Format: format}, wire.Port{Baud: actual.Baud, Format: actual.Format})
	}
}
