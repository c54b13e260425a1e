package detect_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

func plain(data []byte) wire.Chunk { return wire.Chunk{Data: data} }

func detectAll(pieces ...[]byte) detect.Result {
	d := detect.New()
	for _, p := range pieces {
		d.Add(plain(p))
	}
	return d.Result()
}

func cp866(t *testing.T, text string) string {
	encoded, err := charmap.CodePage866.NewEncoder().String(text)
	must(t, err)
	return encoded
}

func TestHeadlines(t *testing.T) {
	const plainText = "cannot tell: plain text, which every panel shows"
	const sale = "\x1bQACoffee 2.50\r\x1bQBTotal 12.50\r"
	for _, c := range []struct{ name, data, want string }{
		{"CD5220", sale, "kube --set emulation=cd5220"},
		{"ESC/POS", "\x0cTea\x1f$\x01\x02Total\x1fX\x04", "kube --set emulation=escpos"},
		{"either emulation", "\x1b@Tea\x1b@Coffee\x1b@", "kube"},
		{"a printer behind it", "\x1b=\x01\x1ba\x01\x1bE\x01SHOP\n\x1dV\x00\x1b=\x02" + sale,
			"kube --set emulation=cd5220"},
		{"from inside a command", "\x01\x02Total\x1f$\x01\x01Tea\x1f$\x01\x02", "kube --set emulation=escpos"},
		{"QTERM-II", "\x1bEReady\x1bIA@Oil", "qterm2"},
		{"a command of the IV", "\x1bEReady\x1bIA@Oil\x1bpA", "qterm4"},
		{"multidrop", "dy\r07\x1bEReady\r03\x1bW\r07\x1bIA@Oil\r", "qterm4 --set mode=multidrop --set address=7"},
		{"a clock is no address", "\x1bE\x1bIA@\r12:00\r12:01\r12:02\r", "qterm2"},
		{"QTP, two rows", "\x1bY  Oil\x1bY! Air", "qtp-c2"},
		{"QTP, four rows", "\x1bY  Oil\x1bY# Air", "qtp-c4"},
		{"QTP, forty columns", "\x1bY  Oil\x1bY!@Air", "qtp-c24"},
		{"a bar graph", strings.Repeat("\x1bY! \x04\x04\x04\x04\x04\x04\x04\x04\x02", 3), "qtp-c2"},
		{"master-slave", "\xff\x00\x81\x1bY# Oil\xff\x00\x81", "qtp-c4 --set mode=master-slave --set address=0x81"},
		{"APT", "\x0cOil\x10 !Air\x1bT", "apt1000g"},
		{"Logic Controls", "\x1f\x11\x10\x00Tea 2.50\x10\x14Total 2.50\x10\x00Milk", "pole --set emulation=logic"},
		{"UTC", strings.Repeat("\x1eTea 2.50\x10\x14Total\x18", 3), "pole --set emulation=utc"},
		{"AEDEX", "!#1Tea 2.50\r!#2Total 2.50\r", "pole --set emulation=aedex"},
		{"another attention code", "!#8  \r  1Tea\r  2Total\r", "pole --set emulation=aedex"},
		{"DSP800", "\x04\x01C1X\x17Tea\x04\x01PE\x17Total", "pole --set emulation=dsp800"},
		{"CD5220's ESC [ H", strings.Repeat("\x0c\x1b[HTea\r\n2.50", 20), "kube --set emulation=cd5220"},
		{"CD5220's ESC [ K", strings.Repeat("\x0c\x1b[HTea\x1b[K*", 20), "kube --set emulation=cd5220"},
		{"two rows of ANSI", "\x1b[2J\x1b[1;1HTea\x1b[2;1HTotal", "ba63"},
		{"four rows of ANSI", "\x1b[2J\x1b[1;1HTea\x1b[4;1HTotal", "vt100 --set emulation=ansi"},
		{"more control codes than commands", strings.Repeat("Pump running\x10\t\x1b3\x10\t1\x10\x1b5\t\x10\t\x10", 9),
			"cannot tell: an unknown protocol, which no command table explains"},
		{"nothing", "", "cannot tell: too little, only 0 bytes"},
		{"one command", "Oil pressure\x1bIA@is too low", "cannot tell: too little evidence, though it leans to qterm"},
		{"UTF-8", "Давление масла в норме\r\n", plainText},
		{"code page 866", cp866(t, "Давление масла в норме\r\nТемпература 61\r\n"), plainText},
		{"code page 866 in columns", cp866(t, "Молоко         52.00ИТОГО         112.50"), plainText},
		{"code page 866 on a till", cp866(t, "\x1bQAМолоко 52.00\r\x1bQBИТОГО 112.50\r"),
			"kube --set emulation=cd5220"},
		{"an icon after a command", strings.Repeat("\x1bE\x03 Menu\r\nOil 61 C\x1bK", 9), "qterm2"},
		{"a bar after a command", strings.Repeat("\x1bH"+strings.Repeat("\x04", 12)+"\x1bJ", 9), "qterm2"},
		{"signs after a command", strings.Repeat("\x1bE*** ALARM ***\r\n\x1bK$12.50", 9), "qterm2"},
		{"one Modbus request", "\x11\x03\x00\x6b\x00\x03\x76\x87", "cannot tell: a foreign protocol, Modbus RTU"},
		{"parity", string(withParity([]byte(sale), 0)),
			"cannot tell: 7-bit characters (7e1) read as 8n1; with the top bit stripped: kube --set emulation=cd5220"},
		{"after much text", strings.Repeat("Ready\r\n", 20000) + sale, "kube --set emulation=cd5220"},
	} {
		result := detectAll([]byte(c.data))
		if got := result.Headline(); got != c.want {
			t.Errorf("%s: want %q, got\n%s", c.name, c.want, &result)
		}
	}
}

