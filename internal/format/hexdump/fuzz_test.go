package hexdump

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
)

var placed = regexp.MustCompile(`^in:\d+:\d+: \PC+$`)

// Any text reads the same however it is split, or is refused with its place.
// Taken as bytes, it reads back from each format.
func FuzzHex(f *testing.F) {
	for i, format := range formats {
		f.Add(uint8(i), format.write([]byte("\x1b@12ab |>"+strings.Repeat("0", 50))))
	}
	f.Add(uint8(0), "static const uint8_t a[3] =\n{ 0x1b, /* 1\n2 */ 0x40, // 3\n0x0a };")
	f.Add(uint8(0), string(utf16LE("[1B][40] ; é\r\nb'\\x0a'\x1a")))
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		// A * in a dump stands for any number of rows.
		start := func(r io.Reader) (string, error) {
			data, err := io.ReadAll(io.LimitReader(NewReader(r, "in"), 1<<16))
			return string(data), err
		}
		whole, err := start(strings.NewReader(text))
		if err != nil && !placed.MatchString(err.Error()) {
			t.Errorf("%q lacks its place, or is not printable", err)
		}
		split, splitErr := start(iotest.OneByteReader(strings.NewReader(text)))
		if split != whole || fmt.Sprint(splitErr) != fmt.Sprint(err) {
			t.Errorf("whole: %q, %v\nsplit: %q, %v", whole, err, split, splitErr)
		}
		LooksLike([]byte(text))

		written := formats[int(kind)%len(formats)].write([]byte(text))
		if got, err := read(written); text != "" && (got != text || err != nil) {
			t.Errorf("%s\nreads as %q, %v", written, got, err)
		}
	})
}
