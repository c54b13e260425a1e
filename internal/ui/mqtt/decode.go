package mqtt

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// These limit what another station may publish about a panel.
const (
	maxRows, maxCols = 64, 256 // for a model whose size depends on a setting

	maxKeys        = 128
	maxLamps       = 64
	maxKeypadSide  = 16
	maxKeyName     = 16
	maxLegend      = 64
	maxAddress     = 256
	maxBlinkMillis = 600_000
	maxCautions    = 16
	maxSentence    = 500
)

var (
	cursorStyles     = []lcd.CursorStyle{lcd.CursorNone, lcd.CursorUnderline, lcd.CursorBlock, lcd.CursorBoth}
	keyRoles         = []device.KeyRole{"", device.Modifier, device.Switch}
	marks            = []string{"", ".", ",", ";"}
	validCautionKind = lazy.Regexp(`^[a-z][a-z0-9_-]{0,31}$`)
	deliveryStatuses = []panel.DeliveryStatus{panel.Sent, panel.Local, panel.Waiting, panel.Lost, panel.Unconfirmed}
)

// decodeSnapshot refuses a snapshot that its model could not have shown, since views trust it.
func decodeSnapshot(payload []byte) (m *device.Model, s device.Snapshot, err error) {
	if err := json.Unmarshal(payload, &s); err != nil {
		return nil, s, err
	}
	nameOf := func(m *device.Model) string { return m.Name }
	m, err = suggest.Find("model", sanitize(s.Model, maxLegend), catalog.Models(), nameOf)
	if err != nil {
		return nil, s, err
	}
	s.Model = m.Name
	rows, cols := s.Size()
	onScreen := func(row, col int) bool { return row >= 0 && row < rows && col >= 0 && col < cols }
	badRow := func(row string) bool { return utf8.RuneCountInString(row) != cols }
	ragged := slices.ContainsFunc(s.ByCell().Rows, badRow)
	badCell := func(c device.Cell) bool {
		return !onScreen(c.Row, c.Col) || !slices.Contains(marks, c.Mark) || slices.Max(c.Dots[:]) > lcd.RowMask
	}
	switch {
	case m.Size == nil && (ragged || rows != m.Rows || cols != m.Cols):
		err = fmt.Errorf("the %s has %d rows of %d characters", m.Name, m.Rows, m.Cols)
	case ragged || rows > maxRows || cols > maxCols: // the other station's settings are not known here
		err = fmt.Errorf("a screen has up to %d rows of one length, which is up to %d characters", maxRows, maxCols)
	case strings.ContainsFunc(strings.Join(s.Rows, ""), isControl):
		err = errors.New("a row holds a control character")
	case !onScreen(s.Cursor.Row, s.Cursor.Col) || !slices.Contains(cursorStyles, s.Cursor.Style):
		err = errors.New("the cursor is off the screen, or of no known style")
	case len(s.Cells) > rows*cols || slices.ContainsFunc(s.Cells, badCell):
		err = errors.New("the cells do not fit the screen")
	default:
		err = keepKnownIndicators(m, &s)
	}
	return m, s, err
}

// keepKnownIndicators checks the indicators, and drops any that only a later release knows.
func keepKnownIndicators(m *device.Model, s *device.Snapshot) error {
	values, periods := s.Indicators, s.BlinkMillis
	s.Indicators, s.BlinkMillis = map[string]string{}, nil
	for _, i := range m.Indicators {
		value, given := values[i.Name]
		period := periods[i.Name]
		switch {
		case !given:
		case !slices.Contains(i.Values, value) || period < 0 || period > maxBlinkMillis:
			return fmt.Errorf("indicator %s cannot be %.20q with a period of %d ms", i.Name, value, period)
		case value == device.Blink && period > 0:
			s.SetBlinking(i.Name, period)
		default:
			s.Indicators[i.Name] = value
		}
	}
	return nil
}

