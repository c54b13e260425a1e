package config

import (
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

const press = `
[[panel]]
name = "press"
model = "qterm2"
line = "/dev/serial/by-id/usb-FTDI_x"
set = { baud = 2400, key-timeout = "2s" }
lamps = { LED1 = "ALARM" }
files.qdata = '''
<k03> 'old' <sk03> 'kept' <k02> 'Q'
'''

[panel.keys.k03]
label = "JOG +"
color = "Green"
send = '"G"'
release = '"S"'

[panel.keys.Q]
shifted_label = "HOME"
shifted_send = '"H" CR'
shifted_release = '0'
confirm = true

[panel.keys.k01]
send = ""
hidden = true
`

// sentFor starts a panel, presses keys, and returns what it sent and the device.
func sentFor(t *testing.T, p *Panel, memory device.Memory, keys ...string) (sent string, d *device.Device) {
	t.Helper()
	d, err := device.New(p.Device, device.Wiring{Memory: memory, Send: func(data []byte) { sent += string(data) }})
	for _, key := range keys {
		err = errors.Join(err, d.Press(key))
	}
	if err != nil {
		t.Fatal(err)
	}
	return sent, d
}

func TestKeysGetTheirCodesOnTopOfQDATA(t *testing.T) {
	p := mustLoad(t, press).Panels[0]
	sent, _ := sentFor(t, p, device.Memory{}, "k03", "k01", "k02", "shift", "k03", "shift", "k02")
	if want := "GS" + "Q" + "kept" + "H\r\x00"; sent != want {
		t.Errorf("sent %q, want %q", sent, want)
	}
	want := view.Legends{
		"k03": {Plain: "JOG +", Color: "green"}, "k02": {Plain: "Q", Shifted: "HOME", Confirm: true},
		"k01": {Hidden: true},
	}
	if !reflect.DeepEqual(p.Legends, want) || p.Lamps["led1"] != "ALARM" {
		t.Errorf("got %+v and %v", p.Legends, p.Lamps)
	}
	keys := KeysOf(p.Device)
	codes := Key{Send: new(`"G"`), Release: new(`"S"`), ShiftedSend: new(`"kept"`), ShiftedRelease: new("")}
	if !reflect.DeepEqual(keys[0].Codes, codes) || keys[0].Guessed || !keys[3].Guessed {
		t.Errorf("an editor gets %+v", keys[:4])
	}
}

func TestLabelsGoOnTopOfAFileOfLegends(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "keys.txt"), "A = Start | Reset\nB = Stop\n")
	keys := map[string]Key{"k03": {Color: "red"}, "k02": {Label: "Halt"}}
	p, err := Entry{Model: "qterm2", Legends: "keys.txt", Keys: keys}.Check(dir)
	if err != nil || p.Legends["k03"] != (view.Legend{Plain: "Start", Shifted: "Reset", Color: "red"}) ||
		p.Legends["k02"].Plain != "Halt" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestMessagesComeFromAFileOrATable(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "texts.csv"), "Nr;Text\r\n1;\"  T\xfcr \"\"A\"\"\"\r\n")
	for _, e := range []Entry{{MessagesFile: "texts.csv"}, {Messages: map[int]string{1: `  Tür "A"`}}} {
		e.Model = "qtp-c2"
		p, err := e.Check(dir)
		if err != nil {
			t.Fatal(err)
		}
		_, d := sentFor(t, p, device.Memory{})
		d.Receive(wire.Chunk{Data: []byte{wire.FF, wire.ESC, '!', 'D', 1, 1}}) // Show message 1 (page 39).
		if got := d.Snapshot().Rows[0]; got != `  Tür "A"           ` {
			t.Errorf("%+v shows %q", e, got)
		}
	}
}

func TestACodeIsWrittenOnlyWhenTheFileChangesIt(t *testing.T) {
	withCode := func(code string) *Panel {
		return mustLoad(t, "[[panel]]\nmodel = 'qtp-c2'\n"+code).Panels[0]
	}
	_, d := sentFor(t, withCode(`keys.3.send = '"G"'`), device.Memory{})
	d.Receive(wire.Chunk{Data: []byte{wire.ESC, '7', 3, 'H'}}) // The host gives key 3 another code.
	for _, step := range []struct{ file, want string }{
		{`keys.3.send = '"G"'`, "H"}, {`keys.3.send = '"J"'`, "J"}, {"", "J"}, {`keys.3.send = ""`, ""},
	} {
		var sent string
		sent, d = sentFor(t, withCode(step.file), d.Memory(), "3")
		if sent != step.want {
			t.Errorf("with %s the key sends %q, want %q", step.file, sent, step.want)
		}
	}
}

