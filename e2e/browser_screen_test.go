//go:build e2e

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/tool/demo"
)

// dots reads a cell from the canvas. A dot is lit if it differs enough from the background in the
// corner.
func (p *tab) dots(row, col int) [8]byte {
	p.t.Helper()
	var rows [8]byte
	for y, bits := range eval[[]int](p, `{
		const canvas = document.querySelector("canvas.glass"), row = %d, col = %d;
		const [originX, originY, dot, cellWidth, cellHeight] =
			["originX", "originY", "dot", "cellWidth", "cellHeight"].map((name) => Number(canvas.dataset[name] ?? 0));
		const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
		const green = (x, y) => image.data[4 * (Math.floor(y) * image.width + Math.floor(x)) + 1];
		const lit = (x, y) => Math.abs(green(0, 0) -
			green(originX + col * cellWidth + (x + 0.5) * dot, originY + row * cellHeight + (y + 0.5) * dot)) > 100;
		Array.from({length: 8}, (_, y) => [0, 1, 2, 3, 4].reduce((bits, x) => bits << 1 | lit(x, y), 0))
	}`, row, col) {
		rows[y] = byte(bits)
	}
	return rows
}

func TestBrowserLightsTheHostsDots(t *testing.T) {
	useBrowser(t)
	// This glyph differs from every reflected or shifted copy of itself.
	glyph := [8]byte{0b11110, 0b10001, 0b00100, 0b01011, 0b10000, 0b00011, 0b01100, 0b00001}
	const (
		row, col  = 2, 17
		cursorOff = "\x1bP"
		define    = "\x1bB\x01"
		place     = "\x1bY" + string(rune(' '+row)) + string(rune(' '+col))
		show      = "\x09" // user character 1
	)
	for _, model := range []string{"qtp-c4", "qtp-f4"} {
		t.Run(model, func(t *testing.T) {
			panel, host := runOnCable(t, model)
			p := openTab(t, panel.page())
			host.say(t, cursorOff+define+string(glyph[:])+place+show)
			await.Equal(t, "the cell's dots", glyph, func() [8]byte { return p.dots(row, col) })
			for _, cell := range [][2]int{{0, 0}, {row - 1, col}, {row + 1, col}, {row, col - 1}, {row, col + 1}} {
				if got := p.dots(cell[0], cell[1]); got != [8]byte{} {
					t.Errorf("the blank cell %v shows %05b", cell, got)
				}
			}
			host.say(t, place+" ")
			await.Equal(t, "the erased cell's dots", [8]byte{}, func() [8]byte { return p.dots(row, col) })
		})
	}
}

func TestBrowserBlinksACharacter(t *testing.T) {
	useBrowser(t)
	panel, host := runOnCable(t, "vt100")
	p := openTab(t, panel.page())
	host.say(t, "\x1b[?25lL\x1b[5mL")
	letter := [8]byte{0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1F}
	for _, want := range [][8]byte{letter, {}, letter} {
		await.Equal(t, "the blinking cell's dots", want, func() [8]byte { return p.dots(0, 1) })
		if got := p.dots(0, 0); got != letter {
			t.Errorf("the steady cell shows %05b", got)
		}
	}
}

func TestBrowserShowsIndicators(t *testing.T) {
	useBrowser(t)
	panel, _ := runOnCable(t, "qterm2", "--set", "qdata="+savedFile(t, `<k13> \l2on`))
	p := openTab(t, panel.page())
	p.awaitElement("[data-indicator=led2][data-value=off]")
	p.click(keyButton("k13"))
	p.awaitElement("[data-indicator=led2][data-value=on]")
}

func TestBrowserKeepsMarkupAsText(t *testing.T) {
	useBrowser(t)
	const markup = "<img id=x>&lt;"
	panel, host := runOnCable(t, "qterm2", "--legends", savedFile(t, "k13 = "+markup+" | <b id=x>shifted"))
	p := openTab(t, panel.page())
	host.say(t, markup)
	noElement := func() {
		t.Helper()
		if p.count("#x") > 0 {
			t.Errorf("markup became an element at %s", result(p, chromedp.Location()))
		}
	}
	for _, place := range []string{screenText, keyButton("k13"), ".traffic"} {
		p.awaitText(place, markup)
	}
	noElement()
	p.do(chromedp.Navigate(strings.TrimSuffix(panel.page(), "panels/qterm2")))
	p.awaitText(screenText, markup)
	noElement()
}

