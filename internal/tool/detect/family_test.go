package detect

import (
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/qterm"
	"github.com/faceplate-hmi/faceplate/device/qtp"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// blank is firmware that shows nothing.
type blank struct{}

func (blank) Receive(p []byte) int      { return len(p) }
func (blank) Snapshot() device.Snapshot { return device.Snapshot{} }

func modelOf(table *wire.Table) *device.Model {
	return &device.Model{
		Name: table.Name, Family: table.Name, Tables: []*wire.Table{table},
		Boot: func(*device.Board) device.Firmware { return blank{} },
	}
}

// The made-up models stay out of the catalogue, where they would change TestAccuracy.
func TestANewFamilyIsDetectedFromItsTable(t *testing.T) {
	move := &wire.Command{
		Name: "move", Section: "1", Prefix: wire.CSI, Final: "H",
		Numbers: []wire.Number{{Name: "row", Default: 1}, {Name: "col", Default: 1}},
	}
	erase := &wire.Command{Name: "erase", Section: "1", Prefix: wire.CSI + "2J"}
	terminal := wire.NewTable(wire.Table{
		Name: "terminal", Commands: []*wire.Command{move, erase}, Text: wire.Range(' ', '~'),
	})

	ping := &wire.Command{Name: "ping", Section: "1", Type: "\x00"}
	frame := &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25}
	packets := wire.NewTable(wire.Table{Name: "packets", Commands: []*wire.Command{ping}, Frame: frame})
	packet, err := ping.Append(nil, nil)
	if err != nil {
		t.Fatal(err)
	}

	// The catalogue may have families of its own with control sequences or packets.
	models := slices.Concat(qterm.Models(), qtp.Models())
	for _, table := range []*wire.Table{terminal, packets} {
		models = append(models, modelOf(table))
	}
	all := protocolsOf(models)
	for data, want := range map[string]string{
		"\x1b[2JOil\x1b[2;1HAir\x1b[1;15H61 C":           "terminal",
		"\x1b[2;1HAir\x1b[1;15H61 C":                     "terminal",
		"\x1b[1mOil\x1b[0m\x1b[31mlow\x1b[0m\x1b[2;1H":   "cannot tell: a foreign protocol, ANSI/VT100",
		"\x00\x05ab" + strings.Repeat(string(packet), 6): "packets",
		"\x1bEReady\x1bIA@Oil":                           "qterm2",
	} {
		for _, size := range []int{1, len(data)} {
			d := newDetector(all)
			for piece := range slices.Chunk([]byte(data), size) {
				d.Add(wire.Chunk{Data: piece})
			}
			result := d.Result()
			if result.Headline() != want {
				t.Errorf("%q in pieces of %d: want %s, got\n%s", data, size, want, &result)
			}
		}
	}
}

func TestAFamilyThatYieldsIsNamedOnlyIfItFitsBetter(t *testing.T) {
	place := []wire.Param{{Name: "row", Valid: wire.Range(' ', '#')}, {Name: "col", Valid: wire.Range(' ', '3')}}
	table := wire.NewTable(wire.Table{Name: "terminal", Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		{Name: "move", Section: "1", Prefix: "\x1bY", Params: place},
		{Name: "home", Section: "1", Prefix: "\x1bH"},
	}})
	terminal := modelOf(table)
	terminal.Detect = hook.Detect{Yields: true}
	all := protocolsOf(append(qtp.Models(), terminal))
	for data, want := range map[string][2]string{
		"\x1bY  Oil\x1bY# Air":       {"qtp-c4", "fit the family terminal as well"},
		"\x1bHOil\x1bY# Air\x1bHOil": {"terminal", ""},
	} {
		d := newDetector(all)
		d.Add(wire.Chunk{Data: []byte(data)})
		result := d.Result()
		if result.Headline() != want[0] || !strings.Contains(result.String(), want[1]) {
			t.Errorf("%q: want %q, got\n%s", data, want, &result)
		}
	}
}
