package qdata

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSpellings(t *testing.T) {
	for _, c := range [][3]string{
		{"[Version 3.0] [SHIFT MODE] Lock", "[shift mode]", "lock"},
		{"[version] v2.1 <Baud_Rate> br2400", "baud", "2400"},
		{"[data format] DF7E2", "format", "7e2"},
		{"[format] 8o1", "format", "8o1"},
		{"[serial mode] full duplex", "mode", "duplex"},
		{"[serial mode] multi-drop", "mode", "multidrop"},
		{"[serial mode] 1", "mode", "block"},
		{"[unit address] 07", "address", "7"},
		{"[auto wrap mode] disable", "[auto wrap]", "off"},
		{"[insert/replace mode] on", "[insert mode]", "insert"},
		{"[md/block response mode] 0", "[MD/Block response mode]", "off"},
		{"[timeout] x1f", "[timeout delay]", "31"},
		{"[eop] '#'", "[EOP]", "x23"},
		{"[contrast]\n; dark\n0x20,", "[contrast]", "32"},
		{"<timeout> 0Dh", "<timeout>", "x0D"},
		{"<K00> 'a;b<k01>[',39,'' ; 'c'", "<k00>", "'a;b<k01>[',x27"},
		{`<m5> \L1ON\P10\D1off`, "<m05>", `\l1on,\p,10,\d1off`},
		{"<rpt43> No", "<rpt43>", "off"},
		{"<k75>", "<k75>", ""},
	} {
		same(t, clean(t, iv24, c[0]), map[string]string{c[1]: c[2]})
	}
}

// A bad value is an error or, for a guessed identifier, a warning with the same cause.
func TestErrors(t *testing.T) {
	for _, c := range [][2]string{
		{"hello [contrast] 1", `1:1: "hello" comes before any`},
		{"[contrast 1", "1:1: this [ has no closing ]"},
		{"[contrast] 1\n<k00 'a'", "2:1: [contrast]: this < has no closing >"},
		{"[what] 1\n<k00 'a'", "2:1: this < has no closing >"},
		{"<k00> 'abc\n<k01> 'd'", "1:7: <k00>: this ' has no closing '"},
		{"[contrast]", "1:1: [contrast]: the value is missing"},
		{"[contrast] 1 dark", `1:14: [contrast]: takes one value, but "dark"`},
		{"[contrast] 64", `1:12: [contrast]: "64" is not a number from 0 to 63`},
		{"[contrast] -1", `1:12: [contrast]: "-1" is not a number`},
		{"[buzzer duration] 0", `1:19: [buzzer duration]: "0" is not a number from 1 to 63`},
		{"[backlight] 'on'", "1:13: [backlight]: takes a keyword without quotes"},
		{"[backlight] dim", `1:13: [backlight]: "dim" is not one of off, on`},
		{"[backlight] 1", "1:13: [backlight]: a number for a keyword needs a qterm4"},
		{"[baud rate] 2", "1:13: [baud rate]: what the number 2 stands for is unpublished"},
		{"[baud rate] 19200", `1:13: [baud rate]: "19200" is not one of 9600,`},
		{"[shift mode] 1", "1:14: [shift mode]: a number for a keyword needs a qterm4"},
		{"<k00> 256", `1:7: <k00>: "256" is not a number from 0 to 255`},
		{"<k00> 99999999999999999999999", `1:7: <k00>: "99999999999999999999999" is not a number`},
		{`<k00> "abc"`, `1:7: <k00>: "\"abc\"" is no number or keyword`},
		{"<k00> ‘a’", `1:7: <k00>: "‘a’" is no number or keyword`},
		{"<k00> 'aü'", `1:9: <k00>: "ü" is not printable ASCII`},
		{"<k00> '\x1b'", `1:8: <k00>: "\x1b" is not printable ASCII`},
		{`<k00> \l6on`, `1:7: <k00>: unknown keyword "\l6on"`},
		{`<k00> \p,0`, `1:10: <k00>: "0" is not a number from 1 to 255`},
		{`<k00> \p,'a'`, "1:7: <k00>: a pause needs its length"},
		{`<k00> \L,27`, `1:7: <k00>: \L needs a qterm4`},
		{`<k00> \S`, `1:7: <k00>: \S needs a qterm4`},
		{"<char0> 0,1,2", "1:1: <char0>: takes a code and 8 rows"},
		{"<char0> 7,0,0,0,0,0,0,0,0", "1:9: <char0>: a custom character cannot have a code from x07 to x1B"},
		{"<char0> 27,0,0,0,0,0,0,0,0", "1:9: <char0>: a custom character cannot"},
		{"<char0> 0,32,0,0,0,0,0,0,0", `1:11: <char0>: "32" is not a number from 0 to 31`},
		{`<k00> \l1on,'` + strings.Repeat("a", 254) + "'", "1:1: <k00>: the string takes 256 bytes"},
	} {
		entries, notes, err := ii24.Parse("f", c[0])
		if err == nil {
			id := find(c[0][:strings.IndexAny(c[0], "]>")+1])
			same(t, id.published(), false)
			place, cause, _ := strings.Cut(c[1], " "+id.name+": ")
			want := fmt.Sprintf("f:%s warning: %s is NOT LOADED, as if the file lacked it: %s", place, id.name, cause)
			if len(entries) != 0 || len(notes) != 1 || !strings.HasPrefix(notes[0], want) {
				t.Errorf("%s: entries %v, notes %q, want only %s", c[0], entries, notes, want)
			}
			continue
		}
		if entries != nil || err == nil || !strings.HasPrefix(err.Error(), "f:"+c[1]) ||
			strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: entries %v, error %v, want only %s", c[0], entries, err, c[1])
			continue
		}
		same(t, errors.Is(err, ErrNeedsIV), strings.Contains(c[1], "qterm4"))
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range [][2]string{
		{`[contrst] Bob's "x" 1.5 \q`,
			"1:1: warning: unknown identifier [contrst] is ignored; the nearest is [contrast]"},
		{"[a\x1bb]", `1:1: warning: unknown identifier [a\x1bb]`},
		{`<m00> \L,1`, "1:1: warning: <m00> is ignored: it needs a qterm4"},
		{"<k01> 'a'\n <k01> 'b'", "2:2: warning: <k01> is also on line 1"},
		{"<k04> 'a' <k14> 'b'", "1:1: warning: the 24-key keypad has no key for <k04>; if the file is for 40 keys"},
		{"<char0> 1,0,0,0,0,0,0,0,0", "1:1: warning: <char0> and <char1> have the same code, x01"},
	} {
		entries, notes, err := ii24.Parse("f", c[0]+"\n<k00> 'z'")
		if err != nil || entries["<k00>"] != "'z'" || len(notes) != 1 || !strings.HasPrefix(notes[0], "f:"+c[1]) {
			t.Errorf("%s: error %v, notes %q, want %s", c[0], err, notes, c[1])
		}
	}
	_, notes, _ := ii24.Parse("f", "; nothing\n")
	same(t, notes, []string{"f:1:1: warning: the file has no identifiers, so it sets nothing"})
}

