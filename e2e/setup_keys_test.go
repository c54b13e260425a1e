//go:build e2e

package e2e

import (
	byteorder "encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// keysStep is the step Keys of a panel whose machine is the test.
type keysStep struct {
	*setupPage
	machine *cable
	file    string
}

func openKeysStep(t *testing.T, model, more string) *keysStep {
	t.Helper()
	useBrowser(t)
	machine := newCable(t)
	text := fmt.Sprintf("state = %q\n[[panel]]\nmodel = %q\nline = %q\n%s", t.TempDir(), model, machine.port, more)
	k := &keysStep{machine: machine, file: writeForKeys(t, "panel.toml", []byte(text))}
	k.setupPage = openSetup(t, k.file)
	k.mayBeRefused.Store(true) // for a file with a fault, or a wrong port
	k.press("Keys")
	k.awaitStep("keys")
	return k
}

func writeForKeys(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, data, 0o644))
	return path
}

// review also checks the step with axe-core.
func (k *keysStep) review(name string) {
	k.t.Helper()
	k.setupPage.review(name)
	if report := k.violations(); report != "" {
		k.t.Errorf("%s:\n%s", name, report)
	}
}

// pickKey taps a key of the drawn panel.
func (p *setupPage) pickKey(name string) {
	p.t.Helper()
	p.click(".pad [data-key='" + name + "']")
	p.awaitElement(".pad [data-key='" + name + "'][aria-current=true]")
}

func (p *setupPage) upload(name string, data []byte) {
	p.t.Helper()
	p.awaitElement(".side input[type=file]")
	p.do(chromedp.SetUploadFiles(chromedp.CSS(".side input[type=file]"), []string{writeForKeys(p.t, name, data)}))
}

// learnKey presses keys of the working panel when the page asks for the last of them, and keeps the result.
func (p *setupPage) learnKey(working *faceplatetest.Panel, press, release string, keys ...string) {
	p.t.Helper()
	key := keys[len(keys)-1]
	p.awaitElement(".pad [data-key='" + key + "'][aria-current=true]")
	p.awaitText(".side", "On the working panel, press")
	working.Press(keys[:len(keys)-1]...)
	working.Down(key)
	p.awaitText(".heard", press)
	working.Up(key)
	p.awaitText(".heard", release)
}

// awaitSaved saves the file, and checks that it has each text.
func (k *keysStep) awaitSaved(texts ...string) {
	k.t.Helper()
	k.press("Next")
	k.awaitStep("finish")
	k.press("Save")
	for _, want := range texts {
		await.Equal(k.t, "the saved file", want, func() string {
			data, _ := os.ReadFile(k.file)
			if strings.Contains(string(data), want) {
				return want
			}
			return string(data)
		})
	}
}

func TestSetupKeysEditor(t *testing.T) {
	k := openKeysStep(t, "qterm2", "")
	k.awaitText(".guess-count", "23 keys have a guessed code")
	k.review("keys-start")
	k.pickKey("k03")
	k.fill("label", "<b>JOG +")
	k.fill("send", "G")
	k.awaitText("[name=send] + small", "Not saved")
	k.click(".swatches [data-color=green]")
	k.awaitElement(".pad [data-key=k03][data-color=green][data-guess=plain]")
	k.review("keys-edit")
	k.fill("send", `"G"`)
	k.fill("release", `0x53`)
	k.awaitText(".guess-count", "22 keys") // Until then the form may move under the mouse.
	k.click("[name=confirm]")

	k.pickKey("k02")
	k.fill("label", "Werkzeugwechsel Revolver hinten")
	k.fill("shifted_label", "Werkzeugwechsel Revolver vorne")
	k.awaitText("[name=shifted_label] + small", "Shorten it")
	k.click("[name=hidden]")
	k.press("Done")
	k.press("Name the lamps")
	k.fill("led1", "ALARM")
	k.awaitText(".pad [data-indicator=led1]", "ALARM")
	k.review("keys-lamps")
	k.press("Done")
	k.press("Or settle")
	k.press("I have checked")
	k.awaitText(".side", "You have confirmed")
	k.awaitSaved(`label = "<b>JOG +"`, `color = "green"`, `send = '"G"'`, `0x53`, "confirm = true", "hidden = true",
		`led1 = "ALARM"`, "keys-confirmed = true")
	k.machine.awaitAll(t, "")
}

