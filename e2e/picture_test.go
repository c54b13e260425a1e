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

	"github.com/chromedp/chromedp"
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
	p := openDemo(t)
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
		t.Fatalf("the picture has %d colours and %d bytes", len(colours), len(shot))
	}
	dir := t.TempDir()
	if *remakePicture {
		dir = "../docs/images"
	}
	must(t, os.WriteFile(filepath.Join(dir, "demo.png"), shot, 0o600))
}
