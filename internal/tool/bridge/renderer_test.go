package bridge

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func (m *testHost) sendCall(c wire.Call) { m.send(string(must(c.Bytes()))) }

func TestContrastIsCopiedOnlyOnceTheHostSetsIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "qterm4")
		must(target.Write(must(qtermcmd.Contrast.With(7).Bytes())))
		m := start(t, "qterm2", "qterm4", target, KeyMap{})
		target.WaitForIndicator("contrast", "7")
		m.sendCall(qtermcmd.Contrast.With(9))
		target.WaitForIndicator("contrast", "9")
	})
}

func TestABlinkingDisplayBlinksOnTheRealPanel(t *testing.T) {
	withBridge(t, "kube", "kube", "qtp-c4", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("Sale")
		m.sendCall(kubecmd.Blink.With(int(time.Second / kubecmd.BlinkUnit)))
		for _, row := range []string{"Sale", "", "Sale"} {
			target.WaitForRow(0, row)
		}
	})
}

func TestABeepFromAnOutageIsDropped(t *testing.T) {
	withBridge(t, "qtp", "qtp-c4", "qterm2", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := beepsOf(m, target, func() { m.bridge.outages.Add(1); m.send("\a") }); got != 0 {
			t.Errorf("%d beeps", got)
		}
	})
}

func TestGlyphsThatResembleNoCharacterGetTheSlotsFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		target, from := faceplatetest.New(t, "kube"), must(panel.New(panel.Options{Config: configOf("qtp-c4")}))
		defer from.Close()
		bus := host.NewBusOn(target, host.Options{})
		defer bus.Close()
		r := newRenderer(must(bus.Open(t.Context(), "kube")), Options{From: from, To: configOf("kube")})
		s := device.Snapshot{Rows: []string{"abcd" + string(device.UserGlyphRune)}} // a KUBE holds four glyphs
		for col := range 5 {
			s.Cells = append(s.Cells, device.Cell{Col: col, User: true, Dots: lcd.Glyph{byte(col + 1), 21}})
		}
		must(0, r.show(t.Context(), s, notice{}))
		time.Sleep(time.Second)
		var cols []int
		for _, c := range target.Snapshot().Cells {
			cols = append(cols, c.Col)
		}
		if !slices.Equal(cols, []int{0, 1, 2, 4}) {
			t.Errorf("the glyphs are in the columns %v", cols)
		}
	})
}

func TestAnEntryOnAFullScreenGetsABlankCell(t *testing.T) {
	grid := [][]rune{[]rune("abc"), []rune("def")}
	row, col := entryPosition(grid, lcd.Cursor{Style: lcd.CursorNone})
	if row != 1 || col != 2 || string(grid[1]) != "de " {
		t.Errorf("the entry is at %d,%d of %q", row, col, grid)
	}
}
