package terminfo_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/acme"
	"github.com/faceplate-hmi/faceplate/internal/tool/terminfo"
)

func init() { catalog.Register(acme.Models()...) }

func entryOf(t *testing.T, panel string) (string, error) {
	t.Helper()
	words := strings.Fields(panel)
	c, err := catalog.Configure(words[0], "", words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	return terminfo.Entry(c)
}

// The bytes are those of the manuals, as the models' pages list them.
func TestCapabilities(t *testing.T) {
	for panel, want := range map[string]struct{ has, lacks string }{
		"qtp-c4": {
			`am cols#20 lines#4 clear=\014 el=\EK ed=\Ek cub1=\025 cup=\EY%p1%{32}%+%c%p2%{32}%+%c`,
			"xenl ind=",
		},
		"apt1000g": {
			`am cr=\015 cup=\020%p2%{32}%+%c%p1%{32}%+%c kcuu1=\013 kcud1=\005 kcub1=\010 kcuf1=\006 rmam=\0203#`,
			"xenl el= bel=",
		},
		"apt1000g crlf=on":        {"am", "cr="},
		"apt1000g display=scroll": {`am ind=\012`, "rmam= smam="},
		"qterm2":                  {`smcup=\EQ@\ER@ ri=\EZ civis=\Eb@ cup=\EI%p1%{64}%+%c%p2%{64}%+%c`, "am kcuu1="},
		"vt100":                   {`cup=\E[%p1%{1}%+%d;%p2%{1}%+%dH home=\E[1;1H rev=\E[7m sgr0=\E[m kcuu1=\E[A`, ""},
		"pole emulation=utc":      {`clear=\036 home=\020\001\015`, "cub1="}, // its backspace erases
		"qterm2 timing=real":      {`el=\EK`, "am"},
	} {
		entry, err := entryOf(t, panel)
		if err != nil {
			t.Fatal(err)
		}
		for capability := range strings.FieldsSeq(want.has) {
			if !strings.Contains(entry, "\t"+capability+",\n") {
				t.Errorf("%s lacks %s:\n%s", panel, capability, entry)
			}
		}
		for capability := range strings.FieldsSeq(want.lacks) {
			if strings.Contains(entry, "\t"+capability) {
				t.Errorf("%s has %s:\n%s", panel, capability, entry)
			}
		}
	}
}

func TestRefusalsGiveTheCause(t *testing.T) {
	for panel, cause := range map[string]string{
		"pole emulation=dsp800":    "take the answers for keys",
		"led8":                     "inside commands or packets",
		"acme":                     "inside commands or packets",
		"qterm4 mode=multidrop":    "an address on a bus",
		"qtp-c4 mode=master-slave": "an address on a bus",
	} {
		_, err := entryOf(t, panel)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", panel, err, cause)
		}
	}
}

func TestEveryModelHasAnEntryOrAReason(t *testing.T) {
	for _, m := range catalog.Models() {
		entry, err := entryOf(t, m.Name)
		if err == nil && !strings.Contains(entry, "\tcup=") || err != nil && !strings.Contains(err.Error(), m.Name) {
			t.Errorf("%s: %v\n%s", m.Name, err, entry)
		}
	}
}
