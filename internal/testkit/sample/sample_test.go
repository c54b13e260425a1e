package sample

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

var table = wire.NewTable(wire.Table{Text: wire.Range(' ', '~'), Commands: []*wire.Command{
	{Name: "plain", Prefix: "\f"},
	{Name: "biased", Prefix: "\x1bY", Params: []wire.Param{{Valid: wire.Range('@', 'C'), Bias: '@'}}},
	{Name: "optional", Prefix: "\x1bO", Params: []wire.Param{{Valid: wire.Range('0', '3'), Optional: true}}},
	{Name: "terminated", Prefix: "\x1bT", Payload: wire.Until("", wire.ETX)},
	{Name: "counted", Prefix: "\x1bC", Params: []wire.Param{{Valid: wire.AnyByte}, {Valid: wire.AnyByte}},
		Payload: &wire.Payload{More: func(a []byte) int { return 2 + int(a[0]) + 256*int(a[1]) - len(a) }}},
}})

func source() *Source { return New(table, rand.New(rand.NewPCG(1, 2))) }

func parse(stream []byte, each func(*wire.Token)) {
	p := wire.NewParser(table)
	for len(stream) > 0 {
		token, n := p.Next(stream)
		stream = stream[n:]
		if token != nil {
			each(token)
		}
	}
	if token := p.Flush(); token != nil {
		each(token)
	}
}

func TestValidHoldsEveryCommandAndNoFault(t *testing.T) {
	seen := map[string]bool{}
	parse(source().Valid(2000), func(token *wire.Token) {
		if problem := token.Problem(); problem != "" {
			t.Fatal(problem)
		}
		seen[token.Name()] = true
		if token.Name() == "optional" && len(token.Args) == 0 {
			seen["left out"] = true
		}
	})
	for _, name := range []string{"text", "plain", "biased", "optional", "left out", "terminated", "counted"} {
		if !seen[name] {
			t.Errorf("no %s", name)
		}
	}
}

func TestHostileHoldsEachFault(t *testing.T) {
	s, seen := source(), map[wire.Kind]bool{}
	for range 300 {
		parse(s.Hostile(5), func(token *wire.Token) { seen[token.Kind] = true })
	}
	for _, kind := range []wire.Kind{wire.Text, wire.Known, wire.Unknown, wire.OutOfRange, wire.Unfinished} {
		if !seen[kind] {
			t.Errorf("no token of kind %d", kind)
		}
	}
}

func TestSeedDecidesTheStream(t *testing.T) {
	if !bytes.Equal(source().Hostile(100), source().Hostile(100)) {
		t.Error("one seed gave two streams")
	}
}

func TestEndlessPayloadIsGivenUp(t *testing.T) {
	endless := &wire.Command{Prefix: "x", Payload: &wire.Payload{More: func([]byte) int { return 100 }}}
	if data, ok := source().Command(endless); ok {
		t.Errorf("got %q", data)
	}
}

func TestSplitLosesNothing(t *testing.T) {
	s := source()
	data := s.Valid(20)
	if pieces := Split(s.rand, data); len(pieces) < 2 || !bytes.Equal(bytes.Join(pieces, nil), data) {
		t.Errorf("%q became %q", data, pieces)
	}
}
