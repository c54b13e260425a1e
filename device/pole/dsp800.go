package pole

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/internal/family/national"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// flashMillis is the period of blinking for each unit of the parameter. It is assumed to be that of ESC/POS.
const flashMillis = 100

var packetActions = display.Bind(display.Ops{
	setPosition:   moveToCell,
	setBrightness: display.SetLevel(brightness),
	setBaud: func(d *display.Display, t *wire.Token) {
		d.Board.Warn(device.Unsupported, "%s: the line keeps its speed; use the baud setting", t.Name())
	},
}, device.Actions[*firmware]{
	selectCountry: func(f *firmware, t *wire.Token) { f.loadCharset(national.ByNumber[t.Int(0)].Over(lcd.PC437)) },
	clearRange:    (*firmware).clearRange,
	saveLayer:     func(f *firmware, t *wire.Token) { f.layers[t.Int(0)] = f.savedScreen() },
	playDemo:      (*firmware).playDemo,
	flashScreen:   func(f *firmware, t *wire.Token) { f.flash = t.Int(0) },
	defineCharacter: func(f *firmware, t *wire.Token) {
		f.defineGlyph(t.Args[0], func(x, y int) bool { return t.Args[1+x]>>y&1 != 0 })
	},
	deleteCharacter: func(f *firmware, t *wire.Token) {
		f.Face[t.Args[0]].User = false
		f.loadCharset(f.charset)
	},
	selectDevice: func(f *firmware, t *wire.Token) { f.printing = t.Int(0) == printerDevice },
	initialize:   device.Plain((*firmware).initialize),
	selfTest:     device.Plain((*firmware).initialize),
	sendScreen:   device.Plain((*firmware).sendScreen),
})

// executePacket executes a token and answers it if it is a command.
func (f *firmware) executePacket(t *wire.Token) {
	if f.printing && (t.Kind != wire.Known || t.Command != selectDevice) {
		f.Board.SendAux(t.Raw)
		return
	}
	f.stopAnimations() // anything from the host ends the demo
	f.refused = t.Kind != wire.Known
	f.host.Execute(t)
	switch {
	case !f.acknowledges || !bytes.HasPrefix(t.Raw, []byte(packetStart)):
	case f.refused:
		f.Board.Send(wire.NAK)
	case t.Command != sendScreen:
		f.Board.Send(wire.ACK)
	}
}

func (f *firmware) clearRange(t *wire.Token) {
	first, last := t.Int(0), t.Int(1)
	if first > last {
		f.Board.Warn(device.OutOfRange, "%s: cell %d comes after cell %d; ignored", t.Name(), first+1, last+1)
		f.refused = true
		return
	}
	lcd.Erase(f.Screen.Cells[first : last+1])
	moveToCell(f.Display, t)
}

func (f *firmware) sendScreen() {
	answer := []byte{wire.SOH}
	for _, cell := range f.Screen.Cells {
		answer = append(answer, cell.Code)
	}
	f.Board.Send(append(answer, wire.ETB)...)
}

func (f *firmware) savedScreen() []lcd.Cell {
	saved := slices.Clone(f.Screen.Cells)
	for i, cell := range saved {
		saved[i] = cell.WithoutStaleMark()
	}
	return saved
}

// playDemo brings in each chosen layer in turn, and lets it rest.
func (f *firmware) playDemo(t *wire.Token) {
	var scenes []scene
	for i, layer := range f.layers {
		if t.Int(0)&(1<<i) == 0 {
			continue
		}
		if layer == nil {
			f.Board.Warn(device.Ignored, "%s: layer %d has not been saved; ignored", t.Name(), i+1)
			f.refused = true
			return
		}
		for _, mode := range []int{demoHorizontal, demoVertical} {
			if t.Int(1)&mode != 0 {
				scenes = append(scenes, scene{layer, mode == demoVertical})
			}
		}
	}
	f.playScenes(scenes)
}

// selection tells the detect command which bytes are for the printer.
func selection(t *wire.Token) (toDisplay, toPrinter, ok bool) {
	if t.Command != selectDevice {
		return false, false, false
	}
	return t.Int(0) == displayDevice, t.Int(0) == printerDevice, true
}
