package wire_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	home = &wire.Command{Name: "home", Prefix: "\x1b[H"}
	move = &wire.Command{Name: "move", Prefix: "\x1bY", Params: []wire.Param{
		{Name: "row", Valid: wire.Range('@', 'C'), Bias: '@'}, {Name: "col", Valid: wire.Range(0, 19)},
	}}
	beep = &wire.Command{Name: "beep", Prefix: "\x1bO", Params: []wire.Param{
		{Name: "n", Valid: wire.OneOf('0', '1'), Bias: '0', Optional: true},
	}}
	title = &wire.Command{Name: "title", Prefix: "~", Payload: wire.Until("text CR", wire.CR)}
	block = &wire.Command{Name: "block", Prefix: "\x02", Params: []wire.Param{{Name: "n", Valid: wire.AnyByte}},
		Payload: &wire.Payload{Syntax: "n × 100 bytes", More: func(a []byte) int { return 1 + 100*int(a[0]) - len(a) }}}

	table = wire.NewTable(wire.Table{Name: "test", Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		home, move, beep, title, block,
	}})
)

// feed passes all of in to the parser.
func feed(p *wire.Parser, in []byte, each func(*wire.Token)) {
	for len(in) > 0 {
		t, n := p.Next(in)
		in = in[n:]
		if t != nil {
			each(t)
		}
	}
}

// eachToken parses a whole stream that arrives in pieces.
func eachToken(table *wire.Table, pieces [][]byte, each func(*wire.Token)) {
	p := wire.NewParser(table)
	for _, in := range pieces {
		feed(p, in, each)
	}
	for p.Pending() {
		each(p.Flush())
	}
}

// parse describes each token, and joins runs of text and runs of skipped bytes.
func parse(table *wire.Table, pieces ...[]byte) []string {
	var tokens []string
	previous := wire.Unknown
	eachToken(table, pieces, func(t *wire.Token) {
		switch {
		case t.Kind == wire.Text && previous == wire.Text:
			tokens[len(tokens)-1] += string(t.Raw)
		case t.Kind == wire.Text:
			tokens = append(tokens, string(t.Raw))
		case t.Kind == wire.Data && previous == wire.Data:
		case t.Kind == wire.Data:
			tokens = append(tokens, t.Name())
		case t.Kind == wire.Known && len(t.Ints()) > 0:
			tokens = append(tokens, fmt.Sprint(t.Name(), t.Ints()))
		case t.Kind == wire.Known:
			tokens = append(tokens, fmt.Sprintf("%s%q", t.Name(), t.Args))
		default:
			tokens = append(tokens, t.Problem())
		}
		previous = t.Kind
	})
	return tokens
}

func TestParser(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	for _, c := range []struct {
		name, in string
		want     []string
	}{
		{"text and a command", "ab\x1b[Hc", []string{"ab", `home""`, "c"}},
		{"parameters", "\x1bYB\x13", []string{`move"B\x13"`}},
		{"a bad parameter takes its whole command", "\x1bYDzx", []string{"move: row is 44h, outside 40h-43h", "x"}},
		{"unknown byte", "\x80a", []string{"0x80 is no command", "a"}},
		{"unknown sequence", "\x1b[Za", []string{`ESC "[Z" is no command`, "a"}},
		{"optional given", "\x1bO11", []string{`beep"1"`, "1"}},
		{"optional left out", "\x1bO2", []string{`beep""`, "2"}},
		{"optional at the end", "\x1bO", []string{`beep""`}},
		{"a prefix is not text", "a~b\x1b\rc", []string{"a", `title"b\x1b\r"`, "c"}},
		{"empty payload", "\x02\x00a", []string{`block"\x00"`, "a"}},
		{"cut in the prefix", "\x1b[", []string{`(ESC "[") is unfinished`}},
		{"cut in the parameters", "\x1bYA", []string{`move (ESC "YA") is unfinished`}},
		{"the longest command", "~" + x(4094) + "\r", []string{`title"` + x(4094) + `\r"`}},
		{"too long, with a length", "\x02\x64" + x(10000) + "a", []string{"block: longer than 4096 bytes", "a"}},
		{"too long, with no end", "~" + x(4096) + "a", []string{"title: longer than 4096 bytes", "a"}},
	} {
		t.Run(c.name, func(t *testing.T) { checkTokens(t, table, c.in, c.want) })
	}
}

func TestParserKeepsNoMoreThanMaxCommand(t *testing.T) {
	in := append([]byte{wire.STX, 200}, make([]byte, 20000)...)
	token, n := wire.NewParser(table).Next(in)
	if token.Kind != wire.TooLong || n != len(in) || len(token.Raw) != wire.MaxCommand {
		t.Errorf("kind %d took %d bytes and kept %d", token.Kind, n, len(token.Raw))
	}
}

func TestClashingPrefixesPanic(t *testing.T) {
	for _, pair := range [][2]string{{"a", "a"}, {"a", "ab"}, {"ab", "a"}} {
		t.Run(pair[0]+" "+pair[1], func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			wire.NewTable(wire.Table{Commands: []*wire.Command{{Prefix: pair[0]}, {Prefix: pair[1]}}})
		})
	}
}
