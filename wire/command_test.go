package wire_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestAppendIsReadBack(t *testing.T) {
	for _, c := range []struct {
		command *wire.Command
		values  []int
		payload string
		want    string
	}{
		{home, nil, "", "\x1b[H"},
		{move, []int{3, 19}, "", "\x1bYC\x13"},
		{beep, []int{1}, "", "\x1bO1"},
		{beep, nil, "", "\x1bO"},
		{title, nil, "Hi\r", "~Hi\r"},
		{block, []int{1}, strings.Repeat("x", 100), "\x02\x01" + strings.Repeat("x", 100)},
	} {
		out, err := c.command.Append([]byte(">"), []byte(c.payload), c.values...)
		if err != nil || string(out) != ">"+c.want {
			t.Fatalf("%s: got %q, %v; want %q", c.command.Name, out, err, ">"+c.want)
		}
		token, _ := wire.NewParser(table).Next(append(out[1:], 'z'))
		if token.Kind != wire.Known || token.Command != c.command || string(token.Payload()) != c.payload {
			t.Fatalf("%q is read as %+v", c.want, token)
		}
		for i, want := range c.values {
			if got := token.Int(i); got != want {
				t.Errorf("%s: parameter %d is %d, want %d", c.command.Name, i, got, want)
			}
		}
	}
}

func TestAppendRefuses(t *testing.T) {
	for _, c := range []struct {
		command *wire.Command
		values  []int
		payload string
		want    string
	}{
		{move, []int{1}, "", "move takes 2 parameters, not 1"},
		{home, []int{1}, "", "home takes 0 parameters, not 1"},
		{move, []int{4, 0}, "", "row 4 is out of range"},
		{move, []int{0, 256}, "", "col 256 is out of range"},
		{block, []int{-1}, "", "n -1 is out of range"},
		{home, nil, "x", "no valid payload"},
		{title, nil, "no end", "no valid payload"},
		{title, nil, "two\rends\r", "no valid payload"},
		{block, []int{1}, "short", "no valid payload"},
		{title, nil, strings.Repeat("x", 4095) + "\r", "limit of 4096"},
	} {
		out, err := c.command.Append([]byte(">"), []byte(c.payload), c.values...)
		if err == nil || !strings.Contains(err.Error(), c.want) || string(out) != ">" {
			t.Errorf("got %.20q, %v; want the error %q", out, err, c.want)
		}
	}
}

func TestDescriptions(t *testing.T) {
	token, _ := wire.NewParser(table).Next([]byte("\x1bYA\r"))
	for _, c := range [][2]string{
		{move.Syntax(), `ESC "Y" row col`},
		{beep.Syntax(), `ESC "O" [n]`},
		{title.Syntax(), `"~" text CR`},
		{token.Notation(), `ESC "YA" 13`},
		{wire.Range(1, 20).Or(wire.OneOf('0', 255)).String(), "01h-14h, 30h, FFh"},
		{wire.AnyByte.String(), "00h-FFh"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