func TestDriversAreKnownDownToTheirSettings(t *testing.T) {
	for _, setUp := range setUps {
		result := detectAll(driven(t, rand.New(rand.NewPCG(1, 0)), setUp).data)
		got := strings.ReplaceAll(strings.TrimSuffix(result.Headline(), " --set emulation=escpos"), " --set", "")
		if got != setUp {
			t.Errorf("%s is taken for\n%s", setUp, &result)
		}
	}
}

func TestAnySplitGivesTheSameResultAndAGuessCanBeConfigured(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, m := range catalog.Models() {
		for _, table := range m.Tables {
			for items := range 30 {
				source := sample.New(table, r)
				data := pick(r, source.Valid, source.Hostile)(items)
				whole, split := detectAll(data), detectAll(sample.Split(r, data)...)
				if !reflect.DeepEqual(whole, split) {
					t.Fatalf("%q\nwhole: %s\nsplit: %s", data, &whole, &split)
				}
				if g := whole.Guess; g != nil {
					_, err := catalog.Configure(g.Model, "", g.Settings...)
					must(t, err)
				}
			}
		}
	}
}

func TestTheReportSaysWhy(t *testing.T) {
	for data, want := range map[string]string{
		"\x1bY  Oil\x1bY\" Air":              "holds every cursor position has 4 rows of 20.",
		"\x1bY# Oil\x1bY!@Air":               "fit 4 rows of 20 best, with 1 off the screen.",
		"\x1bY  Oil\x1bK\x1bY! Air":          "A VT52 terminal takes these commands too.",
		strings.Repeat("\x0cOil 12\x1bK", 5): "cannot tell: a tie between qterm, qtp",
		"\x1bEOil\x1bIA@Air":                 "more tables fit no better; --format json lists them.",
		"\x1b@Tea\x1b@Milk\x1b@":             "Both emulations fit equally well.",
		"\x1b=\x01\x1ba\x01SHOP\n\x1b=\x02\x1bQATea 2.50\r\x1bQBTotal 2.50\r": "selects a printer behind the display",
	} {
		result := detectAll([]byte(data))
		if !strings.Contains(result.String(), want) {
			t.Errorf("%q: want %q in\n%s", data, want, &result)
		}
	}
}

func TestACommandOfItsOwnTellsAQTPFromAVT52(t *testing.T) {
	result := detectAll([]byte("\x1bY  Oil\x1bk\x1bY! Air"))
	if result.Headline() != "qtp-c2" || strings.Contains(result.String(), "VT52") {
		t.Error(&result)
	}
}

func TestAVT100GetsASizeThatHoldsItsCursorPositions(t *testing.T) {
	for data, want := range map[string]string{
		"\x1b[H\x1b[JOil\x1b[4;18HAir\x1b[999;999H\x1b[6n": "vt100 --set emulation=ansi",
		"\x1b[H\x1b[JOil\x1b[7;31HAir\x1b[K":               "vt100 --set emulation=ansi --set size=8x40",
		"\x1bH\x1bJOil\x1bY7dAir\x1bF\x1bG\x1b=\x1b>":      "vt100 --set emulation=vt52 --set size=24x80",
	} {
		if result := detectAll([]byte(data)); result.Headline() != want {
			t.Errorf("%q: want %s, got\n%s", data, want, &result)
		}
	}
}

func FuzzDetector(f *testing.F) {
	f.Add([]byte("\x1bH\x1bJOil\x1bY! Air\x1bY\"$6.00\x1bY#&1"))
	f.Add([]byte("07\x1bEReady\r07\x1bM\r07\x1bIA@Oil\r"))
	f.Add([]byte("\x1b=\x01SHOP\n\x1b=\x02\x1bQATea\r\x1b@Milk\x1f$\x01\x02"))
	f.Fuzz(func(t *testing.T, data []byte) {
		result := detectAll(data)
		if (result.Guess == nil) == (result.Inconclusive == nil) {
			t.Errorf("want a guess or a reason:\n%s", &result)
		}
	})
}
