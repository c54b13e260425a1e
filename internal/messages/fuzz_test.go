package messages

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/protocol/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

var placed = regexp.MustCompile(`^f(:\d+)?:? \P{Cc}+$`)

// A file is refused with its place, or gives whole slots that read back from
// the file that is written for them.
func FuzzMessages(f *testing.F) {
	for _, text := range []string{
		"\ufeffnumber,text\n0,\"Ready\"\n1,<erased>\n2,\"\\x3D1 \"\"a\"\"\"\n",
		"# plain\nPump 1\n  20 °C\n", ";No;Text\n;1.0;M\xfcller;\n", "3\tｱｲｳ\n3\ttwice\n", "300,a text that is longer than a slot",
	} {
		f.Add(text)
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
		seen := map[int]bool{}
		for _, m := range file.Messages {
			if len(m.Codes) != qtpcmd.MessageLength || m.Number < 0 || seen[m.Number] {
				t.Fatalf("%+v is no whole slot of its own", m)
			}
			seen[m.Number] = true
			written := Format([][]byte{m.Codes}, lcd.A00)
			if again, err := Parse("f", written, lcd.A00); err != nil || len(again.Messages) != 1 || !bytes.Equal(again.Messages[0].Codes, m.Codes) {
				t.Errorf("%q was written as %q, which reads as %s", m.Codes, written, fmt.Sprint(again, err))
			}
		}
	})
}
