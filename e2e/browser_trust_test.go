//go:build e2e

package e2e

import (
	"flag"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
	"github.com/faceplate-hmi/faceplate/wire"
)

var cautionPictures = flag.String("cautions", "", "a folder for pictures of the pages with cautions")

// scriptedPanel is a panel whose cautions and lost keys the test sets.
type scriptedPanel struct {
	view.Panel
	mu       sync.Mutex
	cautions []panel.Caution
	lostKeys int64
}

func (p *scriptedPanel) set(lostKeys int64, cautions ...panel.Caution) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lostKeys, p.cautions = lostKeys, cautions
}

func (p *scriptedPanel) Status() view.Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.Panel.Status()
	s.Cautions, s.LostKeys, s.LostKeyReason = p.cautions, p.lostKeys, "the host did not poll within the key-timeout"
	return s
}

func (p *scriptedPanel) Dismiss() error {
	p.set(0)
	return nil
}

func serveScripted(t *testing.T, models ...string) (address string, panels []*scriptedPanel) {
	t.Helper()
	var listed view.Directory
	for _, model := range models {
		config, err := catalog.Configure(model, "")
		must(t, err)
		running, err := panel.New(panel.Options{Config: config})
		must(t, err)
		t.Cleanup(running.Close)
		running.Receive(wire.Chunk{Data: []byte("Level: 96 %")})
		p := &scriptedPanel{Panel: view.Of(running, view.Options{})}
		listed.Add(p)
		panels = append(panels, p)
	}
	server, err := web.Listen(netconfig.HTTP{Address: "127.0.0.1:0"}, &listed, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	return server.URL(), panels
}

func TestBrowserCautionsHideNoTextAndMoveNoKey(t *testing.T) {
	useBrowser(t)
	cautions := []panel.Caution{
		{Kind: panel.Incomplete, Text: "The host has not redrawn the screen since the start. Parts may be missing."},
		{Kind: panel.Silent, Text: "The host has sent nothing for 10 s. The screen may be out of date."},
	}
	const (
		keyPlaces = `JSON.stringify([...document.querySelectorAll(".key")].map((key) => key.getBoundingClientRect()))`
		misplaced = `[...document.querySelectorAll(".cautions > *, .cautions :is(strong, button)")]
		.filter((node) => {
			const box = node.getBoundingClientRect();
			const covers = (other) => {
				const {left, right, top, bottom} = other.getBoundingClientRect();
				return box.left < right && left < box.right && box.top < bottom && top < box.bottom;
			};
			const outside = box.top < 0 || box.left < 0 || box.right > innerWidth || box.bottom > innerHeight;
			return outside || box.height === 0 || [...document.querySelectorAll(".window, .key")].some(covers);
		}).map((node) => node.textContent).join()`
	)
	address, panels := serveScripted(t, "qterm2", "apt1000g", "qtp-c4")
	p := newTab(t, address)
	check := func(name string) {
		t.Helper()
		if text := eval[string](p, misplaced); text != "" {
			t.Errorf("%s: out of sight, or over the screen or a key: %s", name, text)
		}
		if *cautionPictures != "" {
			picture := result(p, chromedp.CaptureScreenshot())
			must(t, os.WriteFile(filepath.Join(*cautionPictures, name+".png"), picture, 0o600))
		}
	}
	for _, c := range []struct {
		panel         int
		path          string
		width, height int64
	}{
		{0, "", 1280, 900}, {0, "/kiosk", 800, 480}, {1, "/kiosk", 800, 480},
		{1, "/kiosk", 1024, 600}, {2, "/kiosk", 480, 800},
	} {
		shown := panels[c.panel]
		shown.set(0)
		p.do(chromedp.EmulateViewport(c.width, c.height), chromedp.Navigate(address+"/panels/"+shown.Name()+c.path))
		p.awaitText(screenText, "96 %")
		before := eval[string](p, keyPlaces)
		shown.set(1, cautions...)
		p.awaitText(".key-alert", "did not poll")
		p.awaitText(".caution[data-kind=silent]", cautions[1].Text)
		name := fmt.Sprintf("%s-%dx%d", shown.Name(), c.width, c.height)
		check(name)
		if eval[string](p, keyPlaces) != before {
			t.Errorf("%s: the keys have moved", name)
		}
	}
	p.click(".key-alert button")
	p.click(".caution button")
	await.Equal(t, "the banners", 0, func() int { return p.count(".cautions > *") })

	p.do(chromedp.EmulateViewport(1280, 1200), chromedp.Navigate(address))
	p.awaitText("[data-panel=qterm2] .caution", cautions[0].Text)
	p.awaitText(".caution-count", "2 with a caution")
	p.awaitText("[data-panel=qterm2] "+screenText, "96 %")
	check("overview")
}

func TestBrowserTellsOfARefusedAndAWaitingKey(t *testing.T) {
	useBrowser(t)
	running := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0")
	p := openTab(t, running.page()+"/kiosk")
	p.awaitElement(".caution[data-kind=no-host]")
	p.click(keyButton("k31"))
	p.awaitText(".key-alert", "no host is connected")

	var sent await.Buffer
	host := dial(t, strings.TrimPrefix(running.line, "tcp://"))
	go sent.Copy(host)
	await.Equal(t, "the no-host cautions", 0, func() int { return p.count(".caution[data-kind=no-host]") })
	p.click(keyButton("k13"))
	await.Equal(t, "what the host has received", "7", sent.String)

	p.click(".key-alert button")
	fmt.Fprint(host, "\x13!") // XOFF
	p.awaitText(screenText, "!")
	p.click(keyButton("k12"))
	p.awaitElement(".key-alert[data-kind=waiting]")
	fmt.Fprint(host, "\x11") // XON
	await.Equal(t, "what the host has received", "78", sent.String)
	await.Equal(t, "the alerts", 0, func() int { return p.count(".key-alert") })
}
