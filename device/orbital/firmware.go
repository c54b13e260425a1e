package orbital

import (
	"encoding/binary"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type firmware struct {
	*display.Display
	keypad
	host *device.Interpreter[*firmware]

	modes       map[string]string // the present value of each of [modes]
	remembering bool
	lightsOut   *device.Timer
	prepared    *glyphSet // what the glyphs were last prepared for, or nil

	// With line wrap off, rowIsFull says that further text is lost, and warnedOfLoss that some was.
	rowIsFull, warnedOfLoss bool
}

type action = func(*firmware, *wire.Token)

var dialect = device.NewDialect(table, (*firmware).write, device.Actions[*firmware]{
	backspace:      moving(display.AfterStepLeft(display.EraseCell)),
	lineFeed:       moving(display.NewLine),
	formFeed:       moving(display.Clear),
	carriageReturn: moving(display.CarriageReturn),
	clearScreen:    moving(display.Clear),
	moveTo:         moving(display.MoveToColRow(0)),
	home:           moving(display.Home),
	moveLeft:       moving(display.Move(0, -1, display.ReadingOrder)),
	moveRight:      moving(display.Move(0, 1, display.ReadingOrder)),
	wrapOn:         setting(settingWrap, device.On),
	wrapOff:        setting(settingWrap, device.Off),
	scrollOn:       setting(settingScroll, device.On),
	scrollOff:      setting(settingScroll, device.Off),
	underlineOn:    setting(settingUnderline, device.On),
	underlineOff:   setting(settingUnderline, device.Off),
	blockOn:        setting(settingBlock, device.On),
	blockOff:       setting(settingBlock, device.Off),

	defineGlyph:        (*firmware).defineGlyph,
	initWideBars:       preparing(wideBars),
	initNarrowBars:     preparing(narrowBars),
	initHorizontalBars: preparing(horizontalBars),
	initLargeDigits:    preparing(largeDigits),
	verticalBar:        (*firmware).drawVerticalBar,
	horizontalBar:      (*firmware).drawHorizontalBar,
	largeDigit:         (*firmware).drawLargeDigit,

	backlightOn:    (*firmware).light,
	backlightOff:   setting(settingBacklight, device.Off),
	setBrightness:  settingLevel(settingBrightness, false),
	saveBrightness: settingLevel(settingBrightness, true),
	setContrast:    settingLevel(settingContrast, false),
	saveContrast:   settingLevel(settingContrast, true),
	outputOff:      switching(device.Off),
	outputOn:       switching(device.On),

	transmitOn:  setting(settingTransmit, device.On),
	transmitOff: setting(settingTransmit, device.Off),
	pollKeypad:  device.Plain((*firmware).poll),
	clearKeys:   func(f *firmware, _ *wire.Token) { f.Board.DiscardKeys("the host cleared the key buffer") },
	repeatOn:    func(f *firmware, t *wire.Token) { f.set(settingRepeat, repeatModes[t.Int(0)]) },
	repeatOff:   setting(settingRepeat, device.Off),
	setDebounce: doNothing,
	assignCodes: (*firmware).assignCodes,

	remember:         func(f *firmware, t *wire.Token) { f.remembering = t.Int(0) == 1 },
	setStartupScreen: func(f *firmware, t *wire.Token) { f.store(startupEntry, string(t.Payload())) },
	setBaud:          (*firmware).setBaud,
	setI2CAddress:    doNothing,
	flowControlOn:    doNothing,
	flowControlOff:   doNothing,
	readType:         func(f *firmware, _ *wire.Token) { f.Board.Send(moduleType) },
	readVersion:      func(f *firmware, _ *wire.Token) { f.Board.Send(byte(f.Board.Setting(settingVersion).Int())) },
	readSerial:       device.Plain((*firmware).sendSerial),
	setSerial:        (*firmware).setSerial,
})

func boot(b *device.Board) device.Firmware {
	f := &firmware{Display: display.New(b, lcd.A00), keypad: keypad{board: b}, modes: map[string]string{}}
	f.host = dialect.ForHost(b, f)
	f.lightsOut = b.NewTimer(func() { f.apply(settingBacklight, device.Off) })
	f.startKeypad()
	f.UseGlyphs(0, glyphCount)
	for i, code := range []byte(b.EEPROM()[startupEntry]) {
		f.Screen.Cells[i] = f.Face[code]
	}
	for _, mode := range modes {
		f.apply(mode.Name, string(b.Setting(mode.Name)))
	}
	for _, name := range outputs {
		f.Indicators[name] = device.Off
	}
	return f
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int { return f.host.Step(p) }

func (f *firmware) write(text []byte) {
	if f.Wrap != display.NoWrap {
		f.Write(text)
		return
	}
	rest := text
	for len(rest) > 0 && !f.rowIsFull {
		rest, f.rowIsFull = f.Screen.Write(rest, &f.Face)
		if f.rowIsFull && f.Board.Setting(settingPastRowEnd) == memoryOrder {
			nextRow := [rows]int{2, 3, 1, 0} // LCD2041 3.4.1
			f.MoveTo(nextRow[f.Screen.Cursor.Row], 0)
			f.rowIsFull = false
		}
	}
	if len(rest) > 0 && !f.warnedOfLoss {
		f.warnedOfLoss = true
		f.Board.WarnAt(len(text)-len(rest), device.Lost, "text past the end of a row is lost, since line wrap is off")
	}
}

// moving returns the action for an operation that moves the cursor, after which text is shown again.
func moving(op display.Op) action {
	return func(f *firmware, t *wire.Token) {
		f.rowIsFull, f.warnedOfLoss = false, false
		op(f.Display, t)
	}
}

func doNothing(*firmware, *wire.Token) {}

func setting(name, value string) action {
	return func(f *firmware, _ *wire.Token) { f.set(name, value) }
}

func settingLevel(name string, save bool) action {
	return func(f *firmware, t *wire.Token) {
		f.set(name, levels[t.Int(0)])
		if save {
			f.store(name, levels[t.Int(0)])
		}
	}
}

func switching(value string) action {
	return func(f *firmware, t *wire.Token) { f.Indicators[outputs[t.Int(0)-1]] = value }
}

// set changes one of [modes] for the host.
func (f *firmware) set(name, value string) {
	f.apply(name, value)
	if f.remembering {
		f.store(name, value)
	}
}

func (f *firmware) apply(name, value string) {
	f.modes[name] = value
	switch on := value == device.On; name {
	case settingWrap:
		f.Wrap = display.NoWrap
		if on {
			f.Wrap, f.rowIsFull, f.warnedOfLoss = display.WrapAtOnce, false, false
		}
	case settingScroll:
		f.Scrolls = on
	case settingUnderline, settingBlock:
		f.Screen.Cursor.Style = cursorStyle(f.modes[settingUnderline] == device.On, f.modes[settingBlock] == device.On)
	case settingTransmit:
		f.setPolled(!on)
	case settingRepeat:
		f.setRepeat(value)
	case settingBacklight:
		f.lightsOut.Stop()
		f.Indicators[name] = value
	case settingBrightness, settingContrast:
		f.Indicators[name] = value
	}
}

func cursorStyle(underline, block bool) lcd.CursorStyle {
	switch {
	case underline && block:
		return lcd.CursorBoth
	case underline:
		return lcd.CursorUnderline
	case block:
		return lcd.CursorBlock
	}
	return lcd.CursorNone
}

// store writes an EEPROM entry only if it changes, since hosts repeat their settings with every screen.
func (f *firmware) store(name, value string) {
	if f.Board.EEPROM()[name] != value {
		f.Board.Store(map[string]string{name: value})
	}
}

func (f *firmware) light(t *wire.Token) {
	f.set(settingBacklight, device.On)
	if t.Int(0) > 0 {
		f.lightsOut.Start(time.Duration(t.Int(0)) * time.Minute)
	}
}

func (f *firmware) setBaud(t *wire.Token) {
	port := f.Board.Port()
	port.Baud = bauds[byte(t.Int(0))]
	f.Board.SetPort(port)
	f.store(device.SettingBaud, strconv.Itoa(port.Baud))
}

func (f *firmware) sendSerial() {
	f.Board.Send(binary.BigEndian.AppendUint16(nil, uint16(f.Board.Setting(settingSerial).Int()))...)
}

func (f *firmware) setSerial(t *wire.Token) {
	if f.Board.Setting(settingSerial).Int() == blankSerial {
		f.store(settingSerial, strconv.Itoa(int(binary.BigEndian.Uint16(t.Args))))
	} else {
		f.Board.Warn(device.Ignored, "%s: the serial number can be set only once; ignored", t.Command.Name)
	}
	f.sendSerial()
}
