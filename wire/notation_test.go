package wire_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestParseNotation(t *testing.T) {
	plain := func(s string) []wire.Chunk { return []wire.Chunk{{Data: []byte(s)}} }
	for text, want := range map[string][]wire.Chunk{
		` "" `:                     nil,
		`ESC esc 27 027 0x1b 0X1B`: plain("\x1b\x1b\x1b\x1b\x1b\x1b"),
		`FF 0xFF`:                  plain("\f\xff"),
		"XON,XOFF,\tDEL SP\r\n":    plain("\x11\x13\x7f "),
		`ESC"a, \"b\"\x80"CR`:      plain("\x1ba, \"b\"\x80\r"),
		`@0x80 @STX "a"`:           {{Data: []byte{0x80, 2}, Marked: true}, {Data: []byte("a")}},
	} {
		if got, err := wire.ParseNotation(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestNotationErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		column int
		cause  string
	}{
		{`ESC 256`, 5, `"256" is no byte`},
		{`-1`, 1, `"-1" is no byte`},
		{`"é" 1B`, 5, `"1B" is no byte`},
		{`@"a"`, 1, `"@" is no byte`},
		{`“a”`, 1, "straight double quotes"},
		{`CR "open`, 4, "no closing quote"},
		{`"\q"`, 1, "an escape"},
		{"CR \"caf\xe9\"", 4, "not UTF-8"},
	} {
		_, err := wire.ParseNotation(c.text)
		fault, ok := errors.AsType[*wire.NotationError](err)
		if !ok || fault.Column != c.column || !strings.Contains(fault.Cause, c.cause) {
			t.Errorf("%q: got %v, want %q at column %d", c.text, err, c.cause, c.column)
		}
	}
}

func TestNotationIsReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		want := wire.Chunk{Data: make([]byte, 1+r.IntN(40)), Marked: r.IntN(4) == 0}
		for i := range want.Data {
			want.Data[i] = byte(r.Uint32())
		}
		text := want.String()
		if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Fatalf("%q is not printable ASCII", text)
		}
		if got, err := wire.ParseNotation(text); err != nil || !reflect.DeepEqual(got, []wire.Chunk{want}) {
			t.Fatalf("%s is read as %v, %v", text, got, err)
		}
	}
}
