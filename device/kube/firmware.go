package kube

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type interpreter = device.Interpreter[*firmware]

type firmware struct {
	board  *device.Board
	screen *lcd.Screen
	table  *wire.Table
	host   *interpreter
	strict bool
	warned map[string]bool // the unsupported features that have had their warning

	modes
	face    lcd.Face
	glyphs  glyphSet
	fade    fade
	clock   clock
	macro   macro
	message message
	slides  slides
	printer printer

	// interrupt, if set, is called before the host's next byte. It stops a running macro, a
	// scrolling message or the slides.
	interrupt func(*firmware)
}

// modes is the state that both ESC @ and the self-test reset.
type modes struct {
	mode writeMode
	// afterText says that the cursor reached its position by the writing of a character. See
	// scrollsRow.
	afterText    bool
	windows      [kubecmd.MaxWindows]window
	windowed     bool
	page         *lcd.Charset
	national     *kubecmd.InternationalSet
	userGlyphs   bool
	reverse      bool
	blink        int
	level        int
	dtr          bool
	annunciators [kubecmd.Cols]bool
}

func boot(b *device.Board) device.Firmware {
	f := &firmware{
		board:  b,
		screen: lcd.NewScreen(kubecmd.Rows, kubecmd.Cols),
		table:  kubecmd.EscPos,
		strict: b.Setting(settingStrict).On(),
		warned: map[string]bool{},
	}
	if string(b.Setting(settingEmulation)) == kubecmd.CD5220.Name {
		f.table = kubecmd.CD5220
	}
	dialect := dialects[f.table]
	if f.strict {
		dialect = dialects[kubecmd.Strict[f.table]]
	}
	f.host, f.macro.player = dialect.ForHost(b, f), dialect.Local(b, f)
	f.printer.selected = kubecmd.Display
	f.printer.forwardSelect = b.Setting(settingForwardSelect).On()
	f.message.step = b.Setting(settingScrollStep).Duration()

	f.fade.timer = b.NewTimer(f.stepFade)
	f.clock.timer = b.NewTimer(f.tickClock)
	f.macro.timer = b.NewTimer(f.playMacro)
	f.message.timer = b.NewTimer(f.stepMessage)
	f.slides.timer = b.NewTimer(f.nextSlide)

	f.initialize()
	f.slides.all = f.testSlides()
	if b.Setting(settingSplash).On() {
		f.showSlides(powerOnSlides, powerOnSlideTime)
	}
	return f
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int {
	if interrupt := f.interrupt; interrupt != nil {
		f.interrupt = nil
		interrupt(f)
	}
	if f.printer.selected == kubecmd.Printer {
		return f.passThrough(p)
	}
	if f.macro.recording {
		// Cut a run of text where the macro becomes full, so that the result does not depend
		// on how the input is split.
		p = p[:min(len(p), max(f.macro.room(), 1))]
	}
	t, n := f.host.Next(p)
	if f.printer.selected == kubecmd.Both {
		f.copyToPrinter(p[:n], t)
	}
	switch {
	case t == nil:
	case f.macro.recording:
		f.record(t)
	default:
		f.host.Execute(t)
	}
	return n
}

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot {
	s := device.SnapshotOf(f.screenWithClock())
	f.reportLights(&s)
	s.Indicators[indicatorSelected] = deviceNames[f.printer.selected]
	return s
}

func (f *firmware) initialize() {
	f.glyphs = glyphSet{}
	f.macro.length = 0
	f.clock.midnight = f.board.Now()
	f.resetModes()
}

func (f *firmware) resetModes() {
	set := slices.Index(kubecmd.InternationalSetNames(), string(f.board.Setting(settingCharset)))
	f.modes = modes{
		page:     kubecmd.NamedPages[string(f.board.Setting(settingCodePage))],
		national: &kubecmd.InternationalSets[set],
		level:    kubecmd.Brightness100,
	}
	f.fade.timer.Stop()
	f.screen.Cursor.Style = lcd.CursorNone
	f.loadFace()
	f.clearScreen()
}

// tolerates reports whether to execute a feature that is not in the manual, which depends on
// the strict setting. It warns the first time for each feature.
func (f *firmware) tolerates(what string) bool { return f.toleratesAt(0, what) }

func (f *firmware) toleratesAt(i int, what string) bool {
	if !f.warned[what] {
		f.warned[what] = true
		outcome := "accepted, since strict=off"
		if f.strict {
			outcome = "ignored, since strict=on"
		}
		f.board.WarnAt(i, device.Unsupported, "a KUBE DL with emulation=%s lacks %s; %s", f.table.Name, what, outcome)
	}
	return !f.strict
}
