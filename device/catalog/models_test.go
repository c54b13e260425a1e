package catalog_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func eachModel(t *testing.T, test func(*testing.T, *device.Model)) {
	t.Helper()
	for _, m := range catalog.Models() {
		t.Run(m.Name, func(t *testing.T) { test(t, m) })
	}
}

// variants returns the defaults, and then each other value of each choice.
func variants(m *device.Model) [][]string {
	all := [][]string{nil}
	for _, s := range m.Settings {
		for _, value := range s.Values {
			if value != s.Default {
				all = append(all, []string{s.Name + "=" + value})
			}
		}
	}
	return all
}

func configure(t testing.TB, m *device.Model, settings ...string) device.Config {
	t.Helper()
	c, err := m.Configure("", settings...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// names refuses one that is empty or, in any letter case, taken.
type names map[string]bool

func (n names) claim(t *testing.T, what, name string) {
	t.Helper()
	key := what + " " + strings.ToLower(name)
	if name == "" || n[key] {
		t.Errorf("%s %q is empty or not unique", what, name)
	}
	n[key] = true
}

func TestFind(t *testing.T) {
	taken := names{}
	for _, m := range catalog.Models() {
		taken.claim(t, "model", m.Name)
		if c, err := catalog.Configure(strings.ToUpper(m.Name), ""); err != nil || c.Model().Name != m.Name {
			t.Errorf("%s is not found in capitals: %v", m.Name, err)
		}
		if _, err := catalog.Configure("nonesuch", ""); err == nil || !strings.Contains(err.Error(), m.Name) {
			t.Errorf("the error for a wrong model does not list %s: %v", m.Name, err)
		}
	}
}

func TestDescription(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		if m.Family == "" || m.Title == "" || m.Glass == "" || m.Buffer.Size < 1 || len(m.Tables) == 0 {
			t.Error("it lacks a family, a title, a display type, a buffer or a table")
		}
		taken := names{}
		for _, s := range m.Settings {
			taken.claim(t, "setting", s.Name)
			if s.Doc == "" || s.Takes() == "" {
				t.Errorf("setting %s does not say what it does or takes", s.Name)
			}
			if s.Load == nil && s.Default != "" &&
				string(configure(t, m, s.Name+"="+s.Default).Get(s.Name)) != s.Default {
				t.Errorf("setting %s spells its default %q another way", s.Name, s.Default)
			}
		}
		for _, i := range m.Indicators {
			taken.claim(t, "indicator", i.Name)
			if i.Doc == "" || i.Kind == "" || len(i.Values) == 0 {
				t.Errorf("indicator %s lacks a doc, a kind or values", i.Name)
			}
		}
	})
}

func TestKeysAndPort(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		for _, settings := range variants(m) {
			d, taken := start(t, configure(t, m, settings...), device.Wiring{}), names{}
			if p := d.Port(); p.Baud <= 0 || p.Format == (wire.Format{}) {
				t.Errorf("with %v the port is %v", settings, p)
			}
			for _, k := range d.Keys() {
				taken.claim(t, "key", k.Name)
				if k.Alias != "" && !strings.EqualFold(k.Alias, k.Name) {
					taken.claim(t, "key", k.Alias)
				}
				if k.Role != device.Switch {
					taken.claim(t, "place", fmt.Sprint(k.Row, k.Col))
				}
			}
		}
	})
}

// Without this, the properties could pass over a command unnoticed.
func TestEveryCommandCanBeSampled(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		for _, table := range m.Tables {
			source := sample.New(table, seeded(0))
			for _, c := range table.Commands {
				data, ok := source.Command(c)
				if !ok {
					t.Errorf("%s: no sample of %q", table.Name, c.Name)
					continue
				}
				token, n := wire.NewParser(table).Next(data)
				if token == nil || token.Kind != wire.Known || token.Command != c || n != len(data) {
					t.Errorf("%s: %s is not read as %q", table.Name, wire.Notation(data), c.Name)
				}
			}
		}
	})
}

// checkSnapshot refuses a snapshot that does not fit its model's description.
func checkSnapshot(c device.Config, s device.Snapshot) error {
	m := c.Model()
	rows, cols := c.Size()
	onScreen := func(row, col int) bool { return row >= 0 && row < rows && col >= 0 && col < cols }
	styles := []lcd.CursorStyle{lcd.CursorNone, lcd.CursorUnderline, lcd.CursorBlock, lcd.CursorBoth}
	switch {
	case s.Model != m.Name || len(s.Rows) != rows:
		return fmt.Errorf("the snapshot is of a %q with %d rows", s.Model, len(s.Rows))
	case !onScreen(s.Cursor.Row, s.Cursor.Col) || !slices.Contains(styles, s.Cursor.Style):
		return fmt.Errorf("the cursor is %+v", s.Cursor)
	case len(s.Indicators) != len(m.Indicators):
		return fmt.Errorf("the indicators %v are not the %d declared",
			slices.Sorted(maps.Keys(s.Indicators)), len(m.Indicators))
	}
	for _, row := range s.ByCell().Rows {
		if utf8.RuneCountInString(row) != cols || strings.ContainsFunc(row, unicode.IsControl) {
			return fmt.Errorf("row %q is not %d printable characters", row, cols)
		}
	}
	for _, i := range m.Indicators {
		if value := s.Indicators[i.Name]; !slices.Contains(i.Values, value) {
			return fmt.Errorf("indicator %s is %q, not one of %v", i.Name, value, i.Values)
		}
	}
	return nil
}
