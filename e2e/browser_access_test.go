//go:build e2e

package e2e

import (
	"os"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const axeFile = "../internal/ui/web/node_modules/axe-core/axe.min.js"

// violations returns what axe-core reports on the page. That includes its experimental rule that a
// control's name contains its visible label (WCAG 2.5.3).
func (p *tab) violations() string {
	p.t.Helper()
	axe, err := os.ReadFile(axeFile)
	if err != nil {
		p.t.Fatalf("%v (did you run `source .ci/tools`?)", err)
	}
	eval[bool](p, "%s; true", axe)
	return eval[string](p, `axe.run({preload: false, rules: {
		"label-content-name-mismatch": {enabled: true}, "target-size": {enabled: true},
	}}).then(({violations}) => violations.flatMap(({id, nodes}) =>
		nodes.map((node) => id + " at " + node.target + ": " + node.failureSummary)).join("\n"))`)
}

func TestBrowserPassesAxe(t *testing.T) {
	useBrowser(t)
	address, _ := serveLabelled(t, longLegends)
	p := newTab(t, address)
	for scheme, size := range map[string][2]int64{"light": {1280, 900}, "dark": {800, 480}} {
		p.do(chromedp.EmulateViewport(size[0], size[1]), command(emulation.SetEmulatedMedia,
			emulation.SetEmulatedMediaParams{
				Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
			}))
		for _, path := range []string{"/", "/panels/apt", "/panels/pad24/kiosk"} {
			p.open(address + path)
			if path != "/" {
				p.click(".key[aria-haspopup]")
				p.awaitElement(agreeButton)
			}
			if report := p.violations(); report != "" {
				t.Errorf("%s, %s:\n%s", path, scheme, report)
			}
		}
	}
}

// axe-core cannot judge text on a gradient, so this test applies the formula of WCAG 1.4.3 itself.
func TestBrowserKeyColoursKeepTheirContrast(t *testing.T) {
	useBrowser(t)
	const weak = `{
		const channels = (hex) => hex.slice(1).match(hex.length > 4 ? /../g : /./g)
			.map((digits) => parseInt(digits.padEnd(2, digits), 16) / 255);
		const luminance = (rgb) => rgb.map((c) => c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4)
			.reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0);
		[...document.querySelectorAll(".key")].flatMap((key) => ["--mark", "--second"].flatMap((text) => {
			const [cap, ink] = ["--cap", text].map((name) => channels(getComputedStyle(key).getPropertyValue(name)));
			// These are the cap under the full highlight and the full shade of keypad.css.
			return [cap.map((c) => c + (1 - c) * 0.17), cap.map((c) => c * 0.88)].flatMap((ground) => {
				const [a, b] = [luminance(ground) + 0.05, luminance(ink) + 0.05];
				return Math.max(a / b, b / a) >= 4.5 ? [] : key.dataset.color + text;
			});
		})).join()
	}`
	address, _ := serveLabelled(t, longLegends)
	p := newTab(t, address)
	p.open(address + "/panels/pad24/kiosk")
	if colours := eval[string](p, "%s", weak); colours != "" {
		t.Errorf("under 4.5 to 1: %s", colours)
	}
	const caps = `new Set([...document.querySelectorAll(".key")]
		.map((key) => getComputedStyle(key).getPropertyValue("--cap"))).size`
	if n := eval[int](p, caps); n != len(view.Colors) {
		t.Errorf("the keys have %d colours, want %d", n, len(view.Colors))
	}
}
