//go:build e2e

package e2e

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const screenText = ".screen-text"

func keyButton(name string) string    { return fmt.Sprintf("button[data-key=%q]", name) }
func actionButton(name string) string { return fmt.Sprintf("button[data-action=%q]", name) }

func touchScreen() chromedp.Action[chromedp.Void] {
	return chromedp.EmulateViewport(800, 1000, chromedp.EmulateTouch, chromedp.EmulateMobile)
}

// command makes an action of a DevTools command.
func command[P any](c cdp.Command[P, cdp.Empty], params P) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		_, err := cdp.Call(ctx, t, c, params)
		return err
	})
}

// centre scrolls to an element and returns its middle.
func (p *tab) centre(selector string) (x, y float64) {
	p.t.Helper()
	return p.centreOf(selector, fmt.Sprintf("document.querySelector(%q)", selector))
}

// centreOf waits until a JavaScript expression gives an element. It finds and measures the element
// in one step, because the page may replace the element at any time.
func (p *tab) centreOf(what, expression string) (x, y float64) {
	p.t.Helper()
	var point []float64
	await.That(p.t, what, func() bool {
		point = eval[[]float64](p, `{
			const node = %s;
			node?.scrollIntoView({block: "nearest", behavior: "instant"});
			const box = node?.getBoundingClientRect();
			box ? [box.x + box.width / 2, box.y + box.height / 2] : []
		}`, expression)
		return len(point) > 0
	})
	return point[0], point[1]
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(p.centre(selector)))
}

// clickLegend clicks the key on which legend is printed.
func (p *tab) clickLegend(legend string) {
	p.t.Helper()
	p.click(keyButton(eval[string](p, `[...document.querySelectorAll("button[data-key]")]
		.find((key) => key.textContent.includes(%q)).dataset.key`, legend)))
}

// enter types a line into a box.
func (p *tab) enter(selector, text string) {
	p.t.Helper()
	p.click(selector)
	p.do(command(input.InsertText, input.InsertTextParams{Text: text}), chromedp.KeyEvent("\r"))
}

func (p *tab) mouseDown(key string) {
	p.t.Helper()
	x, y := p.centre(keyButton(key))
	p.do(chromedp.MouseEvent(chromedp.MousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

// touch leaves a finger on each key. Name again those that are already down.
func (p *tab) touch(keys ...string) {
	p.t.Helper()
	fingers := input.DispatchTouchEventParams{Type: input.DispatchTouchEventTypeTouchStart}
	for i, key := range keys {
		x, y := p.centre(keyButton(key))
		fingers.TouchPoints = append(fingers.TouchPoints, &input.TouchPoint{X: x, Y: y, ID: new(float64(i))})
	}
	p.do(command(input.DispatchTouchEvent, fingers))
}

func (p *tab) lift()        { p.endTouch(input.DispatchTouchEventTypeTouchEnd) }
func (p *tab) cancelTouch() { p.endTouch(input.DispatchTouchEventTypeTouchCancel) }

func (p *tab) endTouch(how input.DispatchTouchEventType) {
	p.t.Helper()
	p.do(command(input.DispatchTouchEvent,
		input.DispatchTouchEventParams{Type: how, TouchPoints: []*input.TouchPoint{}}))
}

// savedFile returns the path of a new file that holds text.
func savedFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
