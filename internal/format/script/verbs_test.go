package script

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
)

// Each holds lines that act, a check that then passes, one that fails, and what
// the report gives as actual.
var checks = []struct{ acts, right, wrong, actual string }{
	{`send "Hi #1"`, `row 0 "Hi #1  " # a "comment`, `row 0 " Hi #1"`, `"Hi #1"`},
	{`SEND"a\"b"`, `Row 0 "a\"b"`, `row 1 "a\"b"`, `""`},
	{`send ENQ, enq`, `reply ACK 6`, `reply ACK`, `ACK ACK`},
	{`send ENQ`, `reply 0x06`, `reply none`, `ACK`},
	{"send ENQ\nreply ACK", `reply NONE`, `reply ACK`, `none`},
	{`send @0x80 ENQ`, `reply "@" 0x80 ACK`, `reply 0x80 ACK`, `"@" 0x80 ACK`},
	{`send SO`, `aux "printed"`, `aux none`, `"printed"`},
	{`aux-send "ok"`, `reply "ok"`, `aux "ok"`, `none`},
	{`press f1`, `reply "F1onF1off"`, `reply "F1on"`, `"F1onF1off"`},
	{"down F1\ndown enter\nup F1", `reply "F1onenteronF1off"`, `reply none`, `"F1onenteronF1off"`},
	{"xonxoff on\ncts off\ncts on", `reply "offon"`, `reply "onoff"`, `"offon"`},
	{`send "ab"`, `cursor 0 2`, `cursor 1 2`, `0 2`},
	{`send "ab"`, `cursor 0 2 none`, `cursor 0 2 block`, `0 2 none`},
	{`send SUB`, `glyph 1 2 1 2 3 4 5 6 7 8`, `glyph 1 2 1 2 3 4 5 6 7 9`, `0x01 0x02 0x03 0x04 0x05 0x06 0x07 0x08`},
	{`send SUB`, `glyph 1 3 0 0 0 0 0 0 0 0`, `glyph 1 3 1 2 3 4 5 6 7 8`, `0x00 0x00 0x00 0x00 0x00 0x00 0x00 0x00`},
	{"send BEL\nwait 999ms", `indicator buzzer on`, `indicator buzzer off`, `on`},
	{"send BEL\nwait 1 S", `indicator Buzzer OFF`, `indicator buzzer on`, `off`},
	{"device fake timing=real baud=300\nsend BEL \"thirty-one bytes take over 1 s.\"",
		`indicator buzzer off`, `indicator buzzer on`, `off`},
	{"device fake timing=real\nqueue ENQ\npress F1\nwait 2ms",
		`reply "F1onF1off" ACK`, `reply ACK "F1onF1off"`, `"F1onF1off" ACK`},
	{"eeprom \"greeting\" \"Hi\" 0x21", `row 0 "Hi!"`, `row 0 ""`, `"Hi!"`},
	{`send NUL NUL`, `warnings 2`, `warnings 1`, `2`},
	{"send NUL\nwarnings 1", `warnings 0`, `warnings 1`, `0`},
	{`send "a" NUL`, `warning "offset 1: no such"`, `warning "overflow"`, `none among 1`},
	{"send NUL\nwarnings 1", `warnings 0`, `warning "no such"`, `none among 0`},
	{`send XOFF`, `rts off`, `rts on`, `off`},
	{`device fake baud=300 format="7e2"`, `port 300 7E2`, `port 300 8n1`, `300 7e2`},
	{"send \"a\"\npower", `row 0 ""`, `row 0 "a"`, `""`},
	{`power F1`, `row 1 "held F1"`, `row 1 ""`, `"held F1"`},
	{"power off\nsend \"a\"", `warning "switched off"`, `row 0 "a"`, `""`},
}

func lastFailure(text string) string {
	results := run(text)
	return results[len(results)-1].Failure
}

func TestEachCheckCanPassAndFail(t *testing.T) {
	used := map[string]bool{}
	for _, c := range checks {
		start := "device fake\n" + c.acts + "\n"
		if failure := lastFailure(start + c.right); failure != "" {
			t.Error(failure)
		}
		place := fmt.Sprintf("t.panel:%d: %s\n", strings.Count(start, "\n")+1, c.wrong)
		got := lastFailure(start + c.wrong)
		if !strings.HasPrefix(got, place) || !strings.Contains(got, "actual:   "+c.actual+"\n") {
			t.Errorf("want %swith actual %s, got:\n%s", place, c.actual, got)
		}
		for text := range strings.Lines(start + c.wrong) {
			used[newLine(0, text).verb] = true
		}
	}
	for _, v := range verbs {
		if !used[v.name] {
			t.Errorf("%s has no test", v.name)
		}
	}
}

