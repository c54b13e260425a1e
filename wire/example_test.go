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
	goToRow := &wire.Command{Name: "go to row", Prefix: "\x1bI", Params: []wire.Param{
		{Name: "row", Valid: wire.Range('@', 'C'), Bias: '@'},
	}}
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

// printTokens parses a whole stream and prints each token, or why it is not executed.
func printTokens(table *wire.Table, in []byte) {
	for parser := wire.NewParser(table); len(in) > 0; {
		token, n := parser.Next(in)
		in = in[n:]
		switch {
		case token == nil:
		case token.Problem() != "":
			fmt.Println(token.Problem())
		case len(token.Ints()) > 0:
			fmt.Println(token.Name(), token.Ints())
		default:
			fmt.Println(token.Name(), token.Notation())
		}
	}
}

// A table of ANSI control sequences.
func ExampleNumber() {
	moveTo := &wire.Command{Name: "move", Prefix: wire.CSI, Final: "H", Numbers: []wire.Number{
		{Name: "row", Default: 1, Bias: 1}, {Name: "col", Default: 1, Bias: 1},
	}}
	table := wire.NewTable(wire.Table{Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		moveTo,
		{Name: "clear", Prefix: wire.CSI + "2J"},
		{Name: "show cursor", Prefix: wire.CSI + "?25h"},
		{Name: "attributes", Prefix: wire.CSI, Final: "m", Numbers: []wire.Number{{Name: "n", List: true}}},
	}})

	stream, err := moveTo.Append(nil, nil, 1, 9)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(wire.Notation(stream))
	printTokens(table, append(stream, "\x1b[2J\x1b[H\x1b[5;7m\x1b[?1049hHi"...))
	// Output:
	// ESC "[2;10H"
	// move [1 9]
	// clear ESC "[2J"
	// move [0 0]
	// attributes [5 7]
	// ESC "[?1049h" is no command
	// text "Hi"
}

// A table of packets with a length and a CRC.
func ExampleFrame() {
	frame := &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25}
	ping := &wire.Command{Name: "ping", Type: "\x00", Payload: &wire.Payload{Syntax: "data", Max: 16}}
	table := wire.NewTable(wire.Table{Frame: frame, Commands: []*wire.Command{ping}})

	packet, err := ping.With().Bytes()
	if err != nil {
		log.Fatal(err)
	}
	printTokens(table, append([]byte{0xFF, 0xFF}, packet...))

	// An answer uses the same frame, and needs no row.
	const answerBit = 0x40
	answer, err := frame.Append(nil, ping.Type[0]|answerBit, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% X\n", answer)
	// Output:
	// the packet (0xFF 0xFF) gives its length as 255, but the limit is 22
	// skipped 0xFF
	// ping 0 0 "G" 15
	// 40 00 21 49
}