// QTERM-II 3.3: 730 bytes can be added to the factory's.
func TestMoreThanARealTerminalHolds(t *testing.T) {
	text := fmt.Sprintf(`<kr00> \l1on,'%s' <kr01> '%s' <kr02> '%s'`,
		strings.Repeat("a", 253), strings.Repeat("b", 255), strings.Repeat("c", 220))
	clean(t, ii24, text)
	clean(t, iv24, text+",0")
	entries, notes, _ := ii24.Parse("f", text+",0")
	same(t, len(entries), 3)
	same(t, notes, []string{
		"f:1:1: warning: the file takes about 1001 bytes, and a real qterm2 holds about 1000; Faceplate loads it all",
	})
}

func TestMessagesAreLimited(t *testing.T) {
	_, notes, err := ii24.Parse("f", strings.Repeat("<k27> 1 [shift mode] x\n", 2*maxMessages))
	same(t, len(notes), maxMessages+1)
	same(t, strings.Count(err.Error(), "\n"), maxMessages)
}

func load(t *testing.T, content string) (map[string]string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "QDATA24.V30")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	entries, _, err := ii24.Load(path)
	return entries, err
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "; note\n[shift mode] lock ; note\n<k00> 'Go'\n"
	for _, content := range []string{
		strings.ReplaceAll(text, "\n", "\r\n") + "\x1a",
		text + strings.Repeat("\x1a", 90),
		text + "\x1a\x00\x00\r\n",
		text + "\x1aold <k01> 'memory",
		"; \x1a is an arrow in CP437\n<k00> 'Go' [shift mode] lock\x1a\x1a",
		strings.ReplaceAll(text, "\n", "\r"),
		strings.ReplaceAll(text, "note", "\xab s, 20 \xb0C"),
		"\xef\xbb\xbf" + text,
		"\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00",
		text + strings.Repeat(" ", maxFileSize-len(text)),
	} {
		entries, err := load(t, content)
		same(t, err, nil)
		same(t, entries, map[string]string{"[shift mode]": "lock", "<k00>": "'Go'"})
	}
	if _, err := load(t, strings.Repeat(" ", maxFileSize+1)); err == nil ||
		!strings.Contains(err.Error(), "larger than") {
		t.Errorf("a file over the limit: %v", err)
	}
}

func TestOnlyMoreThanPaddingAfterCtrlZIsWarnedOf(t *testing.T) {
	same(t, clean(t, ii24, "[contrast] 9\n\x1a\x1a\x00\n"), map[string]string{"[contrast]": "9"})
	_, notes, err := ii24.Parse("f", "[contrast] 9\n \x1a\n[contrast] 8")
	same(t, err, nil)
	same(t, notes, []string{"f:2:2: warning: this Ctrl-Z ends the file, as on DOS; what follows it is ignored"})
}

// QTERM-IV 3.4.1 has a number for every parameter, but lists neither names nor numbers.
func TestAnUnreadableValueOfAGuessedIdentifierIsAWarning(t *testing.T) {
	for _, terminal := range []Terminal{ii24, iv24} {
		for _, id := range identifiers() {
			entries, notes, err := terminal.Parse("f", id.name+" 999\n<k75>")
			switch {
			case !terminal.supports(id):
			case id.published():
				same(t, err != nil, true)
			case err != nil || len(notes) != 1 || !strings.Contains(notes[0], "warning: "+id.name+" is NOT LOADED"):
				t.Errorf("%s: error %v, notes %q", id.name, err, notes)
			default:
				same(t, entries, map[string]string{"<k75>": ""})
			}
		}
	}
	entries, notes, _ := iv24.Parse("f", "[baud rate] 4800 [baud rate] 2 [data format] 0 [key click] 1")
	same(t, entries, map[string]string{"baud": "4800", "[key click]": "on"})
	same(t, len(notes), 2)
	same(t, strings.Contains(notes[1], "unpublished"), true)
}
