// Package textfile reads the text files that users write, in any common encoding,
// and returns UTF-8 with LF line ends. The parsers of those files build on it.
//
// It accepts UTF-8 and UTF-16 with or without a byte-order mark, UTF-32 with one,
// CR LF or CR alone, and the Ctrl-Z with which DOS ends a file. The bytes of a
// code page pass through unchanged, so that a parser can allow them in a
// comment and refuse them elsewhere: see [InvalidColumn].
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// Read returns the text of a file of at most limit bytes. Its errors name the path.
func Read(path string, limit int64) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", fmt.Errorf("%s is a folder, not a file", path)
	case info.Size() > limit:
		return "", tooLarge(path, limit)
	}
	// A pipe or a device has no size, so the limit is also enforced while reading.
	source := &io.LimitedReader{R: f, N: limit + 1}
	var text strings.Builder
	text.Grow(int(info.Size()))
	if _, err := io.Copy(&text, newReader(source, headSize)); err != nil {
		return "", err
	}
	if source.N == 0 {
		return "", tooLarge(path, limit)
	}
	return text.String(), nil
}

// Decode is [Read] for the contents of a file that is called name.
func Decode(name string, contents []byte, limit int64) (string, error) {
	if int64(len(contents)) > limit {
		return "", tooLarge(name, limit)
	}
	text, err := io.ReadAll(newReader(bytes.NewReader(contents), headSize))
	return string(text), err
}

func tooLarge(path string, limit int64) error {
	const kilo, mega = 1 << 10, 1 << 20
	unit := "bytes"
	switch {
	case limit >= mega && limit%mega == 0:
		limit, unit = limit/mega, "MB"
	case limit >= kilo && limit%kilo == 0:
		limit, unit = limit/kilo, "KB"
	}
	return fmt.Errorf("%s is larger than the limit of %d %s", path, limit, unit)
}

// NewReader returns the text of r as it arrives, in constant memory. It waits only for the two to
// four bytes that identify the encoding, and for the byte after a Ctrl-Z. So, unlike [Read], it
// detects UTF-16 without a byte-order mark only if the first character is Latin.
func NewReader(r io.Reader) io.Reader { return newReader(r, utf16Unit) }

func newReader(r io.Reader, sampleSize int) io.Reader {
	return transform.NewReader(&decoder{source: r, sampleSize: sampleSize}, &lineEnds{})
}

// InvalidColumn returns the column, from 1, of the first byte of line that is
// not UTF-8, or 0 if there is none.
func InvalidColumn(line string) int {
	column := 0
	for i, r := range line {
		column++
		if r == utf8.RuneError && !strings.HasPrefix(line[i:], string(utf8.RuneError)) {
			return column
		}
	}
	return 0
}

const ctrlZ = 0x1A

// lineEnds turns CR LF and CR into LF, and drops a final Ctrl-Z.
type lineEnds struct{ afterCR bool }

func (l *lineEnds) Reset() { l.afterCR = false }

func (l *lineEnds) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for ; read < len(src); read++ {
		b := src[read]
		last := read == len(src)-1
		switch {
		case b == ctrlZ && last && atEOF:
			continue
		case b == ctrlZ && last:
			return written, read, transform.ErrShortSrc
		case b == '\n' && l.afterCR:
			l.afterCR = false
			continue
		case written == len(dst):
			return written, read, transform.ErrShortDst
		}
		l.afterCR = b == '\r'
		if l.afterCR {
			b = '\n'
		}
		dst[written] = b
		written++
	}
	return written, read, nil
}