func TestWhatAModelCannotDoIsRefusedWithItsLine(t *testing.T) {
	for _, c := range []struct{ model, line, want string }{
		{"qtp-c2", `keys.3.send = '"GO"'`, "sends one byte, and this is 2"},
		{"qtp-c2", `keys.3.send = '0xFF'`, "to mean no code"},
		{"qtp-c2", `keys.3.release = '1'`, "nothing when a key is released"},
		{"qtp-c2", `keys.3.shifted_send = '1'`, "no shifted codes"},
		{"qtp-c2", `messages.20 = 'a'`, "0 to 19, and not 20"},
		{"qtp-c2", `messages.1 = '5 €'`, "has no '€'"},
		{"qtp-c2", `messages.one = 'a'`, "not the number"},
		{"qtp-c2", `messages = { 1 = 'a', 01 = 'b' }`, "already given"},
		{"qtp-c2", `messages = 'none.csv'`, "none.csv"},
		{"qtp-c2", `files.qdata = 'a'`, "takes a file"},
		{"apt1000g", `keys.F1.send = '1'`, "fixed in its firmware"},
		{"kube", `keys.1.label = 'a'`, "has no keys"},
		{"qterm2", `messages = 'texts.csv'`, "stores no messages"},
		{"qterm2", `keys.k03.send = 'G'`, `written as '"G"'`},
		{"qterm2", `keys.k03.send = 71`, "text in quotes"},
		{"qterm2", `keys.k03.send = '"` + strings.Repeat("a", 256) + `"'`, "up to 255 bytes"},
		{"qterm2", `keys.shift.send = '1'`, "it is the shift key"},
		{"qterm2", `keys.k04.label = 'a'`, "k04"},
		{"qterm2", `keys = { k03.label = 'a', A.label = 'b' }`, "already has a table"},
		{"qterm2", `keys.k03 = 'a'`, "[panel.keys.NAME]"},
		{"qterm2", `keys.k03.colour = 'red'`, "color"},
		{"qterm2", `keys.k03.color = 'mauve'`, "mauve"},
		{"qterm2", `keys.k03.label = '` + strings.Repeat("a", 33) + `'`, "up to 32 characters"},
		{"qterm2", `keys.k03.label = "\u202eSTOP"`, "invisible character U+202E"},
		{"qterm2", `lamps.led1 = "A\u2028B"`, "invisible character U+2028"},
		{"qterm2", `lamps.led9 = 'a'`, "led9"},
		{"qterm2", `lamps.buzzer = 'a'`, "no lamp"},
		{"qterm2", `files.qdata = '<k00> oops'`, "qdata:1:7"},
	} {
		_, err := load(t, "[[panel]]\nmodel = '"+c.model+"'\n"+c.line)
		faults, _ := errors.AsType[Faults](err)
		if len(faults) != 1 || faults[0].Line != 3 || !strings.Contains(faults[0].Cause, c.want) {
			t.Errorf("%s, %s: got %v, want %q", c.model, c.line, err, c.want)
		}
	}
}

func TestANameThatIsAnotherKeysLegendIsWarnedOfAndNeverSaved(t *testing.T) {
	const text = "[[panel]]\nmodel = 'qtp-c2'\n"
	notes := mustLoad(t, text+"keys.1.label = 'START'").Notes
	if len(notes) != 1 || !strings.Contains(notes[0], `:3: warning: this means key 1, which shows "E", and not`) {
		t.Errorf("got %q", notes)
	}
	c := mustLoad(t, edit(t, text, func(e *Entry) { e.Keys = map[string]Key{"1": {Label: "START"}} }))
	if len(c.Notes) > 0 || c.Panels[0].Legends["1"].Plain != "START" {
		t.Errorf("got %q and %v", c.Notes, c.Panels[0].Legends)
	}
}

func TestACodeThatIsDeletedButStaysIsWarnedOfOnce(t *testing.T) {
	_, d := sentFor(t, mustLoad(t, press).Panels[0], device.Memory{})
	without := mustLoad(t, strings.Replace(press, `release = '"S"'`, "", 1)).Panels[0]
	var warnings []device.Warning
	for range 2 {
		d, _ = device.New(without.Device, device.Wiring{
			Memory: d.Memory(), Warn: func(w device.Warning) { warnings = append(warnings, w) },
		})
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0].Text, "(<kr03>)") {
		t.Errorf("got %v", warnings)
	}
}

func TestAPanelFileCanLayOutAKeypad(t *testing.T) {
	p := mustLoad(t, `
[[panel]]
model = "vt100"
line = "pty"
set = { keypad = "start stop / _ up" }

[panel.keys.start]
label = "START"
send = '"G"'
release = '"S"'

[panel.keys.stop]
send = 'ESC "[17~"'
`).Panels[0]
	sent, d := sentFor(t, p, device.Memory{}, "start", "stop", "up")
	if want := "GS\x1b[17~\x1b[A"; sent != want {
		t.Errorf("sent %q, want %q", sent, want)
	}
	keys := d.Keys()
	if len(keys) != 3 || keys[2].Row != 1 || keys[2].Col != 1 || p.Legends["start"].Plain != "START" {
		t.Errorf("the keys are %v, with the legends %v", keys, p.Legends)
	}
}
