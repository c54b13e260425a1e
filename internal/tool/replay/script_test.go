package replay

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, text string) *File {
	t.Helper()
	f, err := Open(io.NewSectionReader(strings.NewReader(text), 0, int64(len(text))), "rec", ignore)
	must(t, err)
	return f
}

// written opens a recording of a header's further fields and of events.
func written(t *testing.T, header string, events ...string) *File {
	t.Helper()
	return open(t, `{"faceplate":"recording","version":1,`+header+"}\n{"+strings.Join(events, "}\n{")+"}\n")
}

// randomSession records a panel with random settings and input, and returns it as it ended.
func randomSession(t *testing.T, m *device.Model, r *rand.Rand) (*File, *device.Device) {
	t.Helper()
	var settings []string
	for _, s := range m.Settings {
		if len(s.Values) > 0 && r.IntN(3) > 0 {
			settings = append(settings, s.Name+"="+s.Values[r.IntN(len(s.Values))])
		}
	}
	config, err := m.Configure("", settings...)
	must(t, err)
	var d *device.Device
	var recorder *recording.Recorder
	output := func(kind recording.Kind) func([]byte) {
		return func(p []byte) {
			if recorder != nil { // so the output at power-on is missing
				recorder.Add(recording.Event{At: d.Now(), Kind: kind, Chunks: []wire.Chunk{{Data: p}}})
			}
		}
	}
	source := sample.New(m.Tables[r.IntN(len(m.Tables))], r)
	used, err := device.New(config, device.Wiring{})
	must(t, err)
	used.Receive(wire.Chunk{Data: source.Valid(30)}) // which may write the EEPROM
	used.EndInput()
	d, err = device.New(config, device.Wiring{
		Memory: used.Memory(), Paced: true, Send: output(recording.FromPanel), SendAux: output(recording.ToAux),
	})
	must(t, err)
	path := filepath.Join(t.TempDir(), "rec")
	recorder, err = recording.Create(path, false, recording.HeaderOf(d, "p"), func(text string) { t.Error(text) })
	must(t, err)
	recorder.Begin()

	gaps := []time.Duration{1, time.Millisecond, 30 * time.Millisecond, 2 * time.Second}
	for range 40 {
		e := recording.Event{At: d.Now() + time.Duration(r.Int64N(int64(gaps[r.IntN(len(gaps))]))), On: r.IntN(3) > 0}
		switch keys, n := config.Keys(), r.IntN(20); {
		case n < 6 && len(keys) > 0:
			e.Kind, e.Keys = recording.Key, []string{keys[r.IntN(len(keys))].Name}
			if held := d.Held(); len(held) > 0 {
				e.Keys, e.On = held[:1], false
			}
		case n == 6:
			e.Kind = recording.Power
		case n == 7:
			e.Kind = recording.CTS
		case n == 8 && m.Aux != "":
			e.Kind, e.Chunks = recording.FromAux, []wire.Chunk{{Data: []byte("scan\r")}}
		default:
			e.Kind, e.Chunks = recording.FromHost, []wire.Chunk{{Data: source.Hostile(1)}, {Data: source.Valid(3)}}
			if d.Port().NinthBit {
				e.Chunks[0] = wire.Chunk{Data: []byte{byte(d.Setting("address").Int())}, Marked: true}
			}
		}
		d.Advance(e.At)
		recorder.Add(e)
		must(t, e.Apply(d))
	}
	d.Advance(d.Now() + time.Duration(r.Int64N(int64(time.Second))))
	must(t, recorder.Close(d.Now()))
	recorder = nil
	data, err := os.ReadFile(path)
	must(t, err)
	return open(t, string(data)), d
}

// scriptOf returns a recording's script, and why that fails.
func scriptOf(t *testing.T, f *File) (text, failure string) {
	t.Helper()
	s, err := f.Script()
	must(t, err)
	var out strings.Builder
	must(t, s.Write(&out))
	failure = slices.Collect(script.Runner{Models: catalog.Models()}.RunText("s.panel", out.String()))[0].Failure
	if (failure != "") != (s.Differences > 0) {
		t.Errorf("%d differences were told, and the script says: %s\n%s", s.Differences, failure, &out)
	}
	return out.String(), failure
}

func TestTheScriptOfAnySessionPassesAndEndsOnItsScreen(t *testing.T) {
	for i, m := range catalog.Models() {
		for seed := range uint64(25) {
			f, d := randomSession(t, m, rand.New(rand.NewPCG(uint64(i), seed)))
			var end string
			for i, row := range d.Snapshot().Rows {
				end += fmt.Sprintf("row %d %q\n", i, strings.TrimRight(row, " "))
			}
			end += fmt.Sprintln("cursor", d.Snapshot().Cursor.Row, d.Snapshot().Cursor.Col)
			if text, failure := scriptOf(t, f); failure != "" || !strings.HasSuffix(text, end) {
				t.Fatalf("%s, seed %d: %s\nwant the end\n%s\n%s", m.Name, seed, failure, end, text)
			}
		}
	}
}