func TestSetupKeysOffersOnlyWhatTheModelCan(t *testing.T) {
	k := openKeysStep(t, "apt1000g", "")
	k.pickKey("F1")
	k.awaitElement("[name=label]")
	if n := k.count("[name=send], [data-way=try], [data-way=learn]"); n > 0 {
		t.Errorf("a model with fixed codes has %d controls for them", n)
	}
	k.review("keys-fixed")
}

func TestSetupKeysCorrectsAFile(t *testing.T) {
	k := openKeysStep(t, "qtp-c2", "[panel.keys.0]\nsend = '\"GO\"'\n")
	k.awaitText(".side", "sends one byte")
	k.pickKey("0")
	k.awaitValue("send", `"GO"`)
	if n := k.count("[name=release], [name=shifted_label], [data-way=file]"); n > 0 {
		t.Errorf("%d controls are for what the model cannot do", n)
	}
	k.fill("send", `"G"`)
	k.awaitSaved(`send = '"G"'`)
}

func TestSetupKeysFromAFile(t *testing.T) {
	k := openKeysStep(t, "qterm2", "set = { baud = 2400 }\n")
	k.press("QDATA file")
	k.upload("bad.v30", []byte("<k03> 'G'\r\n<k02> 'open\r\n"))
	k.awaitText(".side .note.bad", "Line 2")
	k.awaitText(".side .note code", "<k02> 'open")
	k.review("keys-file-error")

	text := utf16.Encode([]rune("\ufeff; Größe\r\n[baud rate] 4800\r\n<k03> 'X'\r\n<k03> 'GO'\r\n"))
	data, err := byteorder.Append(nil, byteorder.LittleEndian, text)
	must(t, err)
	k.upload("good.v30", data)
	k.awaitText(".side", "Line 4: warning")
	k.awaitText(".side", "baud=4800, but 2400")
	k.awaitText(".pad [data-key=k03]", "GO")
	k.review("keys-file")
	k.awaitSaved("; Größe\n", "<k03> 'GO'")
}

func TestSetupKeysFromAWorkingPanel(t *testing.T) {
	owners := writeForKeys(t, "owner.v30", []byte(`<k03> 'JOG+' <kr03> 'S' <sk03> 'fast' <skr03> 's'`))
	working := faceplatetest.New(t, "qterm2", "qdata="+owners)
	k := openKeysStep(t, "qterm2", "")
	k.press("Working panel")
	k.fill("working-line", k.machine.port)
	k.press("Connect")
	k.awaitText(".problem", "machine's port")
	k.review("keys-learn-port")
	k.fill("working-line", "tcp://"+working.TCP())
	k.press("Connect")
	k.awaitText(".side", "row 1, column 1")
	k.review("keys-learn-ask")
	k.fill("label", "JOG +")
	k.learnKey(working, `"JOG+"`, `"S"`, "k03")
	k.review("keys-learn")
	k.press("Keep")
	k.awaitText(".side", "row 1, column 2")
	k.press("It sends nothing")
	k.awaitText(".side", "row 1, column 3")
	k.press("Skip the rest")
	k.press("Yes, learn the shifted")
	k.learnKey(working, `"fast"`, `"s"`, "shift", "k03")
	k.press("Keep")
	k.awaitSaved(`label = "JOG +"`, `send = '"JOG+"'`, `release = '"S"'`, `shifted_send = '"fast"'`,
		`shifted_release = '"s"'`, "[panel.keys.k02]\nsend = \"\"")
	k.machine.awaitAll(t, "")
}

