package compare

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Lines are 10 ms apart: > is from the host, < from the real panel, and + a pause.
// gap is missed traffic, and cts lowers CTS.
var conversations = []struct {
	name, panel, lines string
	want               Tally
	says               string
}{
	{"keys around an answer in pieces", "qterm2", `<"7"|>ESC "N"|<"8v3"|<".0" XOFF XON`, Tally{Agreed: 1}, ""},
	{"XOFF inside an answer", "qterm2", `>ESC "N"|<"v3" XOFF ".0" XON`, Tally{Agreed: 1}, ""},
	{"queries ahead of their answers", "qterm2", `>ESC "N" ESC "X" ESC "N"|<"v3.0@@v3.0"`, Tally{Agreed: 3}, ""},
	{"a late answer", "qterm2", `>ESC "N"|+800ms|<"v3.0"`, Tally{Agreed: 1}, ""},
	{"an answer that waits for XON", "qterm2", `>XOFF ESC "N"|+5s|>XON|<"v3.0"`, Tally{Agreed: 1}, ""},
	{"XOFF straight after a query", "qterm2", `>ESC "N" XOFF|+5s|>XON|<"v3.0"`, Tally{Unchecked: 1}, ""},
	{"a key and another version", "qtp-c2", `>ESC "V"|<"A2.0"`,
		Tally{Differed: 1}, `ESC "V" (read version): the real panel answered "2.0", Faceplate answers "1.3"`},
	{"another version of a QTERM", "qterm2", `>ESC "N"|<"v2.1"`, Tally{Differed: 1}, "; see the setting version"},
	{"no answer", "qterm2", `>"ab" ESC "n"|>ESC "N"|<"v3.0"`,
		Tally{Agreed: 1, Differed: 1}, `offset 2: ESC "n" (user area size): the real panel answered nothing`},
	{"an answer like the start of the next", "qterm2", `>ESC "W" ESC "X"|<"A@@"`,
		Tally{Agreed: 1, Explained: 1}, "real keys"},
	{"an earlier screen", "qterm2", `>ESC "X"|<"BD"`, Tally{Explained: 1}, "before the tap began"},
	{"a known screen", "qterm2", `>ESC "E" ESC "X"|<"BD"`, Tally{Differed: 1}, `"BD"`},
	{"an earlier user area", "qterm2", `>ESC "m@" ESC "N"|<"Cabcv3.0"`,
		Tally{Agreed: 1, Explained: 1}, `answered "Cabc"`},
	{"an earlier EEPROM", "qtp-c2", `>ESC "!n"|<"x"`, Tally{Explained: 1}, "EEPROM held"},
	{"a known EEPROM", "qtp-c2", `>ESC "!Ny" ESC "!n"|<"x"`, Tally{Differed: 1}, `"y"`},
	{"a message that we lack", "qtp-c2", `>ESC "!E" 50|<"12345678901234567890" CR LF`,
		Tally{Differed: 1}, "Faceplate answers nothing"},
	{"a message that both lack", "qtp-c2", `>ESC "!E" 50|<"A"`, Tally{Agreed: 1}, ""},
	{"calls, keys and another unit", "qtp-c2 mode=master-slave",
		`>@0x80 ESC "V"|<"A"|>@0x80|<"1."|<"3"|>@0x81|<"9.9"|>@0x80|<0xFF`,
		Tally{Agreed: 3}, ""},
	{"a call in pieces", "qtp-c2 mode=master-slave", `>@0x80|>ESC|>"V"|<0xFF|>@0x80|<"1.3"`, Tally{Agreed: 2}, ""},
	{"a deferred answer", "qtp-c2 mode=master-slave", `>@0x80 ESC "V"|<0xFF|>@0x80 ESC "3"|<"2.0"|>@0x80|<ACK`,
		Tally{Agreed: 2, Differed: 1}, `(read version): the real panel answered "2.0"`},
	{"silence before another unit's answer", "qtp-c2 mode=master-slave", `>@0x80|+200ms|>@0x81|<0xFF`,
		Tally{Differed: 1}, "answered nothing"},
	{"an entry for a poll", "qterm4 mode=multidrop", `>"01" ESC "q" CR|<"12" CR|>"02Hi" CR|<ACK CR|>"01Hi" CR|<ACK CR`,
		Tally{Agreed: 2}, ""},
	{"a silent unit", "qterm4 mode=multidrop", `>"01Hi" CR|+200ms|>"02Hi" CR|<ACK CR`,
		Tally{Differed: 1}, "answered nothing"},
	{"an entry between responses", "qterm4 mode=block", `>"Hi" CR ESC "N" CR|<ACK CR "12" CR "v3.0" CR`,
		Tally{Agreed: 2}, ""},
	{"an operator who types", "qterm4 mode=block", `>"Hi" CR|<NAK CR`, Tally{Explained: 1}, "real keys"},
	{"polls and a restart", "apt1000g interface=rs485", `>ESC "S"|<0xEE "1"|>ESC "S"|>ESC "K"|<0xAA`,
		Tally{Agreed: 1}, ""},
	{"a byte that is no key", "apt1000g", `>"Hi"|<0xAA`, Tally{Differed: 1}, "0xAA, which is no key"},
	{"a byte before the host's first", "kube", `<ACK|>"Hi"`, Tally{}, ""},
	{"a gap in the recording", "qterm2", `>ESC "N"|gap|<"0"`, Tally{Unchecked: 1}, ""},
	{"no answer while CTS is low", "apt1000g interface=rs232-rts", `cts|>ESC "K"`, Tally{Unchecked: 1}, ""},
	{"a display that talks", "kube", `>"Hi"|<ACK`, Tally{Differed: 1}, "Faceplate sends nothing"},
	{"a printer's status", "kube", `>ESC "=" 1 0x10 4 1|<0x12`, Tally{}, ""},

	{"no rules: a right answer", "plain", `>"Hi" ESC "V"|<"v1"`, Tally{Agreed: 1}, ""},
	{"no rules: a wrong answer", "plain", `>"Hi" ESC "V"|<"v2"`,
		Tally{Differed: 1}, `offset 2: ESC "V" (version): the real panel answered "v2", Faceplate answers "v1"`},
	{"no rules: no answer", "plain", `>ESC "V"`, Tally{Differed: 1}, "answered nothing"},
	{"no rules: a byte from no key", "plain", `>"Hi"|<"7"`, Tally{Differed: 1}, "which is no key"},
	{"no rules: keys", "plain keys=on", `>"Hi"|<"7"|>ESC "V"|<"8v19"`, Tally{Agreed: 1}, ""},
	{"no rules: a key and a wrong answer", "plain keys=on", `>ESC "V"|<"8v2"`, Tally{Differed: 1}, `answered "v2"`},
	{"no rules: another unit", "plain mode=bus", `>"Hi"|<ACK`, Tally{}, ""},
	{"no rules: faster than the emulation", "plain", `>ESC "T"|<"ok"|>ESC "T"|<"ok"`, Tally{Agreed: 2}, ""},
	{"no rules: a wrong delayed answer", "plain", `>ESC "T"|+1s|<"no"`,
		Tally{Differed: 1}, `(self-test): the real panel answered "no"`},
	{"no rules: no delayed answer", "plain", `>ESC "T"`,
		Tally{Differed: 1}, `(self-test): the real panel answered nothing`},
	{"no rules: a panel that speaks by itself", "plain", `>ESC "A"|+5s|<"ok"`, Tally{}, ""},
	{"no rules: a restart", "plain", `>ESC "R"|+3s|<"!"`, Tally{}, ""},
}

