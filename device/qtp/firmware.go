package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type firmware struct {
	variant
	*display.Display
	host *device.Interpreter[*firmware]

	// representing is the manual's representation mode, in which one-byte commands are shown
	// as characters (page 26).
	representing bool

	click    bool
	repeater *device.Repeater

	eeprom *eeprom
	scroll scroll
	slave  *slave // nil in normal mode

	setupHold *device.Timer
	setup     *setup // nil outside local set-up
}

func (v variant) boot(b *device.Board) device.Firmware {
	f := &firmware{
		variant: v,
		Display: display.New(b, b.Setting(device.SettingROM).Charset()),
		click:   b.Setting(settingKeyclick).On(),
		eeprom:  newEEPROM(b),
	}
	f.host = dialect.ForHost(b, f)
	f.repeater = b.NewRepeater(f.typeKey)
	f.scroll.timer = b.NewTimer(f.stepScroll)
	f.setupHold = b.NewTimer(f.enterSetup)
	if b.Setting(settingMode) == modeMasterSlave {
		b.SetPort(wire.Port{Baud: b.Port().Baud, Format: wire.Format8N1, NinthBit: true})
		f.slave = newSlave(b, f.host)
	}
	f.Screen.Cursor.Style = lcd.CursorUnderline
	if !qtpcmd.HasUnderline(b.Model().Name) {
		f.Screen.Cursor.Style = lcd.CursorBlock
	}
	f.loadCharacters()
	if setupKeysHeld(b) && !b.WasReset() {
		f.setupHold.Start(setupHoldTime)
	}
	return f
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int {
	switch {
	case f.setup != nil:
		f.setup.discard(p)
		return len(p)
	case f.slave != nil && !f.slave.accepts(p):
		return len(p)
	case f.representing && !f.host.Pending() && p[0] != wire.ESC && !qtpcmd.Table.IsText(p[0]):
		f.Board.TraceData("character", p[:1])
		f.Board.Busy("showing text", qtpcmd.Table.TextTime)
		f.Write(p[:1])
		return 1
	}
	t, n := f.host.Next(p)
	switch {
	case t == nil:
	case t.Kind == wire.Known && t.Command == qtpcmd.StoreCharacter && !f.eeprom.ready():
		f.eeprom.warnNotReady(t.Command) // bypass Execute, since an ignored command does not take 80 ms
	default:
		f.host.Execute(t)
	}
	if f.slave != nil && !f.Board.RealTiming() { // the timeout depends on whether a command is unfinished
		f.slave.restartSilence()
	}
	return n
}

// BufferChanged implements [device.FlowHandler].
func (f *firmware) BufferChanged(level int) {
	if f.slave != nil && f.setup == nil {
		f.slave.bufferChanged(level)
	}
}

// ReceiveMarked implements [device.MarkHandler].
func (f *firmware) ReceiveMarked(b byte) {
	if f.slave != nil && f.setup == nil {
		f.slave.receiveAddress(b)
		return
	}
	f.Receive([]byte{b})
}

// answer sends the answer to the command t. In master-slave mode it queues it for the next
// call.
func (f *firmware) answer(t *wire.Token, data ...byte) {
	if f.slave != nil {
		f.slave.queueAnswer(t.Command, data)
		return
	}
	f.Board.Send(data...)
}

// refuse warns about a command that is valid in the table, but not on this display or EEPROM.
func (f *firmware) refuse(t *wire.Token, reason string) {
	f.Board.Warn(device.OutOfRange, "%s: %s; ignored", t.Command.Name, reason)
}

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot {
	screen := f.Screen
	if f.setup != nil {
		screen = f.setup.screen
	}
	s := device.SnapshotOf(screen)
	s.Indicators[indicatorKeyclick] = device.OnOff(f.click)
	s.Indicators[indicatorCharacters] = commandMode
	if f.representing {
		s.Indicators[indicatorCharacters] = representationMode
	}
	return s
}
