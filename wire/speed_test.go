package wire_test

import (
	"bytes"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func BenchmarkParser(b *testing.B) {
	speedTable := wire.NewTable(wire.Table{Text: wire.Range(' ', '~'), Commands: []*wire.Command{
		{Prefix: "\r"},
		{Prefix: "\x1bY", Params: []wire.Param{{Valid: wire.AnyByte}, {Valid: wire.AnyByte}}},
		{Prefix: "\x1bT", Payload: wire.Until("", wire.ETX)},
	}})
	stream := bytes.Repeat([]byte("\x1bY12PUMP 4 AT 12.5 BAR\r\x1bY34RUN\r\x1bTabc\x03"), 100)
	for name, size := range map[string]int{"whole": len(stream), "bytewise": 1} {
		b.Run(name, func(b *testing.B) {
			p, sum := wire.NewParser(speedTable), 0
			b.SetBytes(int64(len(stream)))
			for b.Loop() {
				for in := stream; len(in) > 0; {
					token, n := p.Next(in[:min(size, len(in))])
					in = in[n:]
					if token != nil && token.Command == speedTable.Commands[1] {
						sum += token.Int(0) + token.Int(1)
					}
				}
			}
			if sum == 0 {
				b.Error("no parameter was read")
			}
		})
	}
}