func TestBrowserInspector(t *testing.T) {
	useBrowser(t)
	const traffic = ".traffic"
	panel, host := runOnCable(t, "qterm2", "--set", "qdata="+savedFile(t, "<k13> 'START'"))
	host.say(t, "Early")
	panel.awaitRow(t, 0, "Early")
	p := openTab(t, panel.page())
	p.awaitText(traffic, `"Early"`)
	p.awaitText("body", host.port)
	p.click(keyButton("k13"))
	p.awaitText(traffic, `"START"`)

	p.enter("input[name=send]", `ESC "E" "Typed" 0x21`)
	panel.awaitRow(t, 0, "Typed!")
	p.awaitText(traffic, "clear")

	p.click(actionButton("pause"))
	host.say(t, "Paused")
	p.awaitText(screenText, "Paused")
	if strings.Contains(p.text(traffic), "Paused") {
		t.Error("the traffic goes on while it is paused")
	}
	p.click(actionButton("pause"))
	p.awaitText(traffic, "Paused")

	p.click(actionButton("clear"))
	await.Equal(t, "the number of entries", 0, func() int { return p.count(traffic + " > *") })
}

func TestBrowserKioskFitsTheScreen(t *testing.T) {
	useBrowser(t)
	const misfits = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => {
		const root = document.documentElement, width = %d, height = %d, faults = [];
		if (root.scrollWidth > width || root.scrollHeight > height)
			faults.push("the page is " + root.scrollWidth + "x" + root.scrollHeight);
		for (const node of document.querySelectorAll("canvas.glass, button[data-key]:not([data-key^=dip])")) {
			const box = node.getBoundingClientRect(), name = node.dataset.key ?? "the glass";
			if (box.left < 0 || box.top < 0 || box.right > width || box.bottom > height)
				faults.push(name + " is cut off");
			if (Math.min(box.width, box.height) < 24) faults.push(name + " is under 24 pixels"); // WCAG 2.5.8
		}
		return faults.join(", ");
	})`
	for _, args := range [][]string{{"kube"}, {"qterm2"}, {"qterm4", "--set", "keypad=40"}, {"qtp-c24"}, {"apt1000g"}} {
		t.Run(args[0], func(t *testing.T) {
			p := openTab(t, run(t, args[0], args[1:]...).page()+"/kiosk")
			p.awaitElement("canvas.glass")
			for _, size := range [][2]int64{{360, 640}, {640, 360}, {1920, 1080}} {
				p.do(chromedp.EmulateViewport(size[0], size[1]))
				if faults := eval[string](p, misfits, size[0], size[1]); faults != "" {
					t.Errorf("at %dx%d: %s", size[0], size[1], faults)
				}
			}
		})
	}
}

// runDemo returns the address of the demo's overview.
func runDemo(t *testing.T) string {
	t.Helper()
	return spawn(t, binary, "demo", "--no-browser", "--http", "127.0.0.1:0").printed(t, "page")
}

func TestBrowserDemo(t *testing.T) {
	useBrowser(t)
	overview := runDemo(t)
	p := openTab(t, overview)
	link := func(name string) string { return fmt.Sprintf("a[data-panel=%s]", name) }
	// The overview draws only the screens that are in view.
	for _, sample := range slices.Backward(demo.Samples()) {
		await.That(t, "text on the screen of "+sample.Name, func() bool {
			const scroll = `(document.querySelector(%q)?.scrollIntoView({block: "center"}), true)`
			return eval[bool](p, scroll, link(sample.Name)) &&
				strings.TrimSpace(p.text(link(sample.Name)+" "+screenText)) != ""
		})
	}
	for _, c := range []struct{ panel, legend, answer string }{
		{"pump", "Trip", "FAULT"},
		{"alarms", "Tidy", "removed"},
		{"stock", "Totals", "0 of 5 items"},
	} {
		x, y := p.centre(link(c.panel))
		result(p, chromedp.WaitEvent(page.LoadEventFired, func(page.EventLoadEventFired) bool { return true },
			chromedp.MouseClickXY(x, y)))
		p.awaitLink("live")
		p.clickLegend(c.legend)
		p.awaitText(screenText, c.answer)
		p.do(chromedp.Navigate(overview))
	}

	// The till has no keys, and rings up sales by itself.
	till := link("till") + " " + screenText
	await.That(t, "the till's screen", func() bool { return p.text(till) != "" })
	first := p.text(till)
	await.That(t, "the till's next screen", func() bool { return p.text(till) != first })
}
