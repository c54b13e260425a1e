package messages

import (
	"fmt"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/lcd"
)

func parse(text string) (*File, error) { return Parse("f", text, lcd.A00) }

// doubtful has files that cannot be read with certainty, under what is said about them.
var doubtful = map[string][]string{
	`f:1: "O" is not a number`: {"O,Ready\n1,Stop\n", "O;Ready\n1;Stop\n",
		"\"O\",\"Ready\"\n1,Stop\n", "O,Message\n1,Stop\n"},
	`f:2: "O" is not a number`:  {"number,text\nO,Ready\n1,Stop\n", "Line 4\nO,Ready\n1,Stop\n"},
	`f:1: "l" is not a number`:  {"l,Ready\n2,Stop\n"},
	`f:1: "О" is not a number`:  {"О,Ready\n1,Stop\n"},
	`f:1: "O1" is not a number`: {"O1,Ready\n02,Stop\n"},
	`f:2: "1O" is not a number`: {"9,Ready\n1O,Stop\n"},
	`f:1: "-1" is not a number`: {"-1,Ready\n0,Stop\n"},
	`f:1: "０" is not a number`:  {"０,Ready\n1,Stop\n"},
	`f:1: "0:" may be`:          {"0: Ready\n1: Stop\n", "0:Ready", "0: Ready\nStop\n", "0:24 V ok\n1:Stop\n"},
	`f:1: "0" may be`:           {"0 Ready\n1 Stop\n", "0 Ready\n", "0   Ready\n5   Stop\n"},
	`f:1: "1." may be`:          {"1. Ready\n2. Stop\n", "1.Ready\n2.Stop\n"},
	`f:1: "0)" may be`:          {"0) Ready\n1) Stop\n"},
	`f:1: "[00]" may be`:        {"[00] Ready\n[01] Stop\n"},
	`f:1: "0 -" may be`:         {"0 - Ready\n1 - Stop\n"},
	`f:1: "0-" may be`:          {"0-Ready\n1-Stop\n"},
	`f:1: "0 =" may be`:         {"0 = \"Ready\"\n1 = \"Stop\"\n"},
	`f:1: "7|" may be`:          {"7|Ready\n3|Stop\n"},
	`f:1: "O:" may be`:          {"O: Ready\n1: Stop\n"},
	`f:1: "O," may be`:          {"O,Ready\n"},
	`f:1: "Msg 0:" may be`:      {"Msg 0: Ready\nMsg 1: Stop\n"},
	`f:2: "0:" may be`:          {"Press 4\n0: Ready\n1: Stop\n"},
	"f:1: this may be a heading": {
		"text\nReady\nStop\n", "Messages\nReady\n", "MESSAGES:\nReady\n", "\"Meldungen\"\n\"Bereit\"\n",
		"Testo\nPronto\n",
		"Message list\nReady\n", "QTP messages\nReady\n", "Messages for line 4\nReady\n",
		"Messaggi\nPronto\n", "Text\n",
		"number,text\nReady\nStop\n", "Sira;Yazi\n", "number\n0\n1\n", "```\nReady\n```\n",
		"Alarm messages\nReady\n", "MESSAGE TEXTS\nReady\n", "Störmeldungen\nBereit\n", "Alarms:\nReady\n",
		"Press 4\n-------\nReady\n", "number text\n", "Index | Text\n", "Number: Text\n",
	},
	"f:2: this may be a heading": {"Line 4\nnumber,text\n"},
	"f:1: the file has the columns' names": {"number,text\n", "Nr.;Text;\n",
		"\ufeff\"No\", \"Message\"\n\n", "N°\tTexte\n", "Slot, Label\n"},
	"f:2: the file has the columns' names":       {"sep=;\nNr;Text\n"},
	"f:1: every line has a ';'":                  {"Ready;\nStop;\n", ";Ready\n;Stop\n"},
	`f:2: want NUMBER,"TEXT", not "#REF!,Ready"`: {"number,text\n#REF!,Ready\n1,Stop\n"},
	"f:1: want NUMBER":                           {"Ready\n1,Stop\n", "0: Ready\n1,Stop\n"},
	"f:2: want NUMBER":                           {"0,Ready\nStop\n2,Alarm\n", "0,Ready\n1 Stop\n"},
	"f holds no message":                         {"", "\ufeff", " \n\n", ";;\n;;\n", "# later\n", "sep=;\n"},
}

