package vt100

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const beepTime = 100 * time.Millisecond

var ansiDialect, vt52Dialect *device.Dialect[*terminal]

// The dialects are made here because their actions refer to them, to change the emulation.
func init() {
	actions := display.Bind(screenOps, ownActions())
	ansiDialect = device.NewDialect(ansiTable, (*terminal).write, actions)
	vt52Dialect = device.NewDialect(vt52Table, (*terminal).write, actions)
}

func nothing(*display.Display, *wire.Token) {}

var screenOps = display.Ops{
	null:                 nothing,
	rubOut:               nothing,
	cancel:               nothing, // the parser has ended the sequence
	substitute:           nothing,
	bell:                 display.Beep(beepTime),
	backspace:            display.Move(0, -1, display.Stop),
	carriageReturn:       display.CarriageReturn,
	cursorRight:          display.MoveBy(0, 1, display.Stop),
	cursorLeft:           display.MoveBy(0, -1, display.Stop),
	index:                display.LineFeed,
	nextLine:             display.NewLine,
	eraseToScreenEnd:     display.EraseToScreenEnd,
	eraseFromScreenStart: display.EraseFromScreenStart,
	eraseScreen:          display.EraseScreen,
	eraseToRowEnd:        display.EraseToRowEnd,
	eraseFromRowStart:    display.EraseFromRowStart,
	eraseRow:             display.EraseRow,
	vt52Home:             display.Home,
	vt52Right:            display.Move(0, 1, display.Stop),
	vt52Left:             display.Move(0, -1, display.Stop),
	vt52EraseToScreenEnd: display.EraseToScreenEnd,
	vt52EraseToRowEnd:    display.EraseToRowEnd,
}

func ownActions() device.Actions[*terminal] {
	return device.Actions[*terminal]{
		moveTo:           (*terminal).moveTo,
		moveToHVP:        (*terminal).moveTo,
		moveToColumn:     func(t *terminal, c *wire.Token) { t.place(c, t.row(), c.Int(0)) },
		moveToRow:        func(t *terminal, c *wire.Token) { t.place(c, c.Int(0), t.Screen.Cursor.Col) },
		cursorUp:         func(t *terminal, c *wire.Token) { t.up(c.Int(0)) },
		cursorDown:       func(t *terminal, c *wire.Token) { t.down(c.Int(0)) },
		lineFeed:         (*terminal).lineFeed,
		verticalTab:      (*terminal).lineFeed,
		formFeed:         (*terminal).lineFeed,
		reverseIndex:     device.Plain((*terminal).reverseIndex),
		setMargins:       (*terminal).setMargins,
		saveCursor:       device.Plain((*terminal).saveCursor),
		saveCursorSCO:    device.Plain((*terminal).saveCursor),
		restoreCursor:    device.Plain((*terminal).restoreCursor),
		restoreCursorSCO: device.Plain((*terminal).restoreCursor),
		tab:              device.Plain((*terminal).tab),
		setTab:           func(t *terminal, _ *wire.Token) { t.tabs[t.Screen.Cursor.Col] = true },
		clearTab:         func(t *terminal, _ *wire.Token) { t.tabs[t.Screen.Cursor.Col] = false },
		clearTabs:        func(t *terminal, _ *wire.Token) { clear(t.tabs[:]) },

		insertRows:       func(t *terminal, c *wire.Token) { t.shiftRows(c, lcd.ShiftRight) },
		deleteRows:       func(t *terminal, c *wire.Token) { t.shiftRows(c, lcd.ShiftLeft) },
		insertCharacters: func(t *terminal, c *wire.Token) { lcd.ShiftRight(t.RestOfRow(), c.Int(0)) },
		deleteCharacters: func(t *terminal, c *wire.Token) { lcd.ShiftLeft(t.RestOfRow(), c.Int(0)) },
		eraseCharacters:  (*terminal).eraseCharacters,
		alignmentTest:    device.Plain((*terminal).alignmentTest),

		setAttributes: (*terminal).setAttributes,
		designateG0:   func(t *terminal, c *wire.Token) { t.pen.sets[0] = c.Args[0] },
		designateG1:   func(t *terminal, c *wire.Token) { t.pen.sets[1] = c.Args[0] },
		shiftIn:       func(t *terminal, _ *wire.Token) { t.pen.shift = 0 },
		shiftOut:      func(t *terminal, _ *wire.Token) { t.pen.shift = 1 },

		setModes:          eachMode((*terminal).setMode, true),
		resetModes:        eachMode((*terminal).setMode, false),
		setDECModes:       eachMode((*terminal).setDECMode, true),
		resetDECModes:     eachMode((*terminal).setDECMode, false),
		applicationKeypad: func(t *terminal, _ *wire.Token) { t.applicationKeypad = true },
		numericKeypad:     func(t *terminal, _ *wire.Token) { t.applicationKeypad = false },
		enterANSI:         func(t *terminal, _ *wire.Token) { t.setVT52(false) },
		loadLEDs:          (*terminal).loadLEDs,
		reset:             device.Plain((*terminal).reset),

		pause:         func(t *terminal, _ *wire.Token) { t.setPaused(true) },
		resume:        func(t *terminal, _ *wire.Token) { t.setPaused(false) },
		enquire:       func(t *terminal, _ *wire.Token) { t.answer(string(t.Board.Setting(settingAnswerback))) },
		askStatus:     func(t *terminal, _ *wire.Token) { t.answer(answerReady) },
		askCursor:     device.Plain((*terminal).reportCursor),
		askAttributes: device.Plain((*terminal).identify),
		identify:      device.Plain((*terminal).identify),

		vt52MoveTo:          (*terminal).moveTo,
		vt52Up:              func(t *terminal, _ *wire.Token) { t.up(1) },
		vt52Down:            func(t *terminal, _ *wire.Token) { t.down(1) },
		vt52ReverseLineFeed: device.Plain((*terminal).reverseIndex),
		vt52Graphics:        func(t *terminal, _ *wire.Token) { t.pen.sets[t.pen.shift] = setGraphics },
		vt52Text:            func(t *terminal, _ *wire.Token) { t.pen.sets[t.pen.shift] = setASCII },
	}
}
