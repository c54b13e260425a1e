package textfile

import (
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// marks are the byte-order marks, each ahead of any that it begins with.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xEF\xBB\xBF", encoding.Nop},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", utf16LE},
	{"\xFE\xFF", utf16BE},
}

const (
	utf16Unit = 2   // bytes
	headSize  = 512 // the most that is looked at to tell the encoding
)

// decoder finds its source's encoding at the first read.
type decoder struct {
	source, text io.Reader
	// sample is how many bytes tell the encoding where there is no mark. It is
	// fixed, so that the result does not depend on how the reads fall.
	sample int
}

func (d *decoder) Read(p []byte) (int, error) {
	if d.text == nil {
		d.text = decode(d.source, d.sample)
	}
	return d.text.Read(p)
}

func decode(source io.Reader, sample int) io.Reader {
	head := make([]byte, 0, headSize)
	for len(head) < sample || beginsMark(head) {
		n, err := source.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err != nil {
			source = ended{err}
			break
		}
	}
	found, markLength := detect(head, sample)
	return found.NewDecoder().Reader(io.MultiReader(bytes.NewReader(head[markLength:]), source))
}

// ended repeats the error that ended a source, which a terminal would not.
type ended struct{ err error }

func (e ended) Read([]byte) (int, error) { return 0, e.err }

func beginsMark(head []byte) bool {
	for _, mark := range marks {
		if len(head) < len(mark.bytes) && strings.HasPrefix(mark.bytes, string(head)) {
			return true
		}
	}
	return false
}

func detect(head []byte, sample int) (found encoding.Encoding, markLength int) {
	for _, mark := range marks {
		if bytes.HasPrefix(head, []byte(mark.bytes)) {
			return mark.encoding, len(mark.bytes)
		}
	}
	switch head = head[:min(len(head), sample)]; {
	case looksUTF16(head, 1):
		return utf16LE, 0
	case looksUTF16(head, 0):
		return utf16BE, 0
	}
	return encoding.Nop, 0
}

// looksUTF16 reports whether the byte at index high of each pair is the high
// one. That is zero in a Latin character, and in the blanks and line ends of
// any script. One stray zero further on proves nothing.
func looksUTF16(head []byte, high int) bool {
	latin, swapped := 0, 0
	for i := 0; i+utf16Unit <= len(head); i += utf16Unit {
		switch hi, lo := head[i+high], head[i+1-high]; {
		case hi == 0 && lo != 0 && i == 0:
			return true
		case hi == 0 && lo != 0:
			latin++
		case lo == 0:
			swapped++
		}
	}
	return latin > 2*swapped+1
}
