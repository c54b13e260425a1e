package wire_test

import (
	"fmt"
	"log"

	"github.com/faceplate-hmi/faceplate/wire"
)

func ExampleParser() {
	dim := &wire.Command{Name: "dim", Prefix: "\x1b*", Params: []wire.Param{{Name: "level", Valid: wire.Range(1, 4)}}}
	parser := wire.NewParser(wire.NewTable(wire.Table{Commands: []*wire.Command{dim}, Text: wire.Range(' ', '~')}))

	// A command may be cut anywhere.
	for _, read := range []string{"Hi\x1b", "*\x02\x1b*\x09"} {
		for in := []byte(read); len(in) > 0; {
			token, n := parser.Next(in)
			in = in[n:]
			switch {
			case token == nil:
			case token.Problem() != "":
				fmt.Println(token.Problem())
			default:
				fmt.Println(token.Name(), token.Notation())
			}
		}
	}
	// Output:
	// text "Hi"
	// dim ESC "*" 2
	// dim: level is 09h, outside 01h-04h
}

func ExampleCommand_Append() {
	goToRow := &wire.Command{Name: "go to row", Prefix: "\x1bI", Params: []wire.Param{{Name: "row", Valid: wire.Range('@', 'C'), Bias: '@'}}}
	data, err := goToRow.Append(nil, nil, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(wire.Notation(data))
	// Output: ESC "IB"
}

func ExampleParseNotation() {
	chunks, err := wire.ParseNotation(`@0x80 FF "Hi" 13`)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range chunks {
		fmt.Printf("% X, ninth bit %v\n", c.Data, c.Marked)
	}
	// Output:
	// 80, ninth bit true
	// 0C 48 69 0D, ninth bit false
}
