package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// terminal is the firmware in its ASCII-terminal mode (10.1).
type terminal struct {
	board   *device.Board
	host    *device.Interpreter[*terminal]
	local   *device.Interpreter[*terminal] // of echoed keys
	timeout *device.Timer

	screen        *lcd.Screen
	face          lcd.Face
	greeting      bool // the power-on screen still shows
	scrolls, crlf bool
	contrast      int

	keypad keypad
	sender sender
	alarms alarms
}

var cursorStyles = map[device.Value]lcd.CursorStyle{
	lineCursor: lcd.CursorUnderline, blockCursor: lcd.CursorBlock, noCursor: lcd.CursorNone,
}

func newTerminal(b *device.Board) *terminal {
	t := &terminal{
		board:    b,
		screen:   lcd.NewScreen(aptcmd.Rows, aptcmd.Cols),
		greeting: true,
		scrolls:  b.Setting(settingDisplay) == scroll,
		crlf:     b.Setting(settingCRLF).On(),
		contrast: b.Setting(settingContrast).Int(),
		sender:   sender{board: b, link: b.Setting(settingInterface)},
	}
	t.host, t.local = dialect.ForHost(b, t), dialect.Local(b, t)
	t.timeout = b.NewSilenceTimer(func() { t.host.Flush("no byte followed within " + aptcmd.SequenceTimeout.String()) })
	t.keypad.repeater = b.NewRepeater(t.strike)
	t.alarms.timer = b.NewTimer(t.alarms.blink)

	t.screen.Cursor.Style = cursorStyles[b.Setting(settingCursor)]
	t.loadCharacters()
	t.showCopyright()
	t.sender.queue(aptcmd.ResetByte, device.Stroke{})
	return t
}

// Receive implements [device.Firmware].
func (t *terminal) Receive(p []byte) int {
	t.endGreeting()
	n := t.host.Step(p)
	if t.host.Pending() {
		t.timeout.Start(aptcmd.SequenceTimeout)
	} else {
		t.timeout.Stop()
	}
	return n
}

// ReceiveMarked implements [device.MarkHandler]: a byte of the wrong parity
// shows as the black block (5).
func (t *terminal) ReceiveMarked(b byte) {
	t.endGreeting()
	t.timeout.Stop()
	t.board.Warn(device.LineFault, "%s has the wrong parity for %v; it shows as a black block", wire.Notation([]byte{b}), t.board.Port().Format)
	t.host.Flush("a byte of the wrong parity follows")
	t.board.TraceData("wrong parity", []byte{b})
	t.local.Step([]byte{aptcmd.Block})
}

// CTSChanged implements [device.CTSHandler].
func (t *terminal) CTSChanged() { t.sender.sendIfAllowed() }

// BufferChanged implements [device.FlowHandler].
func (t *terminal) BufferChanged(int) { t.sender.signalReadiness() }

// endGreeting erases the power-on screen (10).
func (t *terminal) endGreeting() {
	if t.greeting {
		t.greeting = false
		t.screen.Clear()
	}
}

// HostScreen implements [device.ScreenHandler].
func (t *terminal) HostScreen() *lcd.Screen {
	t.endGreeting()
	return t.screen
}

// Snapshot implements [device.Firmware].
func (t *terminal) Snapshot() device.Snapshot {
	return snapshotOf(t.alarms.over(t.screen), t.contrast, t.keypad.blocked)
}
