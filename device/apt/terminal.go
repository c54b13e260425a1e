package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// terminal is the firmware in its ASCII-terminal mode (10.1).
type terminal struct {
	*display.Display
	host    *device.Interpreter[*terminal]
	local   *device.Interpreter[*terminal] // executes echoed keys
	timeout *device.Timer                  // drops an unfinished command

	splash   bool // the power-on screen still shows
	crlf     bool
	contrast int

	keypad keypad
	sender sender
	alarms alarms
}

var cursorStyles = map[device.Value]lcd.CursorStyle{
	lineCursor: lcd.CursorUnderline, blockCursor: lcd.CursorBlock, noCursor: lcd.CursorNone,
}

func newTerminal(b *device.Board) *terminal {
	t := &terminal{
		Display:  display.New(b, b.Setting(device.SettingROM).Charset()),
		splash:   true,
		crlf:     b.Setting(settingCRLF).On(),
		contrast: b.Setting(settingContrast).Int(),
		sender:   sender{board: b, iface: b.Setting(settingInterface)},
	}
	t.host, t.local = dialect.ForHost(b, t), dialect.Local(b, t)
	t.timeout = b.NewSilenceTimer(func() {
		t.host.Flush("no byte followed within " + aptcmd.SequenceTimeout.String())
	})
	t.keypad.repeater = b.NewRepeater(t.typeKey)
	t.alarms.timer = b.NewTimer(t.alarms.blink)

	t.Screen.Cursor.Style = cursorStyles[b.Setting(settingCursor)]
	t.Scrolls, t.ScrollTime = b.Setting(settingDisplay) == scroll, aptcmd.RedrawTime
	t.Face[aptcmd.ChartBlock] = t.Face[aptcmd.Block]
	t.UseGlyphs(aptcmd.FirstGlyph, aptcmd.Glyphs)
	t.showCopyright()
	t.sender.queue(aptcmd.ResetByte, device.Stroke{})
	return t
}

// Receive implements [device.Firmware].
func (t *terminal) Receive(p []byte) int {
	t.endSplash()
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
	t.endSplash()
	t.timeout.Stop()
	t.Board.Warn(device.LineFault, "%s has the wrong parity for %v; it shows as a black block",
		wire.Notation([]byte{b}), t.Board.Port().Format)
	t.host.Flush("a byte of the wrong parity follows")
	t.Board.TraceData("wrong parity", []byte{b})
	t.local.Step([]byte{aptcmd.Block})
}

// CTSChanged implements [device.CTSHandler].
func (t *terminal) CTSChanged() { t.sender.sendIfAllowed() }

// BufferChanged implements [device.FlowHandler].
func (t *terminal) BufferChanged(int) { t.sender.updateRTS() }

// endSplash erases the power-on screen (10).
func (t *terminal) endSplash() {
	if t.splash {
		t.splash = false
		t.Screen.Clear()
	}
}

// HostScreen implements [device.ScreenHandler].
func (t *terminal) HostScreen() *lcd.Screen {
	t.endSplash()
	return t.Screen
}

// Snapshot implements [device.Firmware].
func (t *terminal) Snapshot() device.Snapshot {
	return snapshotOf(t.alarms.overlay(t.Screen), t.contrast, t.keypad.blocked)
}
