package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

var dialect = device.NewDialect(qtpcmd.Table, (*firmware).Write, display.Bind(screenOps, actions))

// screenOps never scroll. The cursor wraps from the last cell to the first (page 26).
var screenOps = display.Ops{
	qtpcmd.Home:    display.Home,
	qtpcmd.Left:    display.Move(0, -1, display.ReadingOrder),
	qtpcmd.Right:   display.Move(0, 1, display.ReadingOrder),
	qtpcmd.Down:    display.Move(1, 0, display.OtherSide),
	qtpcmd.Up:      display.Move(-1, 0, display.OtherSide),
	qtpcmd.Return:  display.CarriageReturn,
	qtpcmd.NewLine: display.NewLine,
	qtpcmd.MoveTo:  display.MoveToRowCol(0),

	qtpcmd.Backspace:      display.Sequence(display.Move(0, -1, display.ReadingOrder), display.EraseCell),
	qtpcmd.Clear:          display.Clear,
	qtpcmd.ClearLine:      display.Sequence(display.CarriageReturn, display.EraseToRowEnd),
	qtpcmd.ClearToLineEnd: display.EraseToRowEnd,
	qtpcmd.ClearToPageEnd: display.EraseToScreenEnd,

	qtpcmd.CursorOff:   display.SetCursor(lcd.CursorNone),
	qtpcmd.CursorBlock: display.SetCursor(lcd.CursorBlock),
	qtpcmd.Bell:        display.Beep(qtpcmd.BeepTime),
}

var actions = device.Actions[*firmware]{
	qtpcmd.CursorUnderline: (*firmware).underlineCursor,

	qtpcmd.QueryVersion:  func(f *firmware, t *wire.Token) { f.answer(t, []byte(f.Board.Setting(settingVersion))...) },
	qtpcmd.OperatingMode: func(f *firmware, t *wire.Token) { f.representing = t.Int(0) == qtpcmd.RepresentationMode },

	qtpcmd.QueryReady:    (*firmware).reportReady,
	qtpcmd.WritePresence: func(f *firmware, t *wire.Token) { f.eeprom.write(t.Command, presence, t.Args) },
	qtpcmd.ReadPresence:  func(f *firmware, t *wire.Token) { f.answer(t, f.eeprom.read(presence)...) },

	qtpcmd.SetKeyCode:    func(f *firmware, t *wire.Token) { f.eeprom.write(t.Command, keyCode(t.Int(0)), t.Args[1:]) },
	qtpcmd.ClickOn:       func(f *firmware, _ *wire.Token) { f.click = true },
	qtpcmd.ClickOff:      func(f *firmware, _ *wire.Token) { f.click = false },
	qtpcmd.StoreClickOn:  storeClick(true),
	qtpcmd.StoreClickOff: storeClick(false),

	qtpcmd.DefineCharacter: func(f *firmware, t *wire.Token) { f.define(t.Int(0), t.Args[1:]) },
	qtpcmd.StoreCharacter:  (*firmware).storeCharacter,

	qtpcmd.QueryLastMessage: func(f *firmware, t *wire.Token) { f.answer(t, byte(f.eeprom.messages-1)) },
	qtpcmd.StoreMessage:     (*firmware).storeMessage,
	qtpcmd.ReadMessage:      (*firmware).readMessage,
	qtpcmd.ShowMessages:     (*firmware).showMessages,
	qtpcmd.ScrollMessages:   (*firmware).scrollMessages,
}

// reportReady answers ESC 3 once all earlier writes have been saved or have failed. In
// master-slave mode the bus cannot wait long for the disk, so the answer is NAK unless the
// save ends within maxSaveWait.
func (f *firmware) reportReady(t *wire.Token) {
	f.eeprom.retry()
	answer := []byte{qtpcmd.NotReady}
	decide := func() {
		if f.eeprom.idle() {
			answer[0] = qtpcmd.Ready
		}
	}
	if f.slave == nil {
		f.Board.AwaitStore(func() {
			decide()
			f.Board.Send(answer...)
		})
		return
	}
	f.slave.queueAnswer(t.Command, answer) // decide can still change the queued slice
	f.eeprom.afterSaves = func() {
		decide()
		f.slave.saveDeadline = 0
	}
	f.slave.saveDeadline = f.Board.Now() + maxSaveWait
	f.eeprom.reportIfSaved()
}

func storeClick(on bool) action {
	return func(f *firmware, t *wire.Token) {
		if f.eeprom.write(t.Command, keyclick, []byte(device.OnOff(on))) {
			f.click = on
		}
	}
}
