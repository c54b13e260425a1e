package cfa

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	watchdogActive                   = 0x08    // in the status (30)
	pinHigh, fallingEdge, risingEdge = 1, 2, 4 // in a pin's state (35)
	romIDSize                        = 8       // of a 1-Wire device (18)
	memoryReadSize                   = 8       // (10)
)

var errNoSensor = errors.New("the emulation has no 1-Wire devices")

// do makes the handler of a command whose answer has no data.
func do(action func(*firmware, *wire.Token)) handler {
	return func(f *firmware, t *wire.Token) ([]byte, error) {
		action(f, t)
		return nil, nil
	}
}

func onDisplay(op display.Op) handler {
	return do(func(f *firmware, t *wire.Token) { op(f.Display, t) })
}

// query makes the handler of a command that cannot fail.
func query(answer func(*firmware, *wire.Token) []byte) handler {
	return func(f *firmware, t *wire.Token) ([]byte, error) { return answer(f, t), nil }
}

func (v *variant) newHandlers() map[*wire.Command]handler {
	return map[*wire.Command]handler{
		ping:       query(func(_ *firmware, t *wire.Token) []byte { return t.Payload() }),
		askVersion: query((*firmware).versionText),
		askStatus:  query((*firmware).status),
		writeFlash: (*firmware).writeFlash,
		readFlash:  query((*firmware).readFlash),
		storeBoot:  (*firmware).storeBootState,
		restart:    (*firmware).restart,
		setBaud:    (*firmware).setBaud,

		clearScreen:    onDisplay(display.Clear),
		defineGlyph:    onDisplay(display.DefineGlyph(0)),
		v.moveTo:       onDisplay(display.MoveToColRow(0)),
		v.writeAt:      do(func(f *firmware, t *wire.Token) { f.write(t, t.Int(1), t.Int(0)) }),
		writeTopRow:    do(func(f *firmware, t *wire.Token) { f.write(t, 0, 0) }),
		writeBottomRow: do(func(f *firmware, t *wire.Token) { f.write(t, 1, 0) }),
		v.setCursor:    do(func(f *firmware, t *wire.Token) { f.Screen.Cursor.Style = cursorStyles[t.Int(0)] }),
		v.setContrast:  do(func(f *firmware, t *wire.Token) { f.contrast = t.Args[0] }),
		setBacklight:   do(func(f *firmware, t *wire.Token) { f.backlight = t.Args[0] }),
		readMemory:     query((*firmware).readMemory),
		toController:   do((*firmware).warnNotEmulated),

		setKeyReports: do(func(f *firmware, t *wire.Token) { f.setReports(t.Args[0], t.Args[1]) }),
		pollKeys:      (*firmware).poll,

		v.setPin:   do((*firmware).setLevel),
		v.queryPin: query((*firmware).pinState),
		setATX:     do(func(f *firmware, t *wire.Token) { f.atx = t.Args[0] &^ watchdogActive }),
		setWatchdog: do(func(f *firmware, t *wire.Token) {
			f.watchdogEnd = f.Board.Now() + time.Duration(t.Int(0))*time.Second
		}),

		setFanReports:  do(func(f *firmware, t *wire.Token) { f.fans.report(t.Args[0]) }),
		setFanPower:    do(func(f *firmware, t *wire.Token) { copy(f.fans.power[:], t.Args) }),
		setFailSafe:    do(func(f *firmware, t *wire.Token) { f.fans.failSafe = t.Args[0] }),
		setGlitchDelay: do(func(f *firmware, t *wire.Token) { copy(f.fans.glitchDelay[:], t.Args) }),
		askFans: query(func(f *firmware, _ *wire.Token) []byte {
			return append(f.fans.power[:], f.fans.failSafe)
		}),
		askSensor: query(func(_ *firmware, t *wire.Token) []byte {
			return slices.Concat(t.Args, make([]byte, romIDSize))
		}),
		setSensorReports: func(_ *firmware, t *wire.Token) ([]byte, error) {
			if slices.Max(t.Args) > 0 {
				return nil, errNoSensor
			}
			return nil, nil
		},
		oneWire: func(*firmware, *wire.Token) ([]byte, error) { return nil, errNoSensor },
		setLiveDisplay: do(func(f *firmware, t *wire.Token) {
			if t.Int(1) != 0 {
				f.warnNotEmulated(t)
			}
		}),
	}
}

