package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

var dialect = device.NewDialect(qtpcmd.Table, (*firmware).write, device.Actions[*firmware]{
	qtpcmd.Home:    onScreen(func(s *lcd.Screen) { s.MoveTo(0, 0) }),
	qtpcmd.Left:    onScreen(func(s *lcd.Screen) { s.Step(-1) }),
	qtpcmd.Right:   onScreen(func(s *lcd.Screen) { s.Step(1) }),
	qtpcmd.Down:    onScreen(func(s *lcd.Screen) { s.Step(s.Cols) }),
	qtpcmd.Up:      onScreen(func(s *lcd.Screen) { s.Step(-s.Cols) }),
	qtpcmd.Return:  onScreen(func(s *lcd.Screen) { s.Cursor.Col = 0 }),
	qtpcmd.NewLine: onScreen(func(s *lcd.Screen) { s.Step(s.Cols - s.Cursor.Col) }),
	qtpcmd.MoveTo:  (*firmware).moveTo,

	qtpcmd.Backspace:      onScreen(backspace),
	qtpcmd.Clear:          onScreen((*lcd.Screen).Clear),
	qtpcmd.ClearLine:      onScreen(clearLine),
	qtpcmd.ClearToLineEnd: onScreen(clearToLineEnd),
	qtpcmd.ClearToPageEnd: onScreen(func(s *lcd.Screen) { lcd.Erase(s.Cells[s.Index():]) }),

	qtpcmd.CursorOff:       onScreen(func(s *lcd.Screen) { s.Cursor.Style = lcd.CursorNone }),
	qtpcmd.CursorUnderline: (*firmware).underlineCursor,
	qtpcmd.CursorBlock:     onScreen(func(s *lcd.Screen) { s.Cursor.Style = lcd.CursorBlock }),

	qtpcmd.Bell:          func(f *firmware, _ *wire.Token) { f.board.Beep(qtpcmd.BeepTime) },
	qtpcmd.QueryVersion:  func(f *firmware, t *wire.Token) { f.answer(t, []byte(f.board.Setting(settingVersion))...) },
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
})

func onScreen(do func(*lcd.Screen)) action {
	return func(f *firmware, _ *wire.Token) { do(f.screen) }
}

// reportReady answers once the writes so far have their result. A bus cannot wait
// for a disk, so there the answer is NAK unless the result comes in time.
func (f *firmware) reportReady(t *wire.Token) {
	f.eeprom.retry()
	answer := []byte{qtpcmd.NotReady}
	decide := func() {
		if f.eeprom.idle() {
			answer[0] = qtpcmd.Ready
		}
	}
	if f.slave == nil {
		f.board.AwaitStore(func() {
			decide()
			f.board.Send(answer...)
		})
		return
	}
	f.slave.keepAnswer(t.Command, answer)
	f.eeprom.afterSaves = func() {
		decide()
		f.slave.patientUntil = 0
	}
	f.slave.patientUntil = f.board.Now() + savePatience
	f.eeprom.reportIfSaved()
}

func storeClick(on bool) action {
	return func(f *firmware, t *wire.Token) {
		if f.eeprom.write(t.Command, keyclick, []byte(device.OnOff(on))) {
			f.click = on
		}
	}
}
