package kube

import (
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// The manual shows the two power-on screens (1.4), but gives no times.
const (
	powerOnSlides    = 2
	powerOnSlideTime = 2 * time.Second
	testSlideTime    = 500 * time.Millisecond
)

type slide [kubecmd.Rows * kubecmd.Cols]lcd.Cell

// slides are the screens of the power-on sequence and the self-test. The host's next byte ends
// them.
type slides struct {
	timer *device.Timer
	all   []slide // the self-test, which begins with the power-on screens
	left  []slide // those that have yet to be shown
	each  time.Duration
}

func (f *firmware) testSlides() []slide {
	commandSet := "ESC/POS"
	if f.table == kubecmd.CD5220 {
		commandSet = "CD5220"
	}
	slides := []slide{
		slideOf("CDC20X2 Ver. : 1.05", fmt.Sprintf("BAUDRATE: %d", f.board.Port().Baud)),
		slideOf("COMMAND: "+commandSet, "CHAR: "+f.national.Short+" P.T.: SW"),
	}
	for cells := range slices.Chunk(f.face[' ':], len(slide{})) {
		var s slide
		lcd.Erase(s[copy(s[:], cells):])
		slides = append(slides, s)
	}
	return slides
}

func slideOf(upper, lower string) slide {
	screen := lcd.NewScreen(kubecmd.Rows, kubecmd.Cols)
	screen.SetRow(upperRow, upper)
	screen.SetRow(lowerRow, lower)
	return slide(screen.Cells)
}

func (f *firmware) selfTest() {
	f.resetModes()
	f.showSlides(len(f.slides.all), testSlideTime)
}

func (f *firmware) showSlides(count int, each time.Duration) {
	f.slides.left, f.slides.each = f.slides.all[:count], each
	f.interrupt = (*firmware).stopSlides
	f.nextSlide()
}

func (f *firmware) nextSlide() {
	s := &f.slides
	if len(s.left) == 0 {
		f.stopSlides()
		return
	}
	copy(f.screen.Cells, s.left[0][:])
	s.left = s.left[1:]
	s.timer.Start(s.each)
}

// HostScreen implements [device.ScreenHandler].
func (f *firmware) HostScreen() *lcd.Screen {
	if f.slides.timer.Running() {
		f.stopSlides()
	}
	return f.screen
}

func (f *firmware) stopSlides() {
	f.slides.timer.Stop()
	f.interrupt = nil
	f.clearScreen()
}
