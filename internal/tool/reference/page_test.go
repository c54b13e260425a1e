package reference_test

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/tool/reference"
	"github.com/faceplate-hmi/faceplate/wire"
)

const page = "Before\n<!-- generated: reference small large -->\nstale\n<!-- end generated -->\nAfter\n"

func family() []*device.Model {
	move := wire.Command{
		Name: "move", Prefix: "|", Time: time.Millisecond, Section: "4.1", Doc: "Moves <n>.",
		Params: []wire.Param{{Name: "n", Valid: wire.Range(0x40, 0x43), Bias: 0x40}},
	}
	undocumented := move
	undocumented.Section = ""
	one := &wire.Table{Name: "one", Commands: []*wire.Command{&move}}
	two := &wire.Table{Name: "two", Commands: []*wire.Command{
		&undocumented, {Name: "ring", Prefix: "\a", Doc: "Rings."},
	}}
	echo := device.Choice("echo", "Echoes.", "off", "on").InEEPROM()
	return []*device.Model{
		{
			Name: "small", Title: "Small", Rows: 2, Cols: 20, Tables: []*wire.Table{one},
			Settings: []device.Setting{echo},
		},
		{
			Name: "large", Title: "Large", Rows: 4, Cols: 40, Tables: []*wire.Table{one, two},
			Settings:   []device.Setting{echo, device.Choice("pad", "Keys.", "few", "many")},
			Indicators: []device.Indicator{{Name: "contrast", Values: strings.Fields("0 1 2 3 4"), Doc: "Level."}},
			Keys: func(c device.Config) []device.Key {
				keys := []device.Key{
					{Name: "a", Legend: "*", Shifted: "x"}, {Name: "j1", Legend: "Setup", Role: device.Switch},
				}
				if c.Get("pad") == "many" {
					keys = append(keys, device.Key{Name: "b", Alias: "go", Col: 1, Legend: "B"})
				}
				return keys
			},
		},
	}
}

func TestFillSaysWhatDiffers(t *testing.T) {
	got, covered, err := reference.Fill(page, family())
	if err != nil || len(covered) != 2 || strings.Contains(got, "stale") {
		t.Fatalf("covered %d models, error %v:\n%s", len(covered), err, got)
	}
	for _, want := range []string{
		"Before\n<!-- generated: reference small large -->\n",
		"| `large` | Large | 4 × 40 |\n",
		"| `echo` | `off`, `on` | `off` | yes | Echoes. | all |\n",
		"| `pad` | `few`, `many` | `few` |  | Keys. | `large` |\n",
		"The keys of `large` with `pad=many`:\n",
		"| 0 | `a` \\* (x) | `b`, `go` B |\n",
		"| `j1` | Setup |\n",
		"| `contrast` | `0..4` | Level. | `large` |\n",
		"| `\"\\|\" n` | move | `n` 40h-43h (40h is 0) | 1ms | `one` (`two`) | all | 4.1 | Moves \\<n>. |\n\n" +
			"## Commands beyond the manual\n",
		"keeps its value when Faceplate restarts", "the host adds 20h", "`timing=real`", "command set is in brackets",
		"| `BEL` | ring | `two` | `large` | Rings. |\n\n<!-- end generated -->\nAfter\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
	for _, current := range []string{got, strings.ReplaceAll(got, "\n", "\r\n")} {
		if again, _, err := reference.Fill(current, family()); err != nil || again != current {
			t.Errorf("a current page changed, error %v:\n%q", err, again)
		}
	}
}

func TestFillRefusesABrokenBlock(t *testing.T) {
	for broken, want := range map[string]string{
		"\n<!-- generated: reference small -->\ntext\n": "2: the block has no <!-- end",
		"<!-- generated: reference small -->\n" + page:  "1: the block has no <!-- end",
		"<!-- generated: reference -->\n":               "1: the block names no model",
		strings.Replace(page, "large", "huge", 1):       "huge",
	} {
		if _, _, err := reference.Fill(broken, family()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", broken, err, want)
		}
	}
}

func TestFillDescribesSequencesAndPackets(t *testing.T) {
	table := wire.NewTable(wire.Table{
		Frame: &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25},
		Commands: []*wire.Command{
			{Name: "up", Prefix: wire.CSI, Final: "A", Numbers: []wire.Number{{Name: "n", Default: 1}}},
			{Name: "set", Prefix: wire.CSI, Final: "h", Numbers: []wire.Number{
				{Name: "n", Min: 4, Max: 20, List: true},
			}},
			{Name: "ping", Type: "\x00", Payload: &wire.Payload{Syntax: "data", Max: 16}},
		},
	})
	models := []*device.Model{{Name: "small", Tables: []*wire.Table{table}}}
	got, _, err := reference.Fill(strings.Replace(page, " large", "", 1), models)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| `ESC \"[\" n \"A\"` | up | `n` 1-99999, default 1 |\n",
		"| `ESC \"[\" n \";\" … \"h\"` | set | `n` 4-20, up to 16 in the sequence |\n",
		"| `0x00 length data CRC-16` | ping | `data` 0-16 bytes |\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
	for _, needless := range []string{"the host adds", "timing=real", "in brackets"} {
		if strings.Contains(got, needless) {
			t.Errorf("%q explains what no row has:\n%s", needless, got)
		}
	}
}