func TestOnlyADifferingAnswerFails(t *testing.T) {
	const query, end = `"t":1,"kind":"host","bytes":"\"Ready\" ESC \"X\""`, `"t":9,"kind":"end"`
	panel := func(at float64, text string) string {
		return fmt.Sprintf(`"t":%v,"kind":"panel","bytes":"\"%s\""`, at, text)
	}
	for _, c := range []struct {
		tapped bool
		events []string
		holds  string
		fails  bool
	}{
		{false, []string{query, panel(1, "@E"), end}, `reply "@E"`, false},
		{false, []string{query, panel(1, "@F"), end}, "sends \"@E\".\nreply \"@F\"", true},
		{false, []string{query}, "stops before", false},
		{true, []string{query, panel(1.01, "@"), panel(1.02, "E"), end}, `reply "@E"`, false},
		{true, []string{panel(0.5, "7"), query, panel(1.01, "8@E"), panel(3, "9"), end}, `sent "89" unasked`, false},
		{true, []string{query, panel(1.01, "@F"), end}, "sends \"@E\".\nreply \"@F\"", true},
		{true, []string{query, end}, "sends \"@E\".\nreply none", true},
		{true, []string{query, `"t":1.001,"kind":"end"`}, "stops before", false},
	} {
		text, failure := scriptOf(t, written(t, fmt.Sprint(`"model":"qterm2","tapped":`, c.tapped), c.events...))
		if !strings.Contains(text, c.holds) || (failure != "") != c.fails {
			t.Errorf("%v: %s\n%s", c, failure, text)
		}
	}
}

// A tap records an APT's byte, and then the restart or the key that it stands for.
func TestWhatATapInferredIsNoDifference(t *testing.T) {
	const (
		reset, power = `"t":1,"kind":"panel","bytes":"0xEE"`, `"t":1,"kind":"power","on":true`
		keys         = `"t":2,"kind":"panel","bytes":"\"55\""`
		down, up     = `"t":2,"kind":"key","key":"5","down":true`, `"t":2,"kind":"key","key":"5","down":false`
		text, end    = `"t":3,"kind":"host","bytes":"\"Pump\""`, `"t":9,"kind":"end"`
	)
	for _, events := range [][]string{
		{reset, power, text, end},
		{reset, power},
		{keys, down, up, down, up, text, end},
		{reset, power, keys, down, up, down, up, end},
	} {
		text, failure := scriptOf(t, written(t, `"model":"apt1000g","settings":["echo=on"],"tapped":true`, events...))
		if failure != "" || strings.Contains(text, "unasked") {
			t.Errorf("%v: %s\n%s", events, failure, text)
		}
	}
}

func TestATappedAnswerMustComeBeforeThePauseEnds(t *testing.T) {
	for nextInput, differs := range map[string]bool{"1.4": false, "1.6": true} {
		text, _ := scriptOf(t, written(t, `"model":"qterm2","tapped":true`,
			`"t":1,"kind":"host","bytes":"ESC \"X\""`, `"t":`+nextInput+`,"kind":"host","bytes":"\"a\""`,
			`"t":1.7,"kind":"panel","bytes":"\"@@\""`, `"t":9,"kind":"end"`))
		if strings.Contains(text, "DIFFERS") != differs {
			t.Errorf("with input at %s s, want a difference: %t\n%s", nextInput, differs, text)
		}
	}
}

func TestAPolledKeyIsNoDifference(t *testing.T) {
	for settings, c := range map[string]struct{ poll, idle, key string }{
		`"qtp-c2","settings":["mode=master-slave"]`: {`@0x80`, `0xFF`, `0x41`},
		`"qterm4","settings":["mode=multidrop"]`:    {`\"01\" ESC \"q\" CR`, `CR`, `0x41 CR`},
	} {
		var events []string
		for i, answer := range []string{c.idle, c.key, c.idle, c.key, c.key, c.idle} {
			events = append(events, fmt.Sprintf(`"t":1.%d0,"kind":"host","bytes":"%s"`, i, c.poll),
				fmt.Sprintf(`"t":1.%d05,"kind":"panel","bytes":"%s"`, i, answer))
		}
		events = append(events, `"t":9,"kind":"end"`)
		text, failure := scriptOf(t, written(t, `"tapped":true,"model":`+settings, events...))
		if failure != "" || strings.Count(text, `"A"`) != 3 {
			t.Errorf("%s\n%s", failure, text)
		}
	}
}

func TestAScriptOverTheLimitIsRefused(t *testing.T) {
	f := written(t, `"model":"kube"`, `"t":1,"kind":"host","bytes":"\"`+strings.Repeat("x", 1000)+`\""`)
	if _, err := f.script(1000); err == nil || !strings.Contains(err.Error(), "too long for a script") {
		t.Errorf("got %v", err)
	}
}
