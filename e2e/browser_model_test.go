//go:build e2e

package e2e

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// hostless accepts keys although the panel has no line.
type hostless struct{ view.Panel }

func (h hostless) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	m.NeedHost = false
	return h.Panel.MoveKey(m)
}

// serveModel serves a panel named p from the test's own process, because the binary has only the
// built-in models. It returns the panel and the server's URL.
func serveModel(t *testing.T, model *device.Model, settings ...string) (*panel.Panel, string) {
	t.Helper()
	config, err := model.Configure("", settings...)
	must(t, err)
	p, err := panel.New(panel.Options{Name: "p", Config: config})
	must(t, err)
	t.Cleanup(p.Close)
	panels := &view.Directory{}
	panels.Add(hostless{view.Of(p, view.Options{})})
	server, err := web.Listen(netconfig.HTTP{Address: "127.0.0.1:0"}, panels, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	return p, server.URL()
}

func TestBrowserUsesThePanelsOwnSize(t *testing.T) {
	useBrowser(t)
	bare := *resizable.Model
	bare.Indicators, bare.Keys, bare.ShiftKey = nil, nil, ""
	want, _ := lcd.GlyphOf('F')
	for _, size := range [][2]int{{1, 8}, {24, 80}} {
		rows, cols := size[0], size[1]
		t.Run(fmt.Sprint(rows, "x", cols), func(t *testing.T) {
			running, address := serveModel(t, &bare, fmt.Sprint("rows=", rows), fmt.Sprint("cols=", cols))
			running.Receive(wire.Chunk{Data: []byte(strings.Repeat(" ", rows*cols-1) + "F")})
			for _, path := range []string{"/", "/panels/p", "/panels/p/kiosk"} {
				p := openTab(t, address+path)
				p.awaitText(screenText, "F")
				await.Equal(t, "the last cell at "+path, [8]byte(want), func() [8]byte {
					return p.dots(rows-1, cols-1)
				})
				p.close()
			}
		})
	}
}

func TestBrowserUsesTheModelsShiftKey(t *testing.T) {
	useBrowser(t)
	_, address := serveModel(t, resizable.Model)
	p := openTab(t, address+"/panels/p")
	p.do(chromedp.KeyEvent("-"))
	p.awaitText(".traffic", `"stop"`)
	p.click(keyButton("2nd"))
	p.awaitElement(`[data-shifted=true] [data-key="2nd"][data-tone=shift]`)
}