func start(t *testing.T, panel string, report func(Difference)) *Comparer {
	t.Helper()
	words := strings.Fields(panel)
	c, err := New(recording.Header{Model: words[0], Settings: words[1:]}, report)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// converse sends pieces of up to size bytes.
func converse(t *testing.T, panel, lines string, size int) (tally Tally, said string) {
	t.Helper()
	c := start(t, panel, func(d Difference) { said += d.Warning().String() + "\n" })
	var at time.Duration
	for text := range strings.SplitSeq(lines, "|") {
		if pause, err := time.ParseDuration(text); err == nil {
			at += pause
			continue
		}
		at += 10 * time.Millisecond
		if text == "gap" || text == "cts" {
			c.Add(recording.Event{At: at, Kind: recording.Kind(text)})
			continue
		}
		chunks, err := wire.ParseNotation(text[1:])
		if err != nil {
			t.Fatal(err)
		}
		kind := map[byte]recording.Kind{'>': recording.FromHost, '<': recording.FromPanel}[text[0]]
		for _, chunk := range chunks {
			for data := range slices.Chunk(chunk.Data, size) {
				c.Add(recording.Event{At: at, Kind: kind, Chunks: []wire.Chunk{{Data: data, Marked: chunk.Marked}}})
			}
		}
	}
	c.Advance(time.Minute)
	return c.Finish(), said
}

func TestConversations(t *testing.T) {
	for _, c := range conversations {
		for _, size := range []int{1, 100} {
			got, said := converse(t, c.panel, c.lines, size)
			if got != c.want || !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
				t.Errorf("%s, in pieces of %d: %v, want %v\n%s", c.name, size, got, c.want, said)
			}
		}
	}
}

func TestNoiseIsCountedAsItIsReported(t *testing.T) {
	const alphabet = "\x1b\x1b\x1b\r\r01@ANVWXYKmnq3!E\x06\x11\x13\x80\x80\xff\xee"
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range conversations {
		reports := 0
		comparer := start(t, c.panel, func(Difference) { reports++ })
		var at time.Duration
		for range 5000 {
			b, kind := alphabet[random.IntN(len(alphabet))], recording.FromHost
			if random.IntN(4) == 0 {
				kind = recording.FromPanel
			}
			at += time.Duration(random.IntN(50)) * time.Millisecond
			chunk := wire.Chunk{Data: []byte{b}, Marked: b == 0x80}
			comparer.Add(recording.Event{At: at, Kind: kind, Chunks: []wire.Chunk{chunk}})
		}
		if tally := comparer.Finish(); tally.Differed+tally.Explained != reports {
			t.Errorf("%s: %v, with %d reports", c.panel, tally, reports)
		}
	}
}
