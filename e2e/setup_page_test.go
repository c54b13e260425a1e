//go:build e2e

package e2e

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

var setupPictures = flag.String("setup-pictures", "", "save a picture of each step of setup in this folder")

// setupPage is a tab with the page of a running `faceplate setup`.
type setupPage struct {
	*tab
	*process
	address string
}

func openSetup(t *testing.T, args ...string) *setupPage {
	t.Helper()
	p := spawn(t, binary, append([]string{"setup", "--no-browser", "--http", "127.0.0.1:0"}, args...)...)
	address := p.printed(t, "page")
	return &setupPage{tab: openTab(t, address), process: p, address: address}
}

// press clicks the button or link whose text starts with the words, once it is shown.
func (p *tab) press(words string) {
	p.t.Helper()
	find := fmt.Sprintf(`[...document.querySelectorAll("button:enabled, a, summary")]
		.find((node) => node.checkVisibility() && node.textContent.startsWith(%q))`, words)
	p.do(chromedp.MouseClickXY(p.centreOf("a button "+words, find)))
}

// fill gives a text box or a list a value, as a user does who then leaves it.
func (p *tab) fill(name, value string) {
	p.t.Helper()
	selector := fmt.Sprintf("[name=%q]", name)
	p.awaitElement(selector)
	got := eval[string](p, `{
		const node = document.querySelector(%q);
		node.value = %q;
		for (const type of ["input", "change"]) node.dispatchEvent(new Event(type, {bubbles: true}));
		node.value
	}`, selector, value)
	if got != value {
		p.t.Fatalf("%s does not take %q", name, value)
	}
}

func (p *tab) awaitValue(name, want string) {
	p.t.Helper()
	await.Equal(p.t, "the value of "+name, want, func() string {
		return eval[string](p, `document.querySelector("[name='%s']")?.value ?? "no such field"`, name)
	})
}

func (p *setupPage) awaitStep(id string) {
	p.t.Helper()
	p.awaitElement(".step[data-step=" + id + "] > *")
}

func (p *setupPage) reload() {
	p.t.Helper()
	p.do(chromedp.Reload())
	p.awaitLink("live")
}

// review checks the page on a small, dark touch screen and on a desktop. To look at it as well:
//
//	go test -tags e2e ./e2e -run TestSetup -setup-pictures DIR
func (p *setupPage) review(name string) {
	p.t.Helper()
	for i, size := range [][2]int64{{800, 480}, {1280, 900}} {
		scheme := &emulation.MediaFeature{Name: "prefers-color-scheme", Value: []string{"dark", "light"}[i]}
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{scheme}}
		p.do(chromedp.EmulateViewport(size[0], size[1]), command(emulation.SetEmulatedMedia, media))
		eval[bool](p.tab, `scrollTo(0, 0), new Promise((done) => {
			requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done, 0, true)));
		})`)
		if eval[bool](p.tab, `document.documentElement.scrollWidth > innerWidth`) {
			p.t.Errorf("%s is wider than a window of %d pixels", name, size[0])
		}
		report := p.violations()
		if report != "" {
			p.t.Errorf("axe-core finds on %s, at a width of %d:\n%s", name, size[0], report)
		}
		if *setupPictures != "" {
			path := filepath.Join(*setupPictures, fmt.Sprintf("%s-%d.png", name, size[0]))
			must(p.t, os.WriteFile(path, result(p.tab, chromedp.CaptureScreenshot()), 0o644))
		}
	}
}