func TestAnAmbiguousFileIsRejected(t *testing.T) {
	for want, texts := range doubtful {
		for _, text := range texts {
			if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %s", text, err, want)
			}
		}
	}
}

func TestNoSeparatorLeavesTheNumberInTheText(t *testing.T) {
	for _, mark := range " \t\u00a0!$&'()*+,-./:;<=>?@[]^_`{|}#→" {
		for _, form := range []string{"%c", "%c ", " %c ", "%[1]c%[1]c"} {
			separator := fmt.Sprintf(form, mark)
			for _, text := range []string{"0@Ready\n1@Stop\n", "1@Ready\n2@24 V ok\n3@Stop\n", "00@Ready\n"} {
				f, err := parse(strings.ReplaceAll(text, "@", separator))
				if err == nil && strings.Trim(string(f.Messages[0].Codes), " ") != "Ready" {
					t.Errorf("with %q, %q reads as %s", separator, text, listed(f))
				}
			}
		}
	}
}

func TestSkippedLinesAndAssumptionsGetANote(t *testing.T) {
	const first = "no line has a number, so this one is message 0"
	for _, c := range []struct{ text, want, notes string }{
		{"Nr.;Meldungstext\n0;Ready\n", "0=Ready", ""},
		{"i,text\n0,Ready\n", "0=Ready", ""},
		{",text\n0,Ready\n", "0=Ready", ""},
		{"Номер;Текст\n1;Ready\n", "1=Ready", ""},
		{"Sıra;Yazı\n1;Ready\n", "1=Ready", `f:1: passed over as the columns' names: "Sıra;Yazı"`},
		{"zero,Ready\n1,Stop\n", "1=Stop", `f:1: passed over as the columns' names: "zero,Ready"`},
		{"Line 4, press\nNo,Text\n0,Ready\n", "0=Ready", "f:1: passed over as a title"},
		{"Messages\n0,Ready\n", "0=Ready", "f:1: passed over as a title"},
		{"#1 pump on\nReady\n", "0=Ready", "f:1: passed over as a comment"},
		{"0, Ready\n1,\"Stop\"\n", "0= Ready|1=Stop", "f:1: the blank after the separator"},
		{"0,  Ready\n1,\" Stop\"\n", "0=  Ready|1= Stop", ""},
		{"Press 4\nReady\n", "0=Press 4|1=Ready", "f:1: " + first},
		{"# list\n\nReady\n", "0=Ready", "f:3: " + first},
		{"sep=;\nReady\n", "0=Ready", "f:2: " + first},
		{"Ready\nStop\nAlarm\n3: Pump\n", "0=Ready|1=Stop|2=Alarm|3=3: Pump", `f:4: "3:" is taken as part of the text`},
	} {
		f, err := parse(c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		notes := strings.Join(f.Notes, "\n")
		if listed(f) != c.want || !strings.Contains(notes, c.notes) || c.notes == "" && notes != "" {
			t.Errorf("%q reads as %s, with the notes %q", c.text, listed(f), notes)
		}
	}
}

func TestTextsThatOnlyLookLikeNumbersOrHeadings(t *testing.T) {
	for _, text := range []string{
		"No\nYes", "No messages\nNew message", "Enter code:\nWait", "Hello, world", "No, thanks",
		"Ready\nText", "Wait,",
		"5 bar\n10 bar", "12 V ok\n24 V ok", "1.5 m\n2.5 m", "12:30\n13:00", "3-phase fault", "2 pumps on\n1 pump on",
		"Continue?\n1=Yes 2=No", "U: 24 V\nI: 5 A", "O.K.\nFault", "1\n2\n3", "Alarm 1: low\nAlarm 2: high",
		"1/2 full\n3/4 full",
		"Message 1\nMessage 2", "M1 fault\nM2 fault", "Pos 1: home\nPos 2: end",
		"\"1. Start\"\n\"2. Stop\"",
	} {
		var want []string
		for n, line := range strings.Split(text, "\n") {
			want = append(want, fmt.Sprintf("%d=%s", n, strings.Trim(line, `"`)))
		}
		if f, err := parse(text); err != nil || listed(f) != strings.Join(want, "|") {
			t.Errorf("%q: got %+v, %v", text, f, err)
		}
	}
}
