package hexdump

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

type format struct {
	name  string
	write func(data []byte) string
}

var formats = []format{
	{"packed", listOf("%02x", "")},
	{"spaced", listOf("%02X", " ")},
	{"lines", listOf("%02x", "\n")},
	{"colons", listOf("%02x", ":")},
	{"0x", listOf("%#x", ", ")},
	{"escapes", listOf(`\x%02x`, "")},
	{"assembler", listOf("0%02Xh", ",")},
	{"commented", listOf("$%02X", " /* 41 */ ")},
	{"xxd", layout{"%08x: ", 16, 2, " %s", 0, false}.write},
	{"xxd-g1-c8", layout{"%08x: ", 8, 1, " %s", 0x7f0, false}.write},
	{"xxd-g4-c5", layout{"%08d: ", 5, 4, " %s", 0, false}.write},
	{"hexdump", layout{"%08x  ", 16, 1, " |%s|", 0, true}.write},
	{"od", layout{"%06x ", 16, 1, "%.0s", 0xabcdef, true}.write},
	{"od-z", layout{"%06x ", 16, 1, " >%s<", 3, true}.write},
}

func listOf(verb, separator string) func([]byte) string {
	return func(data []byte) string {
		words := make([]string, len(data))
		for i, b := range data {
			words[i] = fmt.Sprintf(verb, b)
		}
		return strings.Join(words, separator)
	}
}

type layout struct {
	offset         string
	columns, group int
	text           string
	from           int
	squeezed       bool // with * and a final offset
}

func (l layout) write(data []byte) string {
	var out strings.Builder
	var last []byte
	offset, starred := l.from, false
	for row := range slices.Chunk(data, l.columns) {
		repeats := l.squeezed && bytes.Equal(row, last)
		if !repeats {
			var groups []byte
			for group := range slices.Chunk(row, l.group) {
				groups = fmt.Appendf(groups, "%x ", group)
			}
			shown := slices.Clone(row)
			for i, b := range shown {
				if b < ' ' || b > '~' {
					shown[i] = '.'
				}
			}
			width := 2*l.columns + (l.columns+l.group-1)/l.group
			fmt.Fprintf(&out, l.offset+"%-*s"+l.text+"\n", offset, width, groups, shown)
		} else if !starred {
			out.WriteString("*\n")
		}
		offset, last, starred = offset+len(row), row, repeats
	}
	if l.squeezed {
		fmt.Fprintf(&out, l.offset+"\n", offset)
	}
	return out.String()
}

// sample returns bytes whose text column is hard to tell from hex, or noise.
func sample(random *rand.Rand, size int) []byte {
	alphabet := []string{"", "12ab ", "|><#;*/ 0", "0", " ", "\x00", "aA"}[random.IntN(7)]
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(random.Uint32())
		if alphabet != "" {
			data[i] = alphabet[random.IntN(len(alphabet))]
		}
	}
	return data
}

func utf16LE(text string) (out []byte) {
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		out = binary.LittleEndian.AppendUint16(out, unit)
	}
	return out
}

func savedForms(text string) []string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return []string{
		text, strings.ToUpper(text), strings.Join(lines, "\r"),
		"\uFEFF# log\n" + strings.ReplaceAll(text, "\n", "\n\n"),
		string(utf16LE(strings.ReplaceAll(text, "\n", "\r\n"))),
	}
}

func TestEveryFormatReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range formats {
		for round := range 100 {
			data := sample(random, 1+round%70)
			for _, text := range savedForms(f.write(data)) {
				if got, err := read(text); got != string(data) || err != nil {
					t.Fatalf("%s:\n%s\ngot %q, %v; want %q", f.name, text, got, err, data)
				}
			}
		}
	}
}

func TestAPieceMayEndAnywhereInALongLine(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, f := range formats {
		data := sample(random, pieceSize)
		text := f.write(data)
		for shift := range 14 {
			if got, err := read(strings.Repeat(" ", shift) + text); got != string(data) || err != nil {
				t.Fatalf("%s, shifted by %d: got %d bytes, %v", f.name, shift, len(got), err)
			}
		}
	}
}

func TestDamagedTextReadsTheSameHoweverItIsSplit(t *testing.T) {
	const damage = "0a:x*\\/#;$h|>\"{=- \n\n\x00\xc2"
	random := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		text := []byte(formats[random.IntN(len(formats))].write(sample(random, 1+random.IntN(50))))
		for range random.IntN(4) {
			text[random.IntN(len(text))] = damage[random.IntN(len(damage))]
		}
		text = text[:len(text)-random.IntN(len(text))/2]
		LooksLike(text)
		want, wantErr := io.ReadAll(io.LimitReader(NewReader(bytes.NewReader(text), "in"), sampleSize))
		split := iotest.OneByteReader(NewReader(iotest.OneByteReader(bytes.NewReader(text)), "in"))
		got, err := io.ReadAll(io.LimitReader(split, sampleSize))
		if !bytes.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q: got %q, %v; whole, %q, %v", text, got, err, want, wantErr)
		}
	}
}

func traffic(size int) []byte {
	const message = "\x1b@\x1f$\x05\x02Total 12.50\r\n"
	return bytes.Repeat([]byte(message), size/len(message))
}

func TestAnyStartOfADumpLooksLikeOne(t *testing.T) {
	for _, f := range formats {
		for _, text := range savedForms(f.write(traffic(4000))) {
			for size := 4000; size < 4010; size++ {
				if !LooksLike([]byte(text[:size])) {
					t.Fatalf("%s, cut at %d: %.80q", f.name, size, text)
				}
			}
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, f := range formats {
		b.Run(f.name, func(b *testing.B) {
			text := f.write(traffic(1 << 20))
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := io.Copy(io.Discard, NewReader(strings.NewReader(text), "in")); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
