package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var dialect = device.NewDialect(aptcmd.Table, (*terminal).Write, display.Bind(screenOps, actions))

// screenOps follow section 10.3. A cursor move wraps within its own row or column.
var screenOps = display.Ops{
	aptcmd.Down:     display.Move(1, 0, display.OtherSide),
	aptcmd.Right:    display.Move(0, 1, display.OtherSide),
	aptcmd.Left:     display.Move(0, -1, display.OtherSide),
	aptcmd.Up:       display.Move(-1, 0, display.OtherSide),
	aptcmd.LineFeed: display.LineFeed,
	aptcmd.MoveTo:   display.MoveToColRow(0),
	aptcmd.Home:     display.Home,

	aptcmd.Clear:     display.Clear,
	aptcmd.Delete:    display.Delete,
	aptcmd.Backspace: display.AfterStepLeft(display.Delete),
	aptcmd.RubOut:    display.AfterStepLeft(display.EraseCell),

	aptcmd.CursorOff:   display.SetCursor(lcd.CursorNone),
	aptcmd.CursorLine:  display.SetCursor(lcd.CursorUnderline),
	aptcmd.CursorBlock: display.SetCursor(lcd.CursorBlock),
	aptcmd.DefineGlyph: display.DefineGlyph(aptcmd.FirstGlyph),
}

var actions = device.Actions[*terminal]{
	aptcmd.Return: (*terminal).carriageReturn,

	aptcmd.SendKeys:    func(t *terminal, _ *wire.Token) { t.sender.answerPoll() },
	aptcmd.BlockKeys:   device.Plain((*terminal).blockKeys),
	aptcmd.UnblockKeys: func(t *terminal, _ *wire.Token) { t.keypad.blocked = false },

	aptcmd.AlarmOn:  (*terminal).raiseAlarm,
	aptcmd.AlarmOff: func(t *terminal, c *wire.Token) { t.alarms.set(aptcmd.AlarmOf(c.Args[0]), alarm{}) },

	aptcmd.ConnectionTest: func(t *terminal, _ *wire.Token) { t.sender.answerTest() },
	aptcmd.DisplayTest:    device.Plain((*terminal).testDisplay),
	aptcmd.Contrast:       (*terminal).contrastOrCopyright,
	aptcmd.LED: func(t *terminal, c *wire.Token) {
		t.Board.Warn(device.Unsupported, "%s: an APT1000G has no LEDs; ignored", c.Notation())
	},
}

func (t *terminal) carriageReturn(c *wire.Token) {
	display.CarriageReturn(t.Display, c)
	if t.crlf {
		display.LineFeed(t.Display, c)
	}
}

// contrastOrCopyright executes ESC J, which sets the contrast if a level follows, and
// otherwise shows the copyright (10.3).
func (t *terminal) contrastOrCopyright(c *wire.Token) {
	if len(c.Args) > 0 {
		t.contrast = c.Int(0)
		return
	}
	t.showCopyright()
	t.Board.Busy("showing the copyright", aptcmd.RedrawTime)
}

func (t *terminal) testDisplay() {
	for i := range t.Screen.Cells {
		t.Screen.Cells[i] = t.Face['E']
	}
	t.MoveTo(0, 0)
}

func (t *terminal) showCopyright() {
	t.Screen.Clear()
	for row, text := range []string{"APT1000G", "Copyright (c) AMiT", "Version 1.00"} {
		t.Screen.SetRow(row, text)
	}
}