func TestChecksUseThePanelsOwnSize(t *testing.T) {
	r := Runner{Models: []*device.Model{resizable.Model}}
	for text, want := range map[string]string{
		"rows=24 cols=80\nrow 23 \"\"\nglyph 23 79 0 0 0 0 0 0 0 0": ": ok: ",
		"rows=1\nrow 1 \"\"": `row "1" is not a number from 0 to 0`,
		"cols=8\ncursor 0 8": `column "8" is not a number from 0 to 7`,
	} {
		if got := printed(r.RunText("t.panel", "device resizable "+text))[0]; !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

var faults = map[string]string{
	`sned "a"`:           `unknown verb "sned": did you mean "send"?`,
	`device`:             `the form is: device MODEL`,
	`device fak`:         `did you mean "fake"? Valid: fake, bare`,
	`device fake bad=1`:  `did you mean "baud"?`,
	`device fake baud=1`: `Valid: 9600, 300`,
	`device fake baud`:   `needs a value`,
	`send`:               `the form is: send BYTES`,
	`  send "é" 256`:     `column 12: "256" is no byte`,
	`send "a`:            `no closing quote`,
	`send “a”`:           `straight double quotes`,
	"send \"caf\x82\"":   `column 10: a byte that is not UTF-8`,
	`reply @1`:           `ninth bit`,
	`reply none ACK`:     `"none" is no byte`,
	`press entr`:         `did you mean "enter"?`,
	`press F1 F1`:        `the form is: press KEY`,
	`power F9`:           `unknown fake key "F9"`,
	`wait 5`:             `with its unit`,
	`wait -1s`:           `is not a time`,
	`wait 49h`:           `from 0 to 48h`,
	`wait 1 5s`:          `the form is: wait TIME`,
	`row 2 ""`:           `row "2" is not a number from 0 to 1`,
	`row 0 text`:         `straight double quotes`,
	`row 0 "C:\dos"`:     `a backslash is \\`,
	`row 0`:              `the form is: row N "text"`,
	`cursor 0 8`:         `column "8" is not a number from 0 to 7`,
	`cursor 0 0 blok`:    `did you mean "block"?`,
	`glyph 0 0 1`:        `a glyph is 8 bytes`,
	`indicator buzz on`:  `did you mean "buzzer"?`,
	`indicator buzzer 1`: `Valid: off, on`,
	`warning ""`:         `the text is empty`,
	`warnings -1`:        `is not a number`,
	`rts high`:           `Valid: on, off`,
	`cts`:                `the form is: cts on|off`,
	`port 9600 9x1`:      `is no format`,
}

func TestEachFaultHasItsFileLineAndCause(t *testing.T) {
	for text, cause := range faults {
		got := lastFailure("# caf\x82\n\ndevice fake\n" + text)
		if !strings.HasPrefix(got, "t.panel:4: ") || !strings.Contains(got, cause) {
			t.Errorf("%s: got %q, want %q", text, got, cause)
		}
	}
	for _, text := range []string{"aux none", "aux-send 1"} {
		if got := lastFailure("device bare\n" + text); got != "t.panel:2: the bare has no second port" {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func TestEEPROMLinesMustComeFirst(t *testing.T) {
	got := lastFailure("device fake\nsend 0x41\neeprom \"greeting\" 0x42")
	if want := "t.panel:3: eeprom lines must come straight after their device line"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoScriptPanicsOrReachesTheTerminal(t *testing.T) {
	words := []string{"\x1b[2J", "\u009b", `"`, `\`, "#", "\xff", "-1", "99999999999999999999"}
	for _, c := range checks {
		words = append(words, strings.Fields(c.acts+" "+c.wrong)...)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		parts := []string{"device fake\n" + verbs[random.IntN(len(verbs))].name}
		for range random.IntN(4) {
			parts = append(parts, words[random.IntN(len(words))])
		}
		lines := printed(runner.RunText("\x1b.panel", strings.Join(parts, " ")))
		if slices.ContainsFunc(lines, func(s string) bool { return strings.ContainsAny(s, "\x1b\u009b") }) {
			t.Fatalf("%q prints %q", parts, lines)
		}
	}
}
