package decode

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func randomEntry(r *rand.Rand) Entry {
	text := func() string {
		pieces := []string{"move", " ", `"`, `\`, "<&>", "0x1B", "~", "ESC", "é", "\n", "\x7f", "\xff"}
		pieces = pieces[:len(pieces)-4*min(r.IntN(4), 1)] // most entries are printable ASCII
		var s string
		for range r.IntN(12) {
			s += pieces[r.IntN(len(pieces))]
		}
		return s
	}
	e := Entry{Offset: math.MaxInt64 >> r.IntN(64), FromPanel: r.IntN(4) == 0, Bytes: text(), Name: text()}
	for range r.IntN(4) {
		e.Params = append(e.Params, Param{Name: text(), Value: r.IntN(2000) - 1000})
	}
	for range r.IntN(8) - 5 {
		e.Warnings = append(e.Warnings, text())
	}
	return e
}

func TestJSONIsThatOfPackageJSON(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var got, want strings.Builder
	printer, encoder := NewJSONPrinter(&got), json.NewEncoder(&want)
	encoder.SetEscapeHTML(false)
	for range 3000 {
		e := randomEntry(r)
		printer.emit(&e, []byte(e.Bytes))
		if err := encoder.Encode(e); err != nil {
			t.Fatal(err)
		}
	}
	expectLines(t, printer, &got, want.String())
}

func TestTextHasTheColumnsOfPackageFmt(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var got, want strings.Builder
	printer := NewTextPrinter(&got)
	for range 3000 {
		e := Entry{Offset: math.MaxInt64 >> r.IntN(64), Bytes: strings.Repeat("x", 1+r.IntN(40)), Name: "text"}
		printer.emit(&e, []byte(e.Bytes))
		fmt.Fprintf(&want, "%6d > %-28s  text\n", e.Offset, e.Bytes)
	}
	expectLines(t, printer, &got, want.String())
}

func expectLines(t *testing.T, printer *Printer, printed *strings.Builder, want string) {
	t.Helper()
	if err := printer.Flush(); err != nil {
		t.Fatal(err)
	}
	got := printed.String()
	for wantLine := range strings.Lines(want) {
		var found bool
		got, found = strings.CutPrefix(got, wantLine)
		if !found {
			t.Fatalf("got\n%.*s\nwant\n%s", len(wantLine), got, wantLine)
		}
	}
	if got != "" {
		t.Errorf("more was printed: %q", got)
	}
}

func TestPrintingAllocatesNothing(t *testing.T) {
	for _, printer := range []*Printer{NewTextPrinter(io.Discard), NewJSONPrinter(io.Discard)} {
		parser, update := wire.NewParser(table), []byte("\x1bY\x02Tank level 87")
		allocations := testing.AllocsPerRun(100, func() {
			for offset := 0; offset < len(update); {
				token, n := parser.Next(update[offset:])
				printer.Trace(int64(offset), token)
				offset += n
			}
		})
		if allocations != 0 {
			t.Errorf("%v allocations for each update", allocations)
		}
	}
}