func decodeKeypad(payload []byte) (keypadMessage, error) {
	var k keypadMessage
	if err := json.Unmarshal(payload, &k); err != nil {
		return keypadMessage{}, err
	}
	if len(k.Keys) > maxKeys {
		return keypadMessage{}, fmt.Errorf("a keypad has up to %d keys", maxKeys)
	}
	var held []string
	styles := map[string]view.Style{}
	for i, key := range k.Keys {
		named := key.Name != "" && key.Name == sanitize(key.Name, maxKeyName) &&
			key.Alias == sanitize(key.Alias, maxKeyName)
		placed := min(key.Row, key.Col) >= 0 && max(key.Row, key.Col) < maxKeypadSide
		if !named || !placed || !slices.Contains(keyRoles, key.Role) {
			return keypadMessage{}, fmt.Errorf("key %.20q has no valid name, place or role", key.Name)
		}
		k.Keys[i].Legend, k.Keys[i].Shifted = sanitize(key.Legend, maxLegend), sanitize(key.Shifted, maxLegend)
		if slices.Contains(k.Held, key.Name) {
			held = append(held, key.Name)
		}
		if style, ok := k.Styles[key.Name]; ok {
			if !slices.Contains(view.Colors, style.Color) {
				style.Color = "" // a later release may know more colours
			}
			styles[key.Name] = style
		}
	}
	k.Held, k.Styles = held, styles
	return k, nil
}

func decodeStatus(payload []byte) (view.Status, error) {
	var s view.Status
	if err := json.Unmarshal(payload, &s); err != nil {
		return view.Status{}, err
	}
	s.Line, s.Aux, s.Port = sanitize(s.Line, maxAddress), sanitize(s.Aux, maxAddress), sanitize(s.Port, maxLegend)
	s.Received, s.Sent = max(s.Received, 0), max(s.Sent, 0)
	s.Warnings, s.Reconnects = max(s.Warnings, 0), max(s.Reconnects, 0)
	s.LostKeys, s.LostKeyReason = max(s.LostKeys, 0), sanitize(s.LostKeyReason, maxSentence)
	if len(s.Lamps) > maxLamps {
		return view.Status{}, fmt.Errorf("a status labels up to %d lamps", maxLamps)
	}
	for name, label := range s.Lamps {
		if name != sanitize(name, maxLegend) {
			return view.Status{}, fmt.Errorf("%.40q is no name of a lamp", name)
		}
		s.Lamps[name] = sanitize(label, maxLegend)
	}
	if s.Cautions == nil && !s.Connected { // an older release has no cautions
		s.Cautions = []panel.Caution{{Kind: panel.NoHost, Text: "No host is connected. The screen may be out of date."}}
	}
	if len(s.Cautions) > maxCautions {
		return view.Status{}, fmt.Errorf("a status has up to %d cautions", maxCautions)
	}
	// A kind that only a later release knows is kept, since the operator should still see its text.
	for i, c := range s.Cautions {
		if !validCautionKind().MatchString(string(c.Kind)) {
			return view.Status{}, fmt.Errorf("%.40q is no kind of caution", c.Kind)
		}
		s.Cautions[i].Text = sanitize(cmp.Or(c.Text, string(c.Kind)), maxSentence)
	}
	return s, nil
}

func decodeOutcome(payload []byte) (m outcomeMessage, err error) {
	if err := json.Unmarshal(payload, &m); err != nil {
		return m, err
	}
	if !slices.Contains(deliveryStatuses, m.Delivery) {
		return m, fmt.Errorf("%.40q is no outcome of a key", m.Delivery)
	}
	m.Reason = sanitize(m.Reason, maxSentence)
	return m, nil
}

// isControl reports whether r is a control character, a line break or a change of text direction.
func isControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// sanitize truncates text to length characters and replaces control characters.
func sanitize(text string, length int) string {
	return strings.Map(func(r rune) rune {
		if isControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, fmt.Sprintf("%.*s", length, text))
}
