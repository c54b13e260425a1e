//go:build e2e

package e2e

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
	"github.com/faceplate-hmi/faceplate/wire"
)

var kioskPictures = flag.String("kiosk-pictures", "", "a folder for screenshots of labelled panels")

// longLabels are as long as labels on real machines get.
var longLabels = []string{
	"Werkzeugwechsel", "CYCLE START", "CYCLE STOP", "Referenzpunkt", "Kühlmittel EIN", "JOG +", "Handbetrieb",
	"ACKNOWLEDGE", "Störung quittieren", "Lubrification", "Spindeldrehzahl", "Настройка", "WWWWWWWWWWWW",
}

// pads names one panel for each layout of the kiosk.
var pads = []struct{ name, spec string }{
	{"pad24", "qterm2"}, {"pad40", "qterm2 keypad=40"}, {"apt", "apt1000g"}, {"long", "qtp-c24"}, {"vfd", "qtp-f2"},
}

// labelledPanel is a panel of the test's own process, with a record of its keys and its power.
type labelledPanel struct {
	view.Panel
	actions await.Buffer
}

func (p *labelledPanel) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	fmt.Fprintf(&p.actions, "%s %s;", m.Key, m.Action)
	_, err := hostless{p.Panel}.MoveKey(m)
	return func(context.Context) panel.Outcome { return panel.Outcome{Delivery: panel.Sent} }, err
}

func (p *labelledPanel) PowerCycle(hold ...string) error {
	fmt.Fprint(&p.actions, "power;")
	return p.Panel.PowerCycle(hold...)
}

