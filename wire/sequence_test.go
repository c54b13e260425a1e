package wire_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	position = &wire.Command{Name: "position", Prefix: wire.CSI, Final: "H", Numbers: []wire.Number{
		{Name: "row", Default: 1, Bias: 1}, {Name: "col", Default: 1, Bias: 1, ColonIsTen: true},
	}}
	erase = &wire.Command{Name: "erase", Prefix: wire.CSI, Final: "J", Numbers: []wire.Number{
		{Name: "part", Max: 2},
	}}
	attributes = &wire.Command{Name: "sgr", Prefix: wire.CSI, Final: "m", Numbers: []wire.Number{
		{Name: "n", List: true},
	}}
	setMode = &wire.Command{
		Name: "mode", Prefix: wire.CSI + "?", Final: "h", Numbers: []wire.Number{{Name: "n", Min: 1, List: true}},
	}

	ansiTable = wire.NewTable(wire.Table{Name: "ansi", Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		position, erase, attributes, setMode,
		{Name: "clear", Prefix: wire.CSI + "2J"},
		{Name: "erase line", Prefix: wire.CSI + "0K"},
		{Name: "show cursor", Prefix: wire.CSI + "?25h"},
		{Name: "style", Prefix: wire.CSI, Final: " q", Numbers: []wire.Number{{Name: "n", Max: 6}}},
		{Name: "ascii", Prefix: "\x1b(B"},
		{Name: "country", Prefix: "\x1bR", Params: []wire.Param{{Name: "n", Valid: wire.AnyByte}}},
		{Name: "return", Prefix: "\r"},
		{Name: "cancel", Prefix: "\x18"},
	}})
)

// checkTokens parses in, whole and in small reads, and compares the tokens.
func checkTokens(t *testing.T, table *wire.Table, in string, want []string) {
	t.Helper()
	for _, size := range []int{1, 2, 3, len(in)} {
		got := parse(table, slices.Collect(slices.Chunk([]byte(in), size))...)
		if !slices.Equal(got, want) {
			t.Fatalf("in reads of %d:\n got %.120q\nwant %.120q", size, got, want)
		}
	}
}

func TestControlSequences(t *testing.T) {
	for _, c := range []struct {
		name, in string
		want     []string
	}{
		{"numbers", "a\x1b[2;13Hb", []string{"a", "position[1 12]", "b"}},
		{"omitted numbers", "\x1b[H\x1b[;5H\x1b[3H", []string{"position[0 0]", "position[0 4]", "position[2 0]"}},
		{"zero is the default", "\x1b[0;0H", []string{"position[0 0]"}},
		{"leading zeros", "\x1b[0000002;01H", []string{"position[1 0]"}},
		{"a colon as ten", "\x1b[1;0:H\x1b[1;1:H", []string{"position[0 9]", "position[0 19]"}},
		{"a colon elsewhere", "\x1b[4:3m", []string{`sgr: n is "4:3", which is no number from 0 to 99999`}},
		{"a fixed row comes first", "\x1b[2J\x1b[02J\x1b[1J", []string{`clear""`, `clear""`, "erase[1]"}},
		{"a fixed zero may be omitted", "\x1b[K\x1b[1K", []string{`erase line""`, `ESC "[1K" is no command`}},
		{"a list", "\x1b[m\x1b[1;;7m", []string{"sgr[0]", "sgr[1 0 7]"}},
		{"a marker", "\x1b[?25h\x1b[?25;7h\x1b[7h", []string{`show cursor""`, "mode[25 7]", `ESC "[7h" is no command`}},
		{"no default", "\x1b[?h", []string{"mode: n is 0, outside 1-99999"}},
		{"an intermediate", "\x1b[4 q\x1b[4q", []string{"style[4]", `ESC "[4q" is no command`}},
		{"a number after an intermediate", "\x1b[ 4qa", []string{`ESC "[ 4q" is no command`, "a"}},
		{"out of range", "\x1b[3Ja", []string{"erase: part is 3, outside 0-2", "a"}},
		{"the largest number", "\x1b[99999m", []string{"sgr[99999]"}},
		{"too many digits", "\x1b[100000ma", []string{`sgr: n is "100000", which is no number from 0 to 99999`, "a"}},
		{"a surplus number", "\x1b[1;2;3H", []string{"position: has more than 2 parameters"}},
		{"the longest list", "\x1b[" + strings.Repeat(";", 15) + "m", []string{fmt.Sprint("sgr", make([]int, 16))}},
		{"too long a list", "\x1b[" + strings.Repeat(";", 16) + "m", []string{"sgr: has more than 16 parameters"}},
		{"too many bytes", "\x1b[" + strings.Repeat("0", 5000) + "ma",
			[]string{`unknown sequence (ESC "[000000"): longer than 4096 bytes`, "a"}},
		{"an unknown escape sequence", "\x1b(Za\x1b$)Cb\x1bZc",
			[]string{`ESC "(Z" is no command`, "a", `ESC "$)C" is no command`, "b", `ESC "Z" is no command`, "c"}},
		{"a byte above ASCII", "\x1b[1\x80a", []string{`ESC "[1" 0x80 is no command`, "a"}},
		{"a binary parameter", "\x1bR\r\x1bR\x1b", []string{`country"\r"`, `country"\x1b"`}},
		{"cut short", "\x1b[1;", []string{`(ESC "[1;") is unfinished`}},

		// VT100 User Guide, chapter 3, "Control Characters".
		{"embedded controls", "\x1b\r[1\r2\x00H",
			[]string{`return""`, `return""`, "NUL is no command", "position[11 0]"}},
		{"a control in an escape sequence", "\x1b(\rB", []string{`return""`, `ascii""`}},
		{"ESC starts again", "\x1b[1\x1b[2H",
			[]string{`unfinished sequence (ESC "[1"): ESC cancels it`, "position[1 0]"}},
		{"CAN", "\x1b[1\x18H", []string{`unfinished sequence (ESC "[1"): CAN cancels it`, `cancel""`, "H"}},
		{"SUB", "\x1b\x1aH", []string{`unfinished sequence (ESC): SUB cancels it`, "SUB is no command", "H"}},
	} {
		t.Run(c.name, func(t *testing.T) { checkTokens(t, ansiTable, c.in, c.want) })
	}
}

