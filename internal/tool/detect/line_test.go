package detect_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
)

const qtermScreen, qtpScreen = "\x1bEPump 2 running\x1bIA@Oil 61 C\x1bK", "\x1bY  Oil\x1bY# Air"

func detectOn(line traffic.Line, data string) detect.Result {
	d := detect.New()
	d.Add(plain([]byte(data)))
	d.SetLine(line)
	return d.Result()
}

func TestTheAnswerCarriesTheLineSettings(t *testing.T) {
	const text = "Oil pressure is too low\r\n"
	alike := []string{"8n2", "8e1", "8o1"}
	for _, c := range []struct {
		line                 traffic.Line
		data, headline, note string
	}{
		{traffic.Line{Baud: 9600, Format: "8n1"}, qtermScreen, "qterm2", ""},
		{traffic.Line{Baud: 2400, Format: "7e1"}, qtermScreen, "qterm2 --set baud=2400 --set format=7e1", ""},
		{traffic.Line{Baud: 9600}, qtpScreen, "qtp-c4 --set baud=9600", ""},
		{traffic.Line{Baud: 57600}, qtermScreen, "qterm2", "has baud=57600, but this model takes only 9600, "},
		{traffic.Line{Format: "7e1"}, qtpScreen, "qtp-c4", "has format=7e1, but this model takes only 8n1 or 8n2."},
		{traffic.Line{Formats: alike}, qtermScreen, "qterm2", "The format is 8n2, 8e1 or 8o1; the capture does not"},
		{traffic.Line{Formats: alike}, qtpScreen, "qtp-c4", "this model takes 8n2."},
		{traffic.Line{Formats: []string{"7e1", "7e2"}}, qtpScreen, "qtp-c4", "takes only 8n1 or 8n2."},
		{traffic.Line{Inverted: true}, qtermScreen, "qterm2", "The levels are inverted"},
		{traffic.Line{NinthBit: true}, qtermScreen, "qterm2", "ninth data bit, which the model does not read"},
		{traffic.Line{Baud: 1200, Format: "8e1"}, text, "cannot tell: plain text, which every panel shows",
			"The line runs at 1200 baud.\nThe format is 8e1.\n"},
		{traffic.Line{Baud: 2400, Format: "8n1"}, string(withParity([]byte(qtermScreen), 0)),
			"cannot tell: 7-bit characters (7e1) read as 8n1; with the top bit stripped: " +
				"qterm2 --set baud=2400 --set format=7e1", "The format is 7e1."},
	} {
		result := detectOn(c.line, c.data)
		if result.Headline() != c.headline || !strings.Contains(result.String(), c.note) {
			t.Errorf("%+v: want %q and %q, got\n%s", c.line, c.headline, c.note, &result)
		}
	}
}

func TestNoiseOnAKnownLineKeepsItsSettings(t *testing.T) {
	result := detectOn(traffic.Line{Baud: 2400, Format: "8e1"}, string(randomBytes(rand.New(rand.NewPCG(1, 0)), 200)))
	if strings.Contains(result.String(), "baud rate") {
		t.Errorf("the baud rate is blamed:\n%s", &result)
	}
	object, err := json.Marshal(result)
	must(t, err)
	for _, want := range []string{`"line":{"baud":2400,"format":"8e1","inverted":false}`, `"doubt":{"reason":"noise"`} {
		if !strings.Contains(string(object), want) {
			t.Errorf("want %s in %s", want, object)
		}
	}
}

func TestEveryCandidateHasAGuessOfItsFamily(t *testing.T) {
	for _, c := range detectOn(traffic.Line{Baud: 4800, Format: "8n1"}, qtermScreen).Ranking {
		config, err := catalog.Configure(c.Guess.Model, "", c.Guess.Settings...)
		must(t, err)
		if config.Model().Family != c.Family {
			t.Errorf("the table %s has the guess %s", c.Table, c.Guess)
		}
	}
}
