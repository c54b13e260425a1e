package decode

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// checkEntries decodes input, in reads of several sizes, with a panel that accepts
// each command of the table.
func checkEntries(t *testing.T, table *wire.Table, input string, want ...string) {
	t.Helper()
	actions := device.Actions[*firmware]{}
	for _, c := range table.Commands {
		actions[c] = func(*firmware, *wire.Token) {}
	}
	dialect := device.NewDialect(table, (*firmware).text, actions)
	model := &device.Model{Name: "fake", Boot: func(b *device.Board) device.Firmware {
		f := &firmware{board: b}
		f.in = dialect.ForHost(b, f)
		return f
	}}
	for _, size := range []int{1, 3, len(input)} {
		var got []string
		for _, e := range decodeInReadsOf(t, model, size, input) {
			got = append(got, fmt.Sprint(strings.Join(strings.Fields(e.String()), " "), e.WarningKinds))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("in reads of %d:\n%s", size, strings.Join(got, "\n"))
		}
	}
}

func TestControlSequences(t *testing.T) {
	table := wire.NewTable(wire.Table{Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		{Name: "return", Prefix: "\r"},
		{Name: "attributes", Prefix: wire.CSI, Final: "m", Numbers: []wire.Number{{Name: "n", List: true}}},
	}})
	checkEntries(t, table, "a\x1b[5\r;7m\x1b[1\x1b[2Jb",
		`0 > "a" text[]`,
		`4 > CR return[]`,
		`1 > ESC "[5;7m" attributes n=5 n=7[]`,
		`8 > ESC "[1" unfinished ! unfinished sequence (ESC "[1"): ESC cancels it[unfinished]`,
		`11 > ESC "[2J" unknown ! ESC "[2J" is no command; ignored[unknown-command]`,
		`15 > "b" text[]`,
	)
}

func TestPackets(t *testing.T) {
	table := wire.NewTable(wire.Table{
		Frame:    &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25},
		Commands: []*wire.Command{{Name: "ping", Type: "\x00"}},
	})
	const ping = "\x00\x00G\x0f"
	checkEntries(t, table, ping+"\x00\x00G\x10"+ping+"\x01\x10"+ping,
		`0 > 0 0 "G" 15 ping[]`,
		`4 > 0 0 damaged ! the packet (0 0 "G" DLE) has the CRC-16 1047h, but its bytes give 0F47h; ignored[line]`,
		`6 > "G" DLE skipped[]`,
		`8 > 0 0 "G" 15 ping[]`,
		`12 > 1 16 unfinished ! (SOH DLE) is unfinished: the input ends[unfinished]`,
		`14 > 0 0 "G" 15 ping[]`,
	)
}
