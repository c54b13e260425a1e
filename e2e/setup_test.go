//go:build e2e

package e2e

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The QTERM-II manual has these commands.
const clearScreen, moveTo = "\x1bE", "\x1bI"

// press is a machine that expects a QTERM at 2400 baud and 7e1.
type press struct {
	*uart.Port
	// idle ends the redrawing. A port that opens within a drawing would misread a few bytes.
	idle atomic.Bool
}

// newPress returns a machine, and the name of its line. With every at 0, it draws only when it is restarted.
func newPress(t *testing.T, every time.Duration) (*press, string) {
	t.Helper()
	m := &press{}
	settings := wire.Port{Baud: 2400, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 1}}
	draw := func(n int) []wire.Chunk {
		text := moveTo + "@@PRESS 4   READY" + moveTo + "A@Force   120 kN" + moveTo + "B@Stroke   85 mm" +
			moveTo + fmt.Sprintf("C@Parts %6d", n)
		if n == 0 {
			text = clearScreen + text
		} else if m.idle.Load() {
			return nil
		}
		return []wire.Chunk{{Data: []byte(text)}}
	}
	host := uart.Host{Transmitter: uart.Transmitter{Port: settings}, Draw: draw, Every: every}
	m.Port = uart.NewPort(host, uart.Adapter{Errors: uart.Reported})
	return m, uart.Serve(t, m.Port).Line
}

// operate checks that a kiosk shows the machine's text, and that its labelled keys send their codes.
func (m *press) operate(kiosk *tab, text string) {
	t := kiosk.t
	t.Helper()
	await.That(t, "a connected host", func() bool {
		return kiosk.count("[data-kind=no-host]") == 0 && m.Settings().String() == "2400 7e1"
	})
	m.Send(wire.Chunk{Data: []byte(clearScreen + text)})
	kiosk.awaitText(screenText, text)
	before := len(m.HostReceived())
	received := func() string { return string(m.HostReceived()[before:]) }
	kiosk.clickLegend("JOG +")
	await.Equal(t, "what the machine has received", "J+S", received)
	kiosk.clickLegend("START")
	await.Equal(t, "what the machine has received", "J+SGO", received)
}

func TestSetupReplacesADeadPanel(t *testing.T) {
	useBrowser(t)
	machine, port := newPress(t, time.Second)
	p := openSetup(t)

	p.awaitStep("port")
	p.review("port")
	p.enter("[name=line]", port)

	p.awaitText(".status", "Listening")
	p.review("listen")
	p.awaitText(".guess "+screenText, "Stroke   85 mm")
	first := p.text(".guess " + screenText)
	await.That(t, "a live screen", func() bool { return p.text(".guess "+screenText) != first })
	p.awaitText(".found", "2400 baud, 7e1")
	machine.idle.Store(true)
	p.review("guesses")
	p.reload()
	p.press("This one")
	if sent := machine.Written(); len(sent) > 0 {
		t.Fatalf("the Listen step has sent %q", sent)
	}

	p.awaitStep("keys")
	working := faceplatetest.New(t, "qterm2", "qdata="+savedFile(t, `<k03> 'J+' <kr03> 'S' <k02> 'GO'`))
	p.press("Working panel")
	p.fill("working-line", "tcp://"+working.TCP())
	p.press("Connect")
	p.learnKey(working, `"J+"`, `"S"`, "k03")
	p.fill("label", "JOG +")
	p.review("keys")
	p.press("Keep")
	p.learnKey(working, `"GO"`, "nothing", "k02")
	p.fill("label", "CYCLE START")
	p.press("I have let go")
	p.awaitText(".side", "row 1, column 3")
	p.press("Edit keys")
	p.pickKey("k02")
	p.click(".swatches [data-color=green]")
	p.press("Done")
	p.press("Or settle")
	p.press("Make them send nothing")
	p.awaitText(".side", "No key has a guessed code")
	p.press("Next")

	p.click("[name=name]")
	p.do(chromedp.KeyEvent("press"))
	p.reload()
	p.awaitValue("name", "press")
	p.review("summary")
	p.press("Save and start")
	p.awaitText(screenText, "PRESS 4")
	p.click("[name=screen]")
	p.review("checks")
	p.reload()
	p.awaitElement("[name=screen]:checked")
	file := p.printed(t, "file")
	p.awaitText(".command", " install "+file)
	p.stdout.Contains(t, p.text(".command"))

	kiosk := openTab(t, eval[string](p.tab, `document.querySelector(".running a").href`))
	kiosk.mayBeRefused.Store(true)
	eval[bool](p.tab, `document.querySelector(".checks button").click(), true`) // Stop for 5 seconds
	kiosk.awaitLink("lost")
	kiosk.awaitLink("live")
	kiosk.awaitText(screenText, "PRESS 4") // it is resumed
	machine.operate(kiosk, "Under setup")

	// The file alone gives the same panel.
	p.mayBeRefused.Store(true)
	status := p.stop(os.Interrupt)
	if status != 0 {
		t.Errorf("setup ends with the status %d", status)
	}
	service := spawn(t, binary, "serve", file).printed(t, "page")
	machine.operate(openTab(t, service+"panels/press/kiosk"), "Under serve")
}

