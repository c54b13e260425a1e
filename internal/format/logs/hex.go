package logs

import (
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
)

// plainHex returns the layout of the lists and dumps that package hexdump reads.
func plainHex() *Layout {
	return &Layout{Name: "a hex dump", Hex: true, open: func(in io.Reader, out *output) traffic.Reader {
		return &byteReader{in: hexdump.NewReader(in, out.name)}
	}}
}

func detectHex(s *sample) *Layout {
	if l := plainHex(); s.try(l).clean && hexdump.LooksLike([]byte(s.text)) {
		return l
	}
	return nil
}
