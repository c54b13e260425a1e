package messages

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/lcd"
)

var (
	placed      = regexp.MustCompile(`^f(:\d+)?:? \P{Cc}+$`)
	withContent = regexp.MustCompile(`^[^#]*[0-9A-Za-z]`)
)

// A file is refused with its place, or gives whole slots that read back from
// the file that is written for them.
func FuzzMessages(f *testing.F) {
	for _, text := range []string{
		"\ufeffnumber,text\n0,\"Ready\"\n1,<erased>\n2,\"\\x3D1 \"\"a\"\"\"\n",
		"# plain\nPump 1\n  20 °C\n", ";No;Text\n;1.0;M\xfcller;\n",
		"3\tｱｲｳ\n3\ttwice\n", "300,a text that is longer than a slot",
	} {
		f.Add(text)
	}
	for _, texts := range doubtful {
		f.Add(texts[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Parse("f", text, lcd.A00)
		if err != nil {
			for fault := range strings.SplitSeq(err.Error(), "\n") {
				if !placed.MatchString(fault) {
					t.Errorf("%q lacks its place, or is not printable", fault)
				}
			}
			return
		}
		checkNoLineIsLost(t, text, file)
		seen := map[int]bool{}
		for _, m := range file.Messages {
			if len(m.Codes) != qtpcmd.MessageLength || m.Number < 0 || seen[m.Number] {
				t.Fatalf("%+v is no whole slot of its own", m)
			}
			seen[m.Number] = true
			written := Format([][]byte{m.Codes}, lcd.A00)
			again, err := Parse("f", written, lcd.A00)
			if err != nil || len(again.Messages) != 1 || !bytes.Equal(again.Messages[0].Codes, m.Codes) {
				t.Errorf("%q was written as %q, which reads as %s", m.Codes, written, fmt.Sprint(again, err))
			}
		}
	})
}

// checkNoLineIsLost wants a message or a note for each line with a letter or a digit,
// but for comments, "sep=" and one header that is known as such.
func checkNoLineIsLost(t *testing.T, text string, file *File) {
	for _, note := range file.Notes {
		if !placed.MatchString(note) {
			t.Errorf("%q lacks its place, or is not printable", note)
		}
	}
	headers := 0
	for i, line := range strings.Split(strings.TrimPrefix(text, byteOrderMark), "\n") {
		isNote := func(note string) bool { return strings.HasPrefix(note, fmt.Sprintf("f:%d: ", i+1)) }
		switch {
		case !withContent.MatchString(line) || strings.HasPrefix(line, "sep="):
		case slices.ContainsFunc(file.Messages, func(m Message) bool { return m.Line == i+1 }):
		case slices.ContainsFunc(file.Notes, isNote):
		case headers == 0 && isHeader(textfile.FromCodePage(line)):
			headers++
		default:
			t.Errorf("line %d of %q is lost in silence", i+1, text)
		}
	}
}
