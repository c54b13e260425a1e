//go:build e2e

package e2e

import (
	"os"
	"regexp"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// aptReset is what an APT1000G sends at power-on.
const aptReset = "\xEE"

func TestBrowserMainJob(t *testing.T) {
	useBrowser(t)
	panel := run(t, "qterm2")
	port, err := os.OpenFile(panel.line, os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	defer port.Close()
	host := &cable{File: port}
	go host.received.Copy(port)

	p := openTab(t, panel.page())
	host.say(t, "Batch size?")
	p.awaitText(screenText, "Batch size?")
	p.click(keyButton("k13"))
	p.click(keyButton("k50"))
	host.awaitAll(t, "7\r")
}

func TestBrowserKeyboard(t *testing.T) {
	useBrowser(t)
	panel, host := runOnCable(t, "qterm2")
	p := openTab(t, panel.page())
	p.do(chromedp.KeyEvent("42.5Ab\r")) // b is under shift
	host.awaitAll(t, "42.5Ab\r")
}

func TestBrowserHeldTouchRepeats(t *testing.T) {
	useBrowser(t)
	panel, host := runOnCable(t, "apt1000g", "--set", "format=8n1")
	p := openTab(t, panel.page()+"/kiosk", touchScreen())
	p.touch("7")
	host.received.Contains(t, "7777777777") // well past a long press, at which a browser opens its menu
	p.lift()
	p.touch("1")
	host.received.Contains(t, "1")
	p.lift()
	if got := host.received.String(); !regexp.MustCompile(`^.7+1+$`).MatchString(got) {
		t.Errorf("the host has received %q", got)
	}
}

func TestBrowserALTByTwoTouchesAndByMouse(t *testing.T) {
	useBrowser(t)
	panel, host := runOnCable(t, "apt1000g", "--set", "format=8n1", "--set", "autorepeat=off")
	p := openTab(t, panel.page()+"/kiosk", touchScreen())
	p.touch("alt")
	p.touch("alt", "F1")
	p.lift()
	p.touch("F1")
	p.lift()
	host.awaitAll(t, aptReset+"\xC1A") // F1 sends 41h, and ALT sets bit 7

	for _, key := range []string{"alt", "F2", "F2"} {
		p.click(keyButton(key))
	}
	host.awaitAll(t, aptReset+"\xC1A\xC2B")
}

func TestBrowserReleasesAHeldKey(t *testing.T) {
	useBrowser(t)
	finger := func(p *tab) { p.touch("k13") }
	mouse := func(p *tab) { p.mouseDown("k13") }
	keyboard := func(p *tab) {
		p.do(command(input.DispatchKeyEvent, input.DispatchKeyEventParams{
			Type: input.DispatchKeyEventTypeKeyDown, Key: "7", Code: "Digit7", Text: "7",
		}))
	}
	mouseUpElsewhere := func(p *tab) {
		p.do(chromedp.MouseEvent(chromedp.MouseReleased, 1, 1, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	}
	anotherTab := func(p *tab) {
		ctx, cancel := chromedp.NewContext(p.ctx, chromedp.WithNewWindow(false))
		p.t.Cleanup(cancel)
		must(p.t, chromedp.Do(ctx, command(page.BringToFront, cdp.Empty{})))
	}
	qdata := savedFile(t, "<k13> '7' <kr13> ' released'")
	for _, c := range []struct {
		name          string
		hold, release func(*tab)
	}{
		{"lifted finger", finger, (*tab).lift},
		{"cancelled touch", finger, (*tab).cancelTouch},
		{"mouse let go elsewhere", mouse, mouseUpElsewhere},
		{"lost focus with the mouse", mouse, anotherTab},
		{"lost focus with the keyboard", keyboard, anotherTab},
		{"closed page", finger, func(p *tab) { p.close() }},
	} {
		t.Run(c.name, func(t *testing.T) {
			panel, host := runOnCable(t, "qterm2", "--set", "qdata="+qdata)
			p := openTab(t, panel.page()+"/kiosk", touchScreen())
			c.hold(p)
			host.awaitAll(t, "7")
			c.release(p)
			host.awaitAll(t, "7 released")
		})
	}
}

func TestBrowserReachesASetUpMenuWithTheMouse(t *testing.T) {
	useBrowser(t)
	for _, c := range []struct {
		model string
		hold  []string
		menu  string
		next  string
	}{
		{"apt1000g", []string{"dip4"}, "Serial parameters", "enter"},
		{"qtp-c4", []string{"0", "20"}, "Local Setup", "7"},
		{"qterm2", []string{"k11"}, "Contrast", "k02"},
	} {
		t.Run(c.model, func(t *testing.T) {
			p := openTab(t, run(t, c.model).page())
			p.awaitElement(".caution[data-kind=no-host]")
			p.click(actionButton("power"))
			p.awaitElement(actionButton("power") + "[aria-checked=false]")
			for _, key := range c.hold {
				p.click(keyButton(key))
				p.awaitElement(keyButton(key) + ".down")
			}
			p.click(actionButton("power"))
			p.awaitText(screenText, c.menu)
			await.That(t, "the keys to come up", func() bool { return p.count(".key.down") == 0 })
			before := p.text(screenText)
			p.click(keyButton(c.next))
			await.That(t, "the menu to take a key", func() bool { return p.text(screenText) != before })
		})
	}
}
