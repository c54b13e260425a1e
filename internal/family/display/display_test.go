package display_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// show runs input on a display of 2 rows by 4 columns, where "!" is the command for op.
func show(t *testing.T, op display.Op, input string) device.Snapshot {
	t.Helper()
	command := &wire.Command{Name: "op", Prefix: "!"}
	table := wire.NewTable(wire.Table{Text: wire.Range('a', 'z'), Commands: []*wire.Command{command}})
	dialect := display.NewDialect(table, display.Ops{command: op})
	model := &device.Model{Rows: 2, Cols: 4, Boot: func(b *device.Board) device.Firmware {
		return display.NewFirmware(display.New(b, lcd.A00), dialect)
	}}
	config, err := model.Configure("")
	if err != nil {
		t.Fatal(err)
	}
	d, err := device.New(config, device.Wiring{})
	if err != nil {
		t.Fatal(err)
	}
	d.Receive(wire.Chunk{Data: []byte(input)})
	return d.Snapshot()
}

// The families' own cases cover the other operations.
func TestOps(t *testing.T) {
	wrapLate, scroll := display.SetWrap(display.WrapLate), display.SetScrolling(true)
	switchOff := display.SetIndicator(string(device.Display), device.Off)
	for name, c := range map[string]struct {
		op          display.Op
		input, want string
	}{
		"the last cell leads to the first": {display.Home, "abcdefghi", "ibcd|efgh"},
		"or scrolls at once":               {scroll, "!abcdefgh", "efgh|    "},
		"or not before the next character": {display.Sequence(scroll, wrapLate), "!abcdefgh", "abcd|efgh"},
		"a move cancels a late wrap":       {display.Sequence(wrapLate, display.Home), "!abcd!e", "ebcd|    "},
		"without wrapping text piles up":   {display.SetWrap(display.NoWrap), "!abcdef", "abcf|    "},
		"a move stops at the edge":         {display.Move(-3, -3, display.Stop), "abcde!x", "xbcd|e   "},
		"or comes in at the other side":    {display.Move(0, -2, display.OtherSide), "abcde!x", "abcd|e  x"},
		"or goes on in reading order":      {display.Move(0, -2, display.ReadingOrder), "abcde!x", "abcx|e   "},
		"erasing leaves the cursor":        {display.EraseScreen, "abcde!x", "    | x  "},
		"a display that is off is blank":   {switchOff, "ab!", "    |    "},
	} {
		if got := strings.Join(show(t, c.op, c.input).Rows, "|"); got != c.want {
			t.Errorf("%s: %q shows %q, want %q", name, c.input, got, c.want)
		}
	}
}
