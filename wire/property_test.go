package wire_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

func eachTable(t *testing.T, test func(*testing.T, *wire.Table, *rand.Rand)) {
	for _, table := range []*wire.Table{table, ansiTable, countedTable, delimitedTable, fullTable} {
		t.Run(table.Name, func(t *testing.T) { test(t, table, rand.New(rand.NewPCG(1, 1))) })
	}
}

// checkStream checks what holds for any input: a split changes no token, and each
// byte is in exactly one token.
func checkStream(t *testing.T, table *wire.Table, r *rand.Rand, in []byte) {
	t.Helper()
	whole, split := parse(table, in), parse(table, sample.Split(r, in)...)
	if !slices.Equal(whole, split) {
		t.Fatalf("%s\nwhole: %q\nsplit: %q", wire.Notation(in), whole, split)
	}
	if len(in) > wire.MaxCommand {
		return // the parser may drop bytes
	}
	var joined []byte
	eachToken(table, [][]byte{in}, func(token *wire.Token) { joined = append(joined, token.Raw...) })
	want := slices.Clone(in)
	if table.ANSI { // an embedded control comes out before its sequence
		slices.Sort(joined)
		slices.Sort(want)
	}
	if !bytes.Equal(joined, want) {
		t.Fatalf("the tokens of %s hold %s", wire.Notation(in), wire.Notation(joined))
	}
}

func TestAnySplitGivesTheSameTokens(t *testing.T) {
	eachTable(t, func(t *testing.T, table *wire.Table, r *rand.Rand) {
		source := sample.New(table, r)
		for range 300 {
			checkStream(t, table, r, source.Hostile(10))
		}
	})
}

func TestWhatIsParsedEncodesToTheSameCommand(t *testing.T) {
	eachTable(t, func(t *testing.T, table *wire.Table, r *rand.Rand) {
		seen := map[*wire.Command]bool{}
		eachToken(table, [][]byte{sample.New(table, r).Valid(500)}, func(token *wire.Token) {
			if token.Kind == wire.Text {
				return
			}
			if token.Kind != wire.Known {
				t.Fatal(token.Problem())
			}
			seen[token.Command] = true
			values := slices.Clone(token.Ints())
			for i := range min(len(token.Command.Params), len(token.Args)) {
				values = append(values, token.Int(i))
			}
			again, err := token.Command.WithPayload(token.Payload(), values...).Bytes()
			if err != nil || !slices.Equal(parse(table, again), parse(table, token.Raw)) {
				t.Fatalf("%s became %s, %v", token.Notation(), wire.Notation(again), err)
			}
		})
		if len(seen) != len(table.Commands) {
			t.Errorf("the stream had %d of %d commands", len(seen), len(table.Commands))
		}
	})
}

func TestValidCommandsAllocateNothing(t *testing.T) {
	eachTable(t, func(t *testing.T, table *wire.Table, r *rand.Rand) {
		in, p := sample.New(table, r).Valid(100), wire.NewParser(table)
		n := testing.AllocsPerRun(5, func() {
			feed(p, in, func(*wire.Token) {})
			p.Flush()
		})
		if n != 0 {
			t.Errorf("%v allocations", n)
		}
	})
}

func fuzzTables(f *testing.F, tables ...*wire.Table) {
	for seed := range uint64(8) {
		for _, table := range tables {
			f.Add(sample.New(table, rand.New(rand.NewPCG(seed, 0))).Hostile(6), seed)
		}
	}
	f.Fuzz(func(t *testing.T, in []byte, seed uint64) {
		for _, table := range tables {
			checkStream(t, table, rand.New(rand.NewPCG(seed, 0)), in)
		}
	})
}

func FuzzSequences(f *testing.F) { fuzzTables(f, ansiTable) }

func FuzzPackets(f *testing.F) { fuzzTables(f, countedTable, delimitedTable, fullTable) }
