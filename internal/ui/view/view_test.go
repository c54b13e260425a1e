package view

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

func qterm(t *testing.T) *panel.Panel {
	t.Helper()
	config, err := catalog.Configure("qterm2", "")
	if err != nil {
		t.Fatal(err)
	}
	p, err := panel.New(panel.Options{Config: config})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func TestTrafficIsDecodedInOrderAndBounded(t *testing.T) {
	p := qterm(t)
	v := Of(p, Options{History: true})
	p.Receive(wire.Chunk{Data: []byte("Hi\x1bX")})
	var got []string
	for _, e := range v.Traffic().Since(0) {
		got = append(got, fmt.Sprint(e.Seq, " ", e.Name, " ", e.Bytes))
	}
	if want := []string{`1 text "Hi"`, `2 query cursor ESC "X"`, `3 reply "@B"`}; !slices.Equal(got[:3], want) {
		t.Errorf("got %q, want %q", got, want)
	}
	p.Receive(wire.Chunk{Data: []byte(strings.Repeat("\r", 3*HistoryLength))})
	kept := v.Traffic().Since(3)
	last := kept[len(kept)-1]
	if len(kept) != HistoryLength || last.Offset != 3*HistoryLength+3 || len(v.Traffic().Since(last.Seq)) != 0 {
		t.Errorf("%d entries are kept, up to %v", len(kept), last)
	}
}

func TestWithoutKeys(t *testing.T) {
	for _, c := range []struct{ name, detail, want string }{
		{NameKey, "page up down", "down"},
		{NameToAux, `"1234"`, ""},
	} {
		e := Entry{Detail: c.detail}
		e.Name = c.name
		if got := e.WithoutKeys().Detail; got != c.want {
			t.Errorf("%s %s becomes %q, want %q", c.name, c.detail, got, c.want)
		}
	}
}

func TestTrafficIsNotRecordedAfterTheLastFollower(t *testing.T) {
	p := qterm(t)
	traffic := Of(p, Options{}).Traffic()
	stop := traffic.Follow()
	p.Receive(wire.Chunk{Data: []byte("during")})
	stop()
	p.Receive(wire.Chunk{Data: []byte("after")})
	if entries := traffic.Since(0); len(entries) > 0 {
		t.Errorf("got %v", entries)
	}
}

func TestRemovingAPanelFreesItsName(t *testing.T) {
	var d Directory
	p := Of(qterm(t), Options{})
	if !d.Add(p) || d.Add(p) {
		t.Error("the name was not accepted exactly once")
	}
	d.Remove(p.Name())
	if d.Get(p.Name()) != nil || len(d.All()) > 0 || !d.Add(p) {
		t.Error("the panel is still listed")
	}
}

func TestWatchOnly(t *testing.T) {
	v := Of(qterm(t), Options{WatchOnly: true})
	_, moved := v.MoveKey(panel.KeyMove{Key: "k00", Action: panel.Press})
	for _, err := range []error{moved, v.PowerCycle(), v.PowerOff(), v.Send(nil)} {
		if !errors.Is(err, ErrNotAllowed) {
			t.Errorf("got %v", err)
		}
	}
}

func readLegends(t *testing.T, p *panel.Panel, text string) (Legends, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "keys.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	legends, _, err := ReadLegends(path, p.Config())
	return legends, err
}

func TestLegendsAsPeopleSaveThem(t *testing.T) {
	p, want := qterm(t), Legends{"k00": {Plain: "Zurück", Shifted: "a = b"}, "k53": {Plain: "2nd"}}
	for name, text := range map[string]string{
		"UTF-8":        "# top row\nk00 = Zurück | a = b\n\nshift=2nd",
		"Notepad":      "\ufeffK00 = Zurück|a = b \r\nSHIFT = 2nd\r\n",
		"Windows-1252": "k00 = Zur\xfcck | a = b\r\nshift = 2nd\r\n",
		"DOS":          "k00 = Zur\x81ck | a = b\r\nshift = 2nd\r\n\x1a",
		"pasted":       "k00 = \u202eZurück\u202c | a = b\nshift = 2nd",
	} {
		if got, err := readLegends(t, p, text); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	keys := Of(p, Options{Legends: want}).Keypad().Keys
	if !slices.ContainsFunc(keys, func(k device.Key) bool { return k.Name == "k00" && k.Legend == "Zurück" }) {
		t.Errorf("the keys are %v", keys)
	}
	if err := p.PowerCycle("k11"); err != nil {
		t.Fatal(err)
	}
	keys = Of(p, Options{Legends: want}).Keypad().Keys
	if !slices.ContainsFunc(keys, func(k device.Key) bool { return k.Name == "k00" && k.Legend == "Up" }) {
		t.Errorf("in setup the keys are %v", keys)
	}
}

func TestEachFaultOfALegendHasItsLine(t *testing.T) {
	_, err := readLegends(t, qterm(t), "k00 Start\nk99 = Stop\nk01 = a\nk01 = b\nk02 = \x1b[2J\n")
	for _, want := range []string{
		`:1: "k00 Start" is not of the form`, ":2: unknown qterm2 key", ":4: key k01 already", ":5: a label has",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