func (f *firmware) warnNotEmulated(t *wire.Token) {
	f.Board.Warn(device.Unsupported, "%s (%s) is not emulated; it is only answered", t.Name(), t.Notation())
}

func (f *firmware) versionText(*wire.Token) []byte {
	return fmt.Appendf(nil, "%s:%s", strings.ToUpper(f.name), f.Board.Setting(settingVersion))
}

// write shows a command's text, and leaves the cursor alone.
func (f *firmware) write(t *wire.Token, row, col int) {
	cells, text := f.Screen.Row(row)[col:], t.Payload()
	if len(text) > len(cells) {
		f.Board.Warn(device.OutOfRange, "%s: %d characters from column %d run past the row's end; the rest is lost",
			t.Name(), len(text), col)
	}
	for i := range min(len(text), len(cells)) {
		cells[i] = f.Face[text[i]]
	}
}

// codes returns the character codes of a row.
func (f *firmware) codes(row int) (text []byte) {
	for _, cell := range f.Screen.Row(row) {
		text = append(text, cell.Code)
	}
	return text
}

// readMemory reads the controller's memory, in which the rows are evenly spaced (10).
func (f *firmware) readMemory(t *wire.Token) []byte {
	data, rowSize := []byte{t.Args[0]}, textMemorySize/f.rows
	for i := range memoryReadSize {
		if t.Int(0) < textMemory {
			at := (t.Int(0) + i) % glyphMemory
			data = append(data, f.Screen.UserGlyph(byte(at / lcd.GlyphHeight))[at%lcd.GlyphHeight])
			continue
		}
		at, code := (t.Int(0)+i)%textMemorySize, byte(' ')
		if at%rowSize < f.cols {
			code = f.codes(at / rowSize)[at%rowSize]
		}
		data = append(data, code)
	}
	return data
}

func (f *firmware) restart(t *wire.Token) ([]byte, error) {
	switch string(t.Payload()) {
	case restartDisplay:
		f.Board.Reset()
	case resetHost, switchHostOff:
		f.warnNotEmulated(t)
	default:
		return nil, fmt.Errorf("% X is none of its three codes", t.Payload())
	}
	return nil, nil
}

// setBaud answers at the old rate (33).
func (f *firmware) setBaud(t *wire.Token) ([]byte, error) {
	f.answer(setBaud)
	port := f.Board.Port()
	port.Baud = bauds[t.Int(0)]
	f.Board.SetPort(port)
	return nil, errAnswered
}

func (f *firmware) status(*wire.Token) []byte {
	atx, seconds := f.atx, byte(0)
	if left := f.watchdogEnd - f.Board.Now(); left > 0 {
		atx, seconds = atx|watchdogActive, byte((left+time.Second-1)/time.Second)
	}
	return slices.Concat([]byte{f.fans.reported, 0, 0, 0, 0, f.presses, f.releases, atx, seconds},
		f.fans.glitchDelay[:], []byte{f.contrast, f.backlight})
}

func (f *firmware) setLevel(t *wire.Token) {
	p, level := &f.gpio[t.Int(0)], t.Args[1]
	switch {
	case p.level == 0 && level > 0:
		p.edges |= risingEdge
	case p.level > 0 && level == 0:
		p.edges |= fallingEdge
	}
	p.level = level
	if len(t.Args) == len(t.Command.Params) {
		p.mode = t.Args[2]
	}
}

// pinState reads a pin as if nothing were connected to it.
func (f *firmware) pinState(t *wire.Token) []byte {
	p := &f.gpio[t.Int(0)]
	state := p.edges
	if p.level > 0 {
		state |= pinHigh
	}
	p.edges = 0
	return []byte{t.Args[0], state, p.level, p.mode}
}
