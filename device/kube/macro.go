package kube

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// macro is the sequence that US : defines and US ^ runs (3.1.1). It holds only text and whole,
// valid commands.
type macro struct {
	bytes     [kubecmd.MaxMacro]byte
	length    int
	recording bool
	offset    int64 // of the US : that began the recording

	player          *interpreter
	timer           *device.Timer
	running         bool
	next            int // the index in bytes at which playback continues
	charPause, hold time.Duration
}

func (m *macro) room() int { return len(m.bytes) - m.length }

func (f *firmware) startRecording() {
	f.macro.recording, f.macro.length, f.macro.offset = true, 0, f.board.CommandOffset()
}

var macroDescription = "the macro's definition waits for its closing " +
	wire.Notation([]byte(kubecmd.DefineMacro.Prefix))

// UnfinishedFrame implements [device.FrameHandler], since an open definition swallows the host's text.
func (f *firmware) UnfinishedFrame() (offset int64, description string, open bool) {
	if !f.macro.recording {
		return 0, "", false
	}
	return f.macro.offset, macroDescription, true
}

// record handles a token that arrives during a definition.
func (f *firmware) record(t *wire.Token) {
	switch m, c := &f.macro, kubecmd.Original(t.Command); {
	case t.Kind >= wire.Unknown:
		f.host.Execute(t) // an invalid token only raises its warning
	case c == kubecmd.DefineMacro:
		m.recording = false
	case c == kubecmd.RunMacro:
		m.recording, m.length = false, 0
		f.board.Warn(device.Ignored, "%s inside a definition; the macro is now undefined", t.Name())
	case len(t.Raw) > m.room():
		m.recording, m.length = false, 0
		f.board.Warn(device.Overflow,
			"the macro is longer than %d bytes; it is now undefined, and what follows is executed", kubecmd.MaxMacro)
		f.host.Execute(t)
	default:
		m.length += copy(m.bytes[m.length:], t.Raw)
	}
}

func (f *firmware) runMacro(t *wire.Token) {
	m := &f.macro
	if m.length == 0 {
		f.board.Warn(device.Ignored, "%s: no macro is defined; ignored", t.Name())
		return
	}
	m.charPause = time.Duration(t.Int(0)) * kubecmd.MacroCharUnit
	m.hold = time.Duration(t.Int(1)) * kubecmd.MacroHoldUnit
	if m.hold == 0 { // with no pause between runs, Device.Advance would never return
		m.hold = max(m.charPause, kubecmd.MacroCharUnit)
	}
	m.running, m.next = true, 0
	f.interrupt = (*firmware).stopMacro
	f.playMacro()
}

// playMacro executes the macro up to its next pause. There are pauses between characters and
// between runs, but not around commands.
func (f *firmware) playMacro() {
	m := &f.macro
	for wrote := false; m.next < m.length; {
		rest := m.bytes[m.next:m.length]
		if m.charPause > 0 && f.table.IsText(rest[0]) {
			if wrote {
				m.timer.Start(m.charPause)
				return
			}
			rest, wrote = rest[:1], true
		}
		t, n := m.player.Next(rest)
		m.next += n
		switch kubecmd.Original(t.Command) {
		case kubecmd.Initialize, kubecmd.SelfTest, kubecmd.SelectDevice: // skipped in a macro
		default:
			m.player.Execute(t)
		}
	}
	m.next = 0
	m.timer.Start(m.hold)
}

func (f *firmware) stopMacro() {
	f.macro.running = false
	f.macro.timer.Stop()
	f.message.timer.Stop()
	f.clearScreen()
}
