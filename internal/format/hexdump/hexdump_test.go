package hexdump

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func read(text string) (string, error) {
	data, err := io.ReadAll(NewReader(strings.NewReader(text), "in"))
	return string(data), err
}

func TestNotations(t *testing.T) {
	for want, texts := range map[string][]string{
		"": {"", "\n \n", "# nothing\n", "unsigned char a[] = {\n};\nunsigned int a_len = 0;\n"},
		"\x1b@\n": {
			"1b400a", "1B 40 0A", "1b\t40\r0a\r", "1b40 0a", "1b,40,0a,", "1B;40;0A", "1b:40:0a", "1B-40-0A",
			"0x1b, 0X40, 0xA", "0x1b0x400x0a", "0x1b400a", "$1B,$40,$0A", "$1B$40$0A",
			"1Bh 40H 00Ah", "1Bh, 40h, Ah ; reset",
			`\x1b\x40\x0a`, `\x1b, \x40 \x0a`, `"\x1b\x40" "\x0a"`, `b'\x1b\x40\x0a'`,
			`'\x1b', '\x40', '\x0a'`, `"1b 40 0a"`,
			"[1B][40][0A]", "<1B><40><0A>", "[1B, 40, 0A]", "1b\u00a040 \\\n0a",
			"data = bytes([0x1b, 0x40, 0x0a])", "x := []byte{0x1b, 0x40, 0x0a}",
			"static const uint8_t a[3] =\n{ 0x1b, /* 1\n2 */ 0x40, // 3\n0x0a };\nunsigned int a_len = 3;",
			"# a = 1\n\n1b 40 # caf\xe9\n; end\n0a",
			"00000000: 1b40 0a   .@.", "00000000: 1b40 0a   .@.  # reset", "00000000: 1b40 0a   xyz",
			"0: 1b 40 0a", "\t0x0010:  1b40 0a  .@.",
			"0000   1b 40 0a      .@.", "00000000  1b 40 0a  |.@.|", "000000 1b 40 0a",
			"123456 1b 40 0a\n\n123459", "0000000    1b  40  0a\n0000003",
			"000000 1b\n000001\n000000 40 0a\n000002", "00000000h: 1B 40-0A ; .@.",
		},
		"   ":                {"20:20:20", "20:20:20\n\n# end\n", "> 20\n> 20 20", "<20\n20 20>"},
		"@\x1b   ":           {"40:1b\n20:20:20", "{40}{1B}\n{20}{20}{20}"},
		"\x01AB\x02AB\x03AB": {"01 41 42\n02 41 42\n03 41 42"},
		"ABC\r\nDEF\r\n":     {"414243 0d 0a\n444546 0d 0a"},
		"12":                 {"00000000: 3132  12", "00000000: 31 32  12", "00000100: 31 32       12"},
		"\x2012\x20":         {"00000000: 2031 3220   12", "00000000: 2031 3220   12 "},
		"|>":                 {"00000000: 7c3e  |>", "000000 7c 3e  >|><\n000002", "00000000  7c 3e  ||>|"},
		"ABABABABC": {
			"000000 41 42\n*\n000008 43\n000009", "0000000 41 42\n*\n0000006 41 42\n0000010 43",
			"00000006: 4142\n00000008: 4142\n00000010: 4142\n*\n00000014: 43",
		},
	} {
		for _, text := range texts {
			if got, err := read(text); got != want || err != nil {
				t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	long := strings.Repeat("41", pieceSize)
	for _, c := range []struct{ text, before, want string }{
		{"41\n42 Hello", "AB", "2:4: 'H' is not a hex digit"},
		{"/* é */ 4g", "", "1:10: 'g' is not"},
		{"\x1b@", "", "1:1: the byte 0x1B"},
		{"41 4 42", "A", "1:4: an odd number"},
		{"1b401f2 41", "", "1:7: an odd number"},
		{long + " 4", strings.Repeat("A", pieceSize), "1:131074: an odd number"},
		{"41 0x", "A", "1:4: no hex digits"},
		{`\x4142`, "A", "1:5: text among"},
		{`b'\x41 \x42'`, "A", "1:7: text among"},
		{`"12\x41"`, "", "1:2: text among"},
		{`"\x41\r"`, "A", `1:6: only \x`},
		{"{27, 64}", "", "1:2: 27 in an array may be decimal"},
		{"{0x41, 64}", "A", "1:8: 64 in an array"},
		{"0x001b, 0x0040", "", "1:1: 0x001b is wider"},
		{"12:30:45 1B 40", "", "1:1: this looks like a date"},
		{"2026-01-15 1B 40", "", "1:1: this looks like a date"},
		{"09:15:01\n1B 40", "", "1:1: this looks like a date"},
		{"09:15\n1B 40", "", "1:1: this looks like a date"},
		{"41\n[09:15:01]\n42", "A", "2:1: this looks like a date"},
		{"41\n2026-01-15 # note\n42", "A", "2:1: this looks like a date"},
		{"> 41\n> 42\n< 43", "AB", "3:1: > and < seem"},
		{"<- 41\n-> 42", "A", "2:1: > and < seem"},
		{"10,41\n11,42\n12,43", "\x10A\x11B", "3:1: the first column counts up"},
		{"09\t41 41\n0A\t42 42\n0B\t43", "\tAA\nBB", "3:1: the first column counts up"},
		{"{27}{69}", "", "1:2: 27 in an array may be decimal"},
		{"#$1B#$45", "", "1:1: this # may"},
		{"#117#7", "", "1:1: this # may"},
		{"#1B#40", "", "1:1: this # may"},
		{"41 ; 42", "A", "1:4: this ; may"},
		{"41 /* 42\n43", "A", "1:4: this comment"},
		{"char a[] = {0x41};\nint a_len = 2;", "A", "2:13: the array has 1 bytes"},
		{" 41\n*\n 42", "A", "2:1: a * needs offsets"},
		{"000100 41 42", "", "1:1: 000100 may be an offset"},
		{"000000 41 42\n000003 43", "AB", "2:1: the offset is 000003, but the bytes above end at 000002"},
		{"00000000: 41  A\n00000000: 41  A", "A", "2:1: the offset is"},
		{"000000 41\n42 43", "A", "2:1: this line does not start"},
		{"000000 41 4g", "", "1:12: 'g'"},
		{"000000 41 42\n*\n", "AB", "2:1: no offset follows"},
		{"000000 41 42\n*\n000005", "AB", "3:1: the offset 000005 is not a whole"},
		{"0000000 41 42\n*\n0000020", "AB", "3:1: the offset 0000020 may be hex, octal"},
		{"000000 41\n*\nffffffffff", "A", "3:1: the * lines stand for more than the limit of 256 MB"},
		{"ffffffffffffffff: 41", "", "1:1: ffffffffffffffff is too large"},
		{"00000000: " + long, "", "1:1: a row of a dump is longer"},
		{"0000000 4241 0043\n0000003", "", "1:9: these are little-endian"},
		{"000000 4241 0043\n000003", "", "1:8: these are little-endian"},
		{"00000000: 44434241  ABCD", "", "1:11: these are little-endian"},
		{"00000000: 2041       A ", "", "1:11: these are little-endian"},
		{"00000000:   030201    ...", "", "1:13: these are little-endian"},
		{"0000000 101 102", "", "1:9: these are not bytes"},
		{"0000000  65  66", "", "1:10: these may be the decimal"},
		{"00000000: 01000001 01000010    AB", "", "1:32: the text column does not match"},
	} {
		got, err := read(c.text)
		if got != c.before || err == nil || !strings.HasPrefix(err.Error(), "in:"+c.want) {
			t.Errorf("%.60q: got %.20q, %v; want %.20q, %s", c.text, got, err, c.before, c.want)
		}
	}
}

func TestALineArrivesBeforeTheNextIsRead(t *testing.T) {
	broken := errors.New("unplugged")
	r := NewReader(io.MultiReader(strings.NewReader("41 42\n4"), iotest.ErrReader(broken)), "in")
	p := make([]byte, 10)
	if n, err := r.Read(p); string(p[:n]) != "AB" || err != nil {
		t.Errorf("got %q, %v", p[:n], err)
	}
	if _, err := r.Read(p); !errors.Is(err, broken) {
		t.Errorf("got %v, want the source's error", err)
	}
}

func TestALongLineIsNotKept(t *testing.T) {
	const size = 40 * pieceSize
	r := newReader(bytes.NewReader(bytes.Repeat([]byte("1b"), size)), "in")
	if n, err := io.Copy(io.Discard, r); n != size || err != nil {
		t.Fatalf("got %d bytes, %v", n, err)
	}
	if kept := cap(r.out) + cap(r.carry) + cap(r.row.data); kept > 4*pieceSize {
		t.Errorf("the buffers grew to %d bytes", kept)
	}
}

func TestLooksLike(t *testing.T) {
	for want, texts := range map[bool][]string{
		true: {
			"1b 40", "1B401F240502", "48 65 6c 6c 6f", "0x31, 0x32", `\x31\x32`, "00000000: 3132  12",
			"000000 31 32\n000002\n", "00000000  31  |1|\n", "0000000 4241 0043\n0000003\n",
		},
		false: {
			"", "12.50", "$12", "$12 $34 $56 $78", "1234567890", strings.Repeat("0123456789", 500),
			"12 34 56 78\r\n", "12:30:45", "2026-01-15",
			"10: 25", "0001: 25\r\n0002: 30\r\n", "000001 10\r\n000002 20\r\n", "000000 1234",
			"CAFE", "DEAD BEEF FACE FEED", "AB12345678", "A1 B2 C3 D4",
			"12h 30h", "Total 12", "\x1b@1b 40 1f 24", strings.Repeat("-", 40), strings.Repeat("A", 40), "# 1",
		},
	} {
		for _, text := range texts {
			if LooksLike([]byte(text)) != want || LooksLike(utf16LE(text)) != want {
				t.Errorf("%.40q: want %v", text, want)
			}
		}
	}
}