// serveLabelled serves a panel for each of [pads], and returns the server's URL and the panels by name.
func serveLabelled(t *testing.T, legendsFor func([]device.Key) view.Legends) (string, map[string]*labelledPanel) {
	t.Helper()
	listed, panels := &view.Directory{}, map[string]*labelledPanel{}
	for _, pad := range pads {
		words := strings.Fields(pad.spec)
		config, err := catalog.Configure(words[0], "", words[1:]...)
		must(t, err)
		running, err := panel.New(panel.Options{Name: pad.name, Config: config})
		must(t, err)
		t.Cleanup(running.Close)
		running.Receive(wire.Chunk{Data: []byte("Level: 96 %  Tool 12")})
		panels[pad.name] = &labelledPanel{Panel: view.Of(running, view.Options{
			Legends: legendsFor(view.Of(running, view.Options{}).Keypad().Keys),
			Lamps:   map[string]string{"led1": "ALARM", "led2": "Öldruck"},
		})}
		listed.Add(panels[pad.name])
	}
	server, err := web.Listen(netconfig.HTTP{Address: "127.0.0.1:0"}, listed, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	return server.URL(), panels
}

// longLegends puts [longLabels] on the first keys, in every colour. The second key asks first, and
// the key after the last label is hidden.
func longLegends(keys []device.Key) view.Legends {
	legends := view.Legends{keys[len(longLabels)].Name: {Hidden: true}}
	for i, label := range longLabels {
		legends[keys[i].Name] = view.Legend{Plain: label, Color: view.Colors[i%len(view.Colors)], Confirm: i == 1}
	}
	legends[keys[len(longLabels)+1].Name] = view.Legend{Plain: "Vorschub", Shifted: "Eilgang"}
	return legends
}

func smallTouchScreen() chromedp.Action[chromedp.Void] {
	return chromedp.EmulateViewport(800, 480, chromedp.EmulateTouch)
}

// open goes to a page, and waits until it is drawn.
func (p *tab) open(address string) {
	p.t.Helper()
	p.do(chromedp.Navigate(address))
	p.awaitText(screenText, "96 %")
	eval[bool](p, `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

func (p *tab) keepPicture(name string) {
	p.t.Helper()
	if *kioskPictures != "" {
		picture := result(p, chromedp.CaptureScreenshot())
		must(p.t, os.WriteFile(filepath.Join(*kioskPictures, name+".png"), picture, 0o600))
	}
}

func TestBrowserKioskLabelsAreReadable(t *testing.T) {
	useBrowser(t)
	const unreadable = `[...document.querySelectorAll(".key > span > span")].filter((line) => {
		const range = document.createRange();
		range.selectNodeContents(line);
		const text = range.getBoundingClientRect(), box = line.getBoundingClientRect();
		const key = line.closest(".key").getBoundingClientRect();
		const cut = line.scrollWidth > line.clientWidth || text.left < key.left || text.right > key.right ||
			box.top < key.top || box.bottom > key.bottom;
		return cut || parseFloat(getComputedStyle(line).fontSize) < 12;
	}).map((line) => line.closest(".key").textContent).join()`
	address, _ := serveLabelled(t, longLegends)
	p := newTab(t, address)
	p.do(smallTouchScreen())
	for _, pad := range pads {
		p.open(address + "/panels/" + pad.name + "/kiosk")
		p.keepPicture(pad.name + "-800x480")
		p.awaitText(".keypad", "Werkzeugwechsel")
		if labels := eval[string](p, unreadable); labels != "" {
			t.Errorf("%s: cut, or under 12 px: %s", pad.name, labels)
		}
		if dot := eval[float64](p, `Number(document.querySelector("canvas.glass").dataset.dot)`); dot < 3 {
			t.Errorf("%s: a dot of the display is %v px wide, want 3", pad.name, dot)
		}
	}
}

func TestBrowserOverviewShowsSeveralPanelsOnASmallScreen(t *testing.T) {
	useBrowser(t)
	address, _ := serveLabelled(t, longLegends)
	p := newTab(t, address)
	p.do(smallTouchScreen())
	p.open(address)
	p.keepPicture("overview-800x480")
	p.awaitText("[data-panel=pad24] [data-indicator=led1]", "ALARM")
	const inSight = `[...document.querySelectorAll(".card h2")]
		.filter((name) => name.getBoundingClientRect().bottom <= innerHeight).length`
	if n := eval[int](p, inSight); n < 4 {
		t.Errorf("%d panels are in sight, want 4", n)
	}
}

func TestBrowserChecksLabelsForASmallScreenFromAnyWindow(t *testing.T) {
	useBrowser(t)
	// check gives every key a longer label than the key before it, and returns the problems.
	const check = `import("/page/preview.js").then(({checkLabels}) => new Promise((done) => {
		const socket = new WebSocket("ws://" + location.host + "/api/v1/panels/%s/events");
		let model;
		socket.onmessage = ({data}) => {
			const message = JSON.parse(data);
			model ??= message.model;
			if (message.keys) done(Object.fromEntries(checkLabels(model, message.keys, message.status.lamps)));
		};
	}))`
	const drawn = `Object.fromEntries([...document.querySelectorAll(".key")].flatMap((key) => {
		const lines = [...key.querySelectorAll("span > span")];
		if (lines.some((line) => line.scrollWidth > line.clientWidth)) return [[key.dataset.key, "cut"]];
		const small = lines.some((line) => parseFloat(getComputedStyle(line).fontSize) < 12);
		return small ? [[key.dataset.key, "small"]] : [];
	}))`
	address, _ := serveLabelled(t, func(keys []device.Key) view.Legends {
		legends := view.Legends{}
		for i, key := range keys {
			legends[key.Name] = view.Legend{Plain: strings.Repeat("Wm", 1+i)}
		}
		return legends
	})
	p := newTab(t, address)
	for _, pad := range pads[1:4] {
		p.do(smallTouchScreen())
		p.open(address + "/panels/" + pad.name + "/kiosk")
		want := eval[map[string]string](p, drawn)
		p.do(chromedp.EmulateViewport(1280, 900))
		p.open(address)
		got := eval[map[string]string](p, check, pad.name)
		problems := slices.Collect(maps.Values(want))
		if !maps.Equal(got, want) || !slices.Contains(problems, "small") || !slices.Contains(problems, "cut") {
			t.Errorf("%s: the check says %v, and the kiosk shows %v", pad.name, got, want)
		}
	}
}

func TestBrowserHyphenatesWithoutADictionary(t *testing.T) {
	useBrowser(t)
	address, _ := serveLabelled(t, longLegends)
	p := openTab(t, address)
	for _, want := range []string{"Werk-zeug-wech-sel", "Hand-be-trieb", "KÜHL-MIT-TEL", "lu-bri-fi-ca-tion", "START"} {
		got := eval[string](p, `import("/page/syllables.js").then(({syllableStarts}) => {
			const letters = [...%q], starts = syllableStarts(letters);
			return letters.map((letter, i) => starts.includes(i) ? "-" + letter : letter).join("");
		})`, strings.ReplaceAll(want, "-", ""))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