func TestSetupKeysTakesOverTheRepeat(t *testing.T) {
	owners := writeForKeys(t, "owner.v30", []byte(`[key repeat] on [key repeat rate] 2 <k03> 'J'`))
	k := openKeysStep(t, "qterm2", "")
	working := faceplatetest.New(t, "qterm2", "qdata="+owners)
	k.press("Working panel")
	k.fill("working-line", "tcp://"+working.TCP())
	k.press("Connect")
	k.awaitText(".side", "a jog key for 3 seconds")
	working.Down("k03")
	k.awaitText(".heard", "repeats every")
	working.Up("k03")
	k.review("keys-learn-repeat")
	k.press("I have let go")
	k.awaitText(".side", "row 1, column 2")
	k.awaitSaved("[key repeat] on", "<rpt03> on\n<rpt02> off")

	k.awaitElement(".running a")
	kiosk := openTab(t, eval[string](k.tab, `document.querySelector(".running a").href`))
	kiosk.mouseDown("k03")
	await.That(t, "the repeats", func() bool { return strings.HasPrefix(k.machine.received.String(), "JJJ") })
}

func TestSetupKeysReadsMessages(t *testing.T) {
	working := faceplatetest.New(t, "qtp-c2", "eeprom=1024")
	_, err := working.Write([]byte("\x1b!C\x1eOil low             "))
	must(t, err)
	k := openKeysStep(t, "qtp-c2", "")
	k.press("Working panel")
	k.fill("working-line", "tcp://"+working.TCP())
	k.press("Connect")
	k.awaitText(".side", "Read 1 stored text. The setting eeprom is 1024")
	k.review("keys-learn-messages")
	k.awaitSaved(`30 = "Oil low"`, "eeprom = 1024")
}

func TestSetupKeysFromARecording(t *testing.T) {
	k := openKeysStep(t, "qterm2", "")
	k.press("Recording")
	k.upload("tap.jsonl", []byte(`{"faceplate":"recording","version":1,"model":"qterm2"}
{"t":0.1,"kind":"host","bytes":"ESC \"EPress 1: idle\" ESC \"N\""}
{"t":0.2,"kind":"panel","bytes":"\"v3.0\""}
{"t":1,"kind":"panel","bytes":"\"G\""}
{"t":1.1,"kind":"host","bytes":"ESC \"EPress 1: RUNNING\""}
{"t":2,"kind":"panel","bytes":"\"S\""}
{"t":3,"kind":"panel","bytes":"\"G\""}
{"t":4,"kind":"panel","bytes":"\"S\""}
`))
	k.awaitText(".side .codes", `"G"2×"S"2×`)
	k.awaitText(".side .screens", "RUNNING")
	k.pickKey("k03")
	k.review("keys-recording")
	k.press("Keep as press")
	k.press(`"S"`)
	k.awaitText(".side", `always came after "G"`)
	k.pickKey("k03")
	k.press("As release")
	k.awaitSaved("[panel.keys.k03]\nsend = '\"G\"'\nrelease = '\"S\"'")
}

func TestSetupKeysByTrying(t *testing.T) {
	k := openKeysStep(t, "qterm2", "")
	k.awaitElement(".pad")
	k.machine.say(t, "\x1bEIdle. G=Go M=Menu")
	k.press("Try codes")
	k.awaitElement("[name=safe]")
	k.click("[name=safe]")
	if k.count(".side button:enabled") > 0 {
		t.Error("trying can start without the emergency stop")
	}
	k.click("[name=stop]")
	k.review("keys-try-ask")
	k.press("Start trying")
	k.awaitText(".side .codes", "GM")
	k.click(`[data-code='"G"']`)
	k.machine.awaitAll(t, "G")
	k.machine.say(t, "\x1bERuns. S=Stop")
	k.awaitText(".side .screens mark", "R")
	k.awaitElement(`[data-code='"G"'][data-tried]`)
	k.review("keys-try")
	k.pickKey("k03")
	k.review("keys-try-keep")
	k.press("Keep as press")
	k.awaitText(".side", "Kept")
	k.click(`[data-code='"S"']`) // the screen has named it meanwhile
	k.machine.awaitAll(t, "GS")

	k.reload()
	k.press("Try codes")
	k.awaitElement("[name=safe]")
	k.awaitSaved("[panel.keys.k03]\nsend = '\"G\"'")
	k.machine.awaitAll(t, "GS")
}
