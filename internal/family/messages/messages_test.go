package messages

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/lcd"
)

func listed(f *File) string {
	var list []string
	for _, m := range f.Messages {
		list = append(list, fmt.Sprintf("%d=%s", m.Number, bytes.TrimRight(m.Codes, " ")))
	}
	return strings.Join(list, "|")
}

func TestAllThatASlotCanHoldReadsBack(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 1))
	for range 200 {
		slots := [][]byte{erasedSlot}
		for _, text := range []string{"", Erased, " <ERASED>", `"a", b;`, "=1+1", `# \x41`, "  centred",
			"0: Ready", "O,Ready", "number,text", "Messages", "sep=;", "1. Start;"} {
			slots = append(slots, fmt.Appendf(nil, "%-20s", text))
		}
		for range 20 {
			codes := make([]byte, 20)
			for i := range codes {
				codes[i] = byte(0x10 + r.IntN(0xF0))
			}
			slots = append(slots, codes)
		}
		f, err := Parse("f", Format(slots, lcd.A00), lcd.A00)
		if err != nil || len(f.Messages) != len(slots) || len(f.Notes) > 0 {
			t.Fatalf("%v in:\n%s", err, Format(slots, lcd.A00))
		}
		for n, m := range f.Messages {
			if m.Number != n || !bytes.Equal(m.Codes, slots[n]) {
				t.Fatalf("%q reads back as %q", slots[n], m.Codes)
			}
		}
	}
}

func TestFilesAsPeopleWriteThem(t *testing.T) {
	const want = "0=T\xf5r offen|1=12\" pipe, 5\xdf" // the codes of the HD44780's ROM
	for name, text := range map[string]string{
		"as pulled":     "\ufeffnumber,text\n0,\"Tür offen\"\n1,\"12\"\" pipe, 5°\"\n",
		"semicolons":    "sep=;\nNr;Text;\n0;Tür offen;\n;;\n1;12\" pipe, 5°;\n",
		"tabs":          "Line 4\nNo.\tText\n00\tTür offen\t\t\n01\t12\" pipe, 5°\t\t\n",
		"typed":         "# door\n\n 0, \"Tür offen\" \n1,\"12\\x22 pipe, 5\\xdf\"",
		"spaced":        "0.0; Tür offen\n1.0; 12\" pipe, 5°\n",
		"bare":          "\nTür offen\n12\" pipe, 5°\n\n",
		"Windows-1252":  "0;T\xfcr offen\n1;12\" pipe, 5\xb0\n",
		"DOS code page": "0;T\x81r offen\n1;12\" pipe, 5\xf8\n",
	} {
		if f, err := Parse("f", text, lcd.A00); err != nil || listed(f) != want {
			t.Errorf("%s: got %+v, %v", name, f, err)
		}
	}
}

func TestEveryErrorHasItsLine(t *testing.T) {
	_, err := Parse("f", "0,ok\n0,again\n1,123456789012345678901\n2,5 €\n"+
		"3,a,b\n4,\"open\nlost\n97,far\n5,\\x0D\n", lcd.A00)
	for _, want := range []string{
		"f:2: message 0 is already", "f:3: the text has 21", "f:4: the panel has no '€'", "f:5: more follows",
		"f:6: a quote", "f:7: want NUMBER", "f:8: no QTP", "f:9: a message cannot",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, unclear := range []string{
		"one\n\nthree\n", "Start\n1,5 bar\n", "# nothing\n", "number,text\nn/a,Start\n1,Stop\n",
		"text,number\nStart,0\n",
	} {
		if f, err := Parse("f", unclear, lcd.A00); err == nil {
			t.Errorf("%q reads as %s", unclear, listed(f))
		}
	}
}