// checkCall compares a call's bytes, or its error.
func checkCall(t *testing.T, call wire.Call, want string) {
	t.Helper()
	data, err := call.Bytes()
	got := string(data)
	if err != nil {
		got += err.Error()
	}
	if got != want {
		t.Errorf("%s%v: got %q, want %q", call.Command.Name, call.Values, got, want)
	}
}

func TestEncodingControlSequences(t *testing.T) {
	checkCall(t, position.With(0, 19), "\x1b[1;20H")
	checkCall(t, position.With(), "\x1b[H")
	checkCall(t, attributes.With(0, 7), "\x1b[0;7m")
	checkCall(t, setMode.With(2004), "\x1b[?2004h")
	checkCall(t, setMode.With(), "mode: n has no default")
	checkCall(t, position.With(-1, 0), "position: row -1 is out of range")
	checkCall(t, erase.With(3), "erase: part 3 is out of range")
	checkCall(t, position.With(1, 2, 3), "position takes at most 2 parameters, not 3")
	checkCall(t, attributes.With(make([]int, 17)...), "sgr takes at most 16 parameters, not 17")
	checkCall(t, erase.WithPayload([]byte("x")), "erase takes no payload")
}

func TestMalformedRowsPanic(t *testing.T) {
	n := []wire.Number{{Name: "n"}}
	frame := &wire.Frame{Start: "\x02", End: "\x03", MaxData: 4}
	for name, table := range map[string]wire.Table{
		"the same final":    {Commands: []*wire.Command{erase, {Prefix: wire.CSI, Numbers: n, Final: "J"}}},
		"the same numbers":  {ANSI: true, Commands: []*wire.Command{{Prefix: "\x1b[K"}, {Prefix: "\x1b[0K"}}},
		"no final":          {Commands: []*wire.Command{{Prefix: wire.CSI, Numbers: n}}},
		"no CSI":            {Commands: []*wire.Command{{Prefix: "\x1b", Numbers: n, Final: "J"}}},
		"digits and a list": {Commands: []*wire.Command{{Prefix: wire.CSI + "2", Numbers: n, Final: "J"}}},
		"no frame":          {Commands: []*wire.Command{{Type: "a"}}},
		"an endless frame":  {Frame: &wire.Frame{MaxData: 4}},
		"the same type":     {Frame: frame, Commands: []*wire.Command{{Type: "a"}, {Type: "a"}}},
		"too much data":     {Frame: frame, Commands: []*wire.Command{{Type: "a", Payload: &wire.Payload{Max: 5}}}},
		"a hidden prefix":   {Frame: frame, Commands: []*wire.Command{{Prefix: "\x02a"}}},
		"a second frame":    {Frame: frame, Commands: []*wire.Command{ping}},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				message, _ := recover().(string)
				if !strings.HasPrefix(message, "wire: table") {
					t.Errorf("the panic is %q", message)
				}
			}()
			wire.NewTable(table)
		})
	}
}
