//go:build e2e

package e2e

import (
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	question    = ".question:not([hidden])"
	agreeButton = question + " [data-action=agree]:enabled"
)

// openGuarded opens the kiosk of a QTERM on which A asks first, B is hidden and 7 is an ordinary key.
func openGuarded(t *testing.T) (*tab, *labelledPanel) {
	t.Helper()
	address, panels := serveLabelled(t, func([]device.Key) view.Legends {
		return view.Legends{"k03": {Confirm: true}, "k02": {Hidden: true}}
	})
	p := newTab(t, address)
	p.do(smallTouchScreen())
	p.open(address + "/panels/pad24/kiosk")
	return p, panels["pad24"]
}

// touchOn leaves a finger on an element.
func (p *tab) touchOn(selector string) {
	p.t.Helper()
	x, y := p.centre(selector)
	p.do(command(input.DispatchTouchEvent, input.DispatchTouchEventParams{
		Type: input.DispatchTouchEventTypeTouchStart, TouchPoints: []*input.TouchPoint{{X: x, Y: y}},
	}))
}

func (p *tab) tapOn(selector string) {
	p.t.Helper()
	p.touchOn(selector)
	p.lift()
}

func (p *tab) awaitNoQuestion() {
	p.t.Helper()
	await.Equal(p.t, "the open questions", 0, func() int { return p.count(question) })
}

func (p *labelledPanel) awaitActions(t *testing.T, want string) {
	t.Helper()
	await.Equal(t, "what the panel has got", want, p.actions.String)
}

func TestBrowserAsksBeforeAGuardedKey(t *testing.T) {
	useBrowser(t)
	p, panel := openGuarded(t)
	p.tapOn(keyButton("k03"))
	p.awaitText(question, "Press A?")
	p.tapOn(actionButton("cancel"))
	p.awaitNoQuestion()

	// Another key works while the question is open, and closes it.
	p.tapOn(keyButton("k03"))
	p.awaitElement(agreeButton)
	p.keepPicture("question-800x480")
	p.tapOn(keyButton("k13"))
	p.awaitNoQuestion()
	done := "k13 down;k13 up;"
	panel.awaitActions(t, done)

	for _, letGo := range []func(){p.lift, p.cancelTouch, func() {
		eval[bool](p, `dispatchEvent(new Event("blur"))`)
		panel.awaitActions(t, done+"k03 up;")
		p.lift()
	}} {
		p.tapOn(keyButton("k03"))
		p.touchOn(agreeButton)
		done += "k03 down;"
		panel.awaitActions(t, done)
		letGo()
		done += "k03 up;"
		panel.awaitActions(t, done)
		p.awaitNoQuestion()
	}
}

func TestBrowserKeyboardKeepsTheGuards(t *testing.T) {
	useBrowser(t)
	p, panel := openGuarded(t)
	p.do(chromedp.KeyEvent("Bb"))
	p.tapOn(keyButton("k02"))
	p.do(chromedp.KeyEvent("A"))
	p.awaitElement(agreeButton)
	if p.count(".key-alert") > 0 {
		t.Errorf("the page tried a hidden key: %s", p.text(".key-alert"))
	}
	p.do(chromedp.KeyEvent(kb.Escape))
	p.awaitNoQuestion()

	p.do(chromedp.KeyEvent("a"))
	p.awaitText(question, "Press a?")
	p.awaitElement(agreeButton)
	p.do(chromedp.KeyEvent(kb.Tab + kb.Enter))
	panel.awaitActions(t, "k53 press;k03 down;k03 up;")
}

func TestBrowserQuestionsFollowThePower(t *testing.T) {
	useBrowser(t)
	p, panel := openGuarded(t)
	p.tapOn(keyButton("k03"))
	p.awaitElement(agreeButton)
	must(t, panel.PowerOff())
	p.awaitNoQuestion()

	p.tapOn(actionButton("power"))
	p.awaitText(question, "Switch the panel on?")
	p.touchOn(agreeButton)
	panel.awaitActions(t, "power;")
}

func TestBrowserKioskPowerNeedsAHeldAnswer(t *testing.T) {
	useBrowser(t)
	const hold = 2 * time.Second
	p, panel := openGuarded(t)
	p.tapOn(actionButton("power"))
	p.awaitText(question, "off and on")
	p.tapOn(agreeButton)
	time.Sleep(hold + hold/4)

	// The page stands still from shortly before the end of the hold, but not long enough to lose its link.
	eval[bool](p, `document.querySelector(%q).addEventListener("pointerdown", () => setTimeout(() => {
		for (const end = Date.now() + 1000; Date.now() < end;);
	}, %d), {once: true}), true`, agreeButton, hold.Milliseconds()-100)
	p.touchOn(agreeButton)
	p.awaitNoQuestion()
	p.lift()
	p.tapOn(keyButton("k13"))
	const done = "k13 down;k13 up;"
	panel.awaitActions(t, done)

	p.tapOn(actionButton("power"))
	p.touchOn(agreeButton)
	panel.awaitActions(t, done+"power;")
	p.awaitNoQuestion()
}
