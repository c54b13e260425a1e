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

// marks are the byte-order marks. A mark is listed before any shorter one that is a prefix of it.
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
	headSize  = 512 // the most bytes that are examined to detect the encoding
)

// decoder converts its source to UTF-8. It detects the encoding at the first read.
type decoder struct {
	source, text io.Reader
	// sampleSize is how many bytes are examined if there is no byte-order mark. It is fixed, so
	// that the result does not depend on how the input is split into reads.
	sampleSize int
}

func (d *decoder) Read(p []byte) (int, error) {
	if d.text == nil {
		d.text = decode(d.source, d.sampleSize)
	}
	return d.text.Read(p)
}

func decode(source io.Reader, sampleSize int) io.Reader {
	head := make([]byte, 0, headSize)
	for len(head) < sampleSize || beginsMark(head) {
		n, err := source.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err != nil {
			source = errorReader{err}
			break
		}
	}
	found, markLength := detect(head, sampleSize)
	return found.NewDecoder().Reader(io.MultiReader(bytes.NewReader(head[markLength:]), source))
}

// errorReader repeats the error that ended a source. A terminal returns EOF only once, and a second
// read from it would block.
type errorReader struct{ err error }

func (e errorReader) Read([]byte) (int, error) { return 0, e.err }

// beginsMark reports whether more bytes could make head a byte-order mark.
func beginsMark(head []byte) bool {
	for _, mark := range marks {
		if len(head) < len(mark.bytes) && strings.HasPrefix(mark.bytes, string(head)) {
			return true
		}
	}
	return false
}

func detect(head []byte, sampleSize int) (found encoding.Encoding, markLength int) {
	for _, mark := range marks {
		if bytes.HasPrefix(head, []byte(mark.bytes)) {
			return mark.encoding, len(mark.bytes)
		}
	}
	head = head[:min(len(head), sampleSize)]
	switch {
	case looksUTF16(head, 1):
		return utf16LE, 0
	case looksUTF16(head, 0):
		return utf16BE, 0
	}
	return encoding.Nop, 0
}

// looksUTF16 reports whether head looks like UTF-16 with the high byte at index high of each pair.
// The high byte is zero in Latin characters, and in the blanks and line ends of any script. A Latin
// first character is enough; otherwise one stray zero is not.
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
