//go:build e2e

package e2e

import (
	"bytes"
	"flag"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

var remakePicture = flag.Bool("picture", false, "remake docs/images/demo.png")

// Remake the README's picture with:
//
//	go test -tags e2e ./e2e -run TestPicture -picture
func TestPicture(t *testing.T) {
	useBrowser(t)
	const (
		maxSize    = 300_000
		minColours = 200
	)
	p := openTab(t, runDemo(t)+"panels/pump", chromedp.EmulateViewport(1280, 840))
	p.awaitText(screenText, "STOPPED")
	p.clickLegend("Start")
	p.awaitText(".traffic", "FILLING")
	await.That(t, "lit dots", func() bool { return p.dots(0, 0) != [8]byte{} })
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, 0, 0))
	await.Equal(t, "the number of keys that are down", 0, func() int { return p.count("button.down") })
	shot := result(p, chromedp.CaptureScreenshot())

	picture, err := png.Decode(bytes.NewReader(shot))
	must(t, err)
	colours := map[color.Color]bool{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			colours[picture.At(x, y)] = true
		}
	}
	if len(colours) < minColours || len(shot) > maxSize {
		t.Fatalf("the picture has %d colours and %d bytes, want at least %d and at most %d",
			len(colours), len(shot), minColours, maxSize)
	}
	dir := t.TempDir()
	if *remakePicture {
		dir = "../docs/images"
	}
	must(t, os.WriteFile(filepath.Join(dir, "demo.png"), shot, 0o644))
}
