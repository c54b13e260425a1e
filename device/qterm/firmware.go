package qterm

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type interpreter = device.Interpreter[*firmware]

// firmware is a running terminal, from power-on or a reset until the next one.
type firmware struct {
	board    *device.Board
	terminal qdata.Terminal
	config   *qdata.Config
	params   *qdata.Params // It points into config. Commands change it until the next boot.
	mode     string
	version  string
	host     *interpreter // It executes the host's bytes.

	screen *lcd.Screen
	face   lcd.Face
	// customCodes holds the codes that the command table does not count as text, but that
	// QDATA has given a custom character.
	customCodes wire.ByteSet
	asleep      bool          // The display is off.
	idle        *device.Timer // It runs until the display times out.

	signals signals
	keypad  keypad
	player  player
	flow    flow
	packet  packet
	edit    edit
	page    int // This is the selected page of the user area.
	unsaved int // This many writes to the EEPROM have no result yet.
}

// boot starts the terminal from its EEPROM. If a key is held at power-on, it starts setup
// instead (1.1).
func (v variant) boot(b *device.Board) device.Firmware {
	terminal := v.terminal(b.Setting(settingKeypad))
	if len(b.Held()) > 0 && !b.WasReset() {
		return newSetup(b, terminal)
	}
	f := &firmware{
		board:    b,
		terminal: terminal,
		config:   terminal.Decode(b.EEPROM()),
		mode:     modeDuplex,
		version:  string(b.Setting(settingVersion)),
		packet:   packet{next: &response{}, due: &response{}},
		screen:   lcd.NewScreen(qtermcmd.Rows, qtermcmd.Cols),
	}
	f.params = &f.config.Params
	if v.iv {
		f.mode = string(b.Setting(qdata.SettingMode))
		f.packet.unit = b.Setting(qdata.SettingAddress).Int()
		waits := " waits for its EOP, which is " + wire.Notation([]byte{f.eop()})
		f.packet.ownDescription = "the packet" + waits
		f.packet.otherDescription = "a packet for another unit" + waits
	}
	f.host = dialects[v.table()].ForHost(b, f)
	f.player.local = dialects[v.table()].Local(b, f)

	f.idle = b.NewTimer(f.timeOut)
	f.player.pause = b.NewTimer(f.play)
	f.player.resume = b.NewTimer(f.play)
	f.packet.delay = b.NewTimer(f.sendResponse)
	f.keypad.repeater = b.NewRepeater(f.repeatKey)

	f.loadCharacters(v.table())
	f.signals.outputs = [...]int{f.params[qdata.Dig0], f.params[qdata.Dig1]}
	f.wake()
	f.runAutoexec()
	return f
}

// loadCharacters loads the character ROM and then the custom characters of the QDATA file.
func (f *firmware) loadCharacters(table *wire.Table) {
	f.face.Load(lcd.A00)
	for _, g := range f.config.Glyphs {
		f.face[g.Code] = lcd.Cell{Code: g.Code, User: true}
		f.screen.Define(g.Code, g.Dots)
		if !table.IsText(g.Code) {
			f.customCodes = f.customCodes.Or(wire.OneOf(g.Code))
		}
	}
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int {
	if f.mode != modeDuplex {
		return f.receivePacket(p)
	}
	return f.step(f.host, p)
}

// step executes one run of text or one command, from the host or from a string's local data.
// It returns how many bytes it consumed.
func (f *firmware) step(in *interpreter, p []byte) int {
	if f.customCodes.Has(p[0]) && !in.Pending() {
		if in == f.host {
			f.board.TraceData("custom character", p[:1])
		}
		f.wake()
		f.write(p[:1])
		return 1
	}
	t, n := in.Next(p)
	if t == nil {
		return n
	}
	if t.Command != qtermcmd.QueryStatus { // ESC W does not wake the display (2.2.33).
		f.wake()
	}
	if f.unsaved > 0 && in == f.host && f.waitsForSaves(t.Command) {
		f.executeAfterSaves(*t)
	} else {
		in.Execute(t)
	}
	return n
}

// wake is called on any activity. It switches the display on and restarts the timeout.
func (f *firmware) wake() {
	f.asleep = false
	if n := f.params[qdata.Timeout]; n > 0 {
		f.idle.Start(time.Duration(n) * qtermcmd.TimeoutUnit)
	}
}

func (f *firmware) setTimeout(t *wire.Token) {
	f.params[qdata.Timeout] = t.Int(0)
	f.idle.Stop()
	f.wake()
}

// sleep switches the display off, which erases its text (2.2.31) and any unfinished entry.
func (f *firmware) sleep() {
	f.asleep = true
	f.idle.Stop()
	f.screen.Clear()
	f.edit.active = false
	f.startEditBuffer()
}

func (f *firmware) timeOut() {
	f.sleep()
	f.enqueue(job{steps: f.config.OnTimeout, source: fromEvent})
}

// reset executes ESC M (2.2.23). The board boots new firmware once this call has returned.
func (f *firmware) reset() {
	if f.player.current.source == fromAutoexec && f.player.running && f.player.macro == nil {
		f.board.Warn(device.Ignored, "the autoexec string would reset the terminal for ever; ignored")
		return
	}
	f.throttle(false) // Send XON, or a host that got XOFF would wait for ever.
	f.player.resetting = true
	// Under timing=real the packet's EOP is lost during the reset (2.2.23). That deserves a
	// warning only if the EOP would have been acknowledged, as it is in block mode.
	losesACK := f.mode != modeMultidrop && f.on(qdata.Acknowledge)
	if f.packet.isOurs() && !losesACK {
		f.board.ResetWithin(f.eop())
	} else {
		f.board.Reset()
	}
}

func (f *firmware) on(p qdata.Param) bool { return f.params[p] != 0 }

// ticks returns the duration of a parameter that counts in units of 50 ms.
func (f *firmware) ticks(p qdata.Param) time.Duration {
	return time.Duration(f.params[p]) * qtermcmd.Tick
}

var cursorStyles = [...]lcd.CursorStyle{
	0:                     lcd.CursorNone,
	qtermcmd.UnderlineBit: lcd.CursorUnderline,
	qtermcmd.BlockBit:     lcd.CursorBlock,
	qtermcmd.UnderlineBit | qtermcmd.BlockBit: lcd.CursorBoth,
}

// HostScreen implements [device.ScreenHandler].
func (f *firmware) HostScreen() *lcd.Screen { return f.screen }

// Resumed implements [device.ResumeHandler].
func (f *firmware) Resumed() { f.startEditBuffer() }

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot {
	s := baseSnapshot(f.screen, f.terminal, f.params)
	s.Cursor.Style = cursorStyles[f.params[qdata.CursorMode]]
	f.reportSignals(&s)
	s.Indicators[indicatorShift] = device.OnOff(f.keypad.shifted)
	if f.terminal.IV {
		s.Indicators[indicatorEdit] = device.OnOff(f.edit.active)
	}
	if f.asleep {
		s.Darken()
		s.Indicators[string(device.Backlight)] = device.Off
	}
	return s
}