func TestSetupAsksForRestartsAndKeepsTheScreen(t *testing.T) {
	useBrowser(t)
	machine, port := newPress(t, 0)
	p := openSetup(t)
	p.fill("model", "qterm2")
	p.awaitText(".wiring .trouble", "+V")
	p.review("wiring")
	p.fill("model", "qterm4")
	p.enter("[name=line]", port)

	p.awaitText(".status", "Restart the machine now")
	p.awaitText("details[open]", "Swap the receive and transmit wires")
	p.review("restart")
	var restarted time.Time
	await.That(t, "the guesses", func() bool {
		if p.count(".status[data-level=act]") > 0 && time.Since(restarted) > 2*time.Second {
			machine.Restart()
			restarted = time.Now()
		}
		return p.count(".guess") > 0
	})
	p.awaitText(".guesses", "QTERM-IV")
	p.press("This one")
	p.awaitStep("keys")
	p.press("Finish")
	p.press("Save and start")
	p.awaitText(".running "+screenText, "Force   120 kN")
}

func TestSetupChangesOnePanelOfAFileByHand(t *testing.T) {
	useBrowser(t)
	const others = "# Hall 2\n[[panel]]\nname = \"till\"\nmodel = \"kube\"\n\n"
	machine, port := newPress(t, 0)
	path := savedFile(t, others+fmt.Sprintf(`[[panel]]
name = "press"
model = "QTERM-II"
line = %q
set = { baud = 9600 } # ask Eva

[panel.keys.k03]
label = "JOG +"
`, port))
	p := openSetup(t, path)
	p.mayBeRefused.Store(true)
	p.awaitStep("choose")
	p.review("choose")
	p.press("press")

	p.awaitValue("line", port)
	p.fill("line", "pty:link")
	p.press("Next")
	p.awaitText(".problem", "is not a port")
	p.review("bad-port")
	p.fill("line", port)
	p.press("Next")

	p.awaitValue("baud", "9600")
	p.fill("baud", "2400")
	p.fill("format", "7e1")
	p.press("All other settings")
	p.fill("key-timeout", "soon")
	p.press("Next")
	p.awaitText(".problem", `"soon" is not a time`)
	p.review("by-hand")
	p.fill("key-timeout", "5s")
	await.Equal(t, "the problem", "", func() string { return p.text(".problem") })
	p.reload()
	p.awaitValue("format", "7e1")
	p.press("Finish")
	p.press("Save and start")
	await.Equal(t, "the port's settings", "2400 7e1", func() string { return machine.Settings().String() })
	machine.Restart()
	p.awaitText(screenText, "PRESS 4")

	saved, err := os.ReadFile(path)
	must(t, err)
	for _, want := range []string{others, "# ask Eva", `label = "JOG +"`, "baud = 2400", `key-timeout = "5s"`} {
		if !strings.Contains(string(saved), want) {
			t.Errorf("the file lacks %q:\n%s", want, saved)
		}
	}
}

// A browser may run a timer between a key going down and the change event of its field.
func TestSetupTakesTheTypedPortAsEnterGoesDown(t *testing.T) {
	useBrowser(t)
	_, port := newPress(t, 0)
	p := openSetup(t)
	p.click("[name=line]")
	eval[bool](p.tab, `document.activeElement.value = %q,
		document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}))`, port)
	p.awaitStep("listen")
}

func TestSetupIsAbsentFromOtherCommands(t *testing.T) {
	config := savedFile(t, "http = \"127.0.0.1:0\"\n[[panel]]\nmodel = \"kube\"\n")
	for _, args := range [][]string{
		{"run", "kube", "--http", "127.0.0.1:0"}, {"serve", config}, {"demo", "--no-browser", "--http", "127.0.0.1:0"},
	} {
		page, err := url.Parse(spawn(t, binary, args...).printed(t, "page"))
		must(t, err)
		for _, path := range []string{"/setup", "/api/v1/setup/state", "/page/setup/main.js"} {
			answer, err := http.Get("http://" + page.Host + path)
			must(t, err)
			answer.Body.Close()
			if answer.StatusCode != http.StatusNotFound {
				t.Errorf("%s answers %s with %s", args[0], path, answer.Status)
			}
		}
	}
}

func TestSetupAsksForTheToken(t *testing.T) {
	useBrowser(t)
	const token = "operator-0123456789"
	address := spawn(t, binary, "setup", "--no-browser", "--http", "127.0.0.1:0", "--token-file", savedFile(t, token)).
		printed(t, "page")
	p := newTab(t, address)
	p.mayBeRefused.Store(true)
	p.do(chromedp.Navigate(address))
	p.enter("[name=token]", token)
	p.awaitElement("[name=line]")
}
