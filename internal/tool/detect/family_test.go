package detect

import (
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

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

	models := catalog.Models()
	for _, table := range []*wire.Table{terminal, packets} {
		models = append(models, &device.Model{Name: table.Name, Family: table.Name, Tables: []*wire.Table{table}})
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
