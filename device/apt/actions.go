package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*terminal, *wire.Token)

var dialect = device.NewDialect(aptcmd.Table, (*terminal).write, device.Actions[*terminal]{
	aptcmd.Down:     move(1, 0),
	aptcmd.Right:    move(0, 1),
	aptcmd.Left:     move(0, -1),
	aptcmd.Up:       move(-1, 0),
	aptcmd.Return:   device.Plain((*terminal).carriageReturn),
	aptcmd.LineFeed: device.Plain((*terminal).lineFeed),
	aptcmd.MoveTo:   func(t *terminal, c *wire.Token) { t.screen.MoveTo(c.Int(1), c.Int(0)) },
	aptcmd.Home:     func(t *terminal, _ *wire.Token) { t.screen.MoveTo(0, 0) },

	aptcmd.Clear:     func(t *terminal, _ *wire.Token) { t.screen.Clear() },
	aptcmd.Delete:    device.Plain((*terminal).delete),
	aptcmd.Backspace: device.Plain((*terminal).backspace),
	aptcmd.RubOut:    device.Plain((*terminal).rubOut),

	aptcmd.CursorOff:   setCursor(lcd.CursorNone),
	aptcmd.CursorLine:  setCursor(lcd.CursorUnderline),
	aptcmd.CursorBlock: setCursor(lcd.CursorBlock),

	aptcmd.SendKeys:    func(t *terminal, _ *wire.Token) { t.sender.answerPoll() },
	aptcmd.BlockKeys:   device.Plain((*terminal).blockKeys),
	aptcmd.UnblockKeys: func(t *terminal, _ *wire.Token) { t.keypad.blocked = false },

	aptcmd.AlarmOn:  (*terminal).raiseAlarm,
	aptcmd.AlarmOff: func(t *terminal, c *wire.Token) { t.alarms.set(aptcmd.AlarmOf(c.Args[0]), alarm{}) },

	aptcmd.ConnectionTest: func(t *terminal, _ *wire.Token) { t.sender.answerTest() },
	aptcmd.DisplayTest:    device.Plain((*terminal).testDisplay),
	aptcmd.Contrast:       (*terminal).contrastOrCopyright,
	aptcmd.DefineGlyph:    (*terminal).defineGlyph,
	aptcmd.LED: func(t *terminal, c *wire.Token) {
		t.board.Warn(device.Unsupported, "%s: an APT1000G has no LEDs; ignored", c.Notation())
	},
})

func setCursor(style lcd.CursorStyle) action {
	return func(t *terminal, _ *wire.Token) { t.screen.Cursor.Style = style }
}

// contrastOrCopyright is the two functions that 10.3 gives one sequence.
func (t *terminal) contrastOrCopyright(c *wire.Token) {
	if len(c.Args) > 0 {
		t.contrast = c.Int(0)
		return
	}
	t.showCopyright()
	t.board.Busy("showing the copyright", aptcmd.RedrawTime)
}
