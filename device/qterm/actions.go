package qterm

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type action = func(*firmware, *wire.Token)

// dialects binds each command table to the actions. The QTERM-IV only adds commands, so both
// tables share one set.
var dialects = map[*wire.Table]*device.Dialect[*firmware]{
	qtermcmd.II: device.NewDialect(qtermcmd.II, (*firmware).write, actions),
	qtermcmd.IV: device.NewDialect(qtermcmd.IV, (*firmware).write, actions),
}

var actions = device.Actions[*firmware]{
	qtermcmd.Backspace:   device.Plain((*firmware).backspace),
	qtermcmd.Delete:      device.Plain((*firmware).delete),
	qtermcmd.Tab:         device.Plain((*firmware).tab),
	qtermcmd.LineFeed:    device.Plain((*firmware).lineFeed),
	qtermcmd.VerticalTab: device.Plain((*firmware).lineFeed),
	qtermcmd.FormFeed:    device.Plain((*firmware).lineFeed),
	qtermcmd.Return:      device.Plain((*firmware).carriageReturn),
	qtermcmd.Up:          move(-1, 0),
	qtermcmd.Down:        move(1, 0),
	qtermcmd.Right:       move(0, 1),
	qtermcmd.Left:        device.Plain((*firmware).left),
	qtermcmd.Home:        device.Plain((*firmware).home),
	qtermcmd.MoveTo:      (*firmware).moveTo,
	qtermcmd.Clear:       device.Plain((*firmware).clear),
	qtermcmd.EraseScreen: device.Plain((*firmware).eraseScreen),
	qtermcmd.EraseLine:   device.Plain((*firmware).eraseLine),
	qtermcmd.ScrollDown:  device.Plain((*firmware).scrollDown),

	qtermcmd.TabSpacing:   set(qdata.TabSpacing),
	qtermcmd.InsertMode:   set(qdata.Insert),
	qtermcmd.AutoWrap:     set(qdata.Wrap),
	qtermcmd.AutoScroll:   set(qdata.Scroll),
	qtermcmd.AutoLineFeed: set(qdata.AutoLineFeed),
	qtermcmd.CursorMode:   set(qdata.CursorMode),
	qtermcmd.Contrast:     set(qdata.Contrast),
	qtermcmd.BeepTime:     set(qdata.BeepTime),
	qtermcmd.ClickTime:    set(qdata.ClickTime),
	qtermcmd.RepeatRate:   set(qdata.RepeatTime),
	qtermcmd.BlinkRate:    set(qdata.BlinkTime),

	qtermcmd.Timeout:    (*firmware).setTimeout,
	qtermcmd.DisplayOff: device.Plain((*firmware).sleep),
	qtermcmd.Backlight:  (*firmware).setBacklight,
	qtermcmd.Bell:       device.Plain((*firmware).beep),
	qtermcmd.Buzzer:     (*firmware).setBuzzer,
	qtermcmd.LED:        (*firmware).setLED,
	qtermcmd.Output:     (*firmware).setOutput,
	qtermcmd.KeyMode:    (*firmware).setKeyMode,
	qtermcmd.ShiftMode:  (*firmware).setShiftMode,

	qtermcmd.QueryVersion:   func(f *firmware, _ *wire.Token) { f.answer([]byte(f.version)...) },
	qtermcmd.QueryStatus:    device.Plain((*firmware).answerStatus),
	qtermcmd.QueryCursor:    device.Plain((*firmware).answerCursor),
	qtermcmd.QueryCharacter: func(f *firmware, _ *wire.Token) { f.answer(f.screen.Cells[f.screen.Index()].Code) },
	qtermcmd.QueryBuffer:    device.Plain((*firmware).answerBuffer),

	qtermcmd.Resume:      suspend(false),
	qtermcmd.Suspend:     suspend(true),
	qtermcmd.FlowControl: (*firmware).setFlowControl,
	qtermcmd.FlushKeys:   device.Plain((*firmware).flush),
	qtermcmd.Aux:         (*firmware).controlAux,
	qtermcmd.RunMacro:    (*firmware).runMacro,
	qtermcmd.Reset:       device.Plain((*firmware).reset),

	qtermcmd.Save:         device.Plain((*firmware).saveParams),
	qtermcmd.UserArea:     (*firmware).accessUserArea,
	qtermcmd.UserAreaSize: func(f *firmware, _ *wire.Token) { f.answer(qtermcmd.Zero + byte(f.pageSize())) },
	qtermcmd.UserPage:     (*firmware).selectPage,
}

// set returns the action of a command that only sets one parameter, until the next reset.
func set(p qdata.Param) action { return func(f *firmware, t *wire.Token) { f.params[p] = t.Int(0) } }

// bit returns 1 if value has the bit set, and otherwise 0.
func bit(value, mask int) int { return min(value&mask, 1) }

// countedData returns the data of a command that carries a length byte. If the length is out of
// range, it warns and returns false.
func (f *firmware) countedData(t *wire.Token) (data []byte, ok bool) {
	length, data := t.Payload()[0], t.Payload()[1:]
	if len(data) == 0 {
		f.board.Warn(device.OutOfRange, "%s: length is %02Xh, outside 41h-7Fh; ignored", t.Command.Name, length)
	}
	return data, len(data) > 0
}
