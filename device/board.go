package device

import (
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Board is the emulated hardware that [Firmware] runs on. It outlives the firmware, which is
// replaced at each power-on and reset.
type Board struct {
	config Config
	wiring Wiring
	memory Memory
	saver  saver
	port   wire.Port

	now         time.Duration
	clock       time.Duration // the real time, which is ahead of now while timers catch up
	timers      []*Timer
	pacer       *pacer       // nil under timing=instant
	transmitter *transmitter // likewise

	offset     int64 // of the first byte passed to Firmware.Receive
	warnOffset int64 // of the command being executed, for its warnings
	parser     hostParser
	observed   bool // Wiring.Trace or the UTF-8 detector needs the tokens
	utf8       utf8Detector

	held       []string
	holds      map[string]*Hold // the latest hold of each key, by name
	keyBuffer  KeyBuffer        // nil if the firmware has none
	keyTimeout time.Duration    // 0 for none
	typedCode  bool             // a stroke from [Device.TypeCode] may be waiting, with a timeout of its own
	expiry     *Timer
	repeating  bool // a [Repeater] is calling the firmware

	noCTS, noRTS bool
	reset        bool // the firmware has asked for a reset
	warm         bool // the last boot was a reset, not a power-on

	buzzing bool
	beep    *Timer
	beeps   int
	clicks  int // how many of the beeps were key clicks
}

// Model returns the model that the board belongs to.
func (b *Board) Model() *Model { return b.config.model }

// Config returns the settings as they were given. See also [Board.Setting].
func (b *Board) Config() Config { return b.config }

// Now returns the device's time. A power cycle does not reset it.
func (b *Board) Now() time.Duration { return b.now }

func (b *Board) realTime() time.Duration { return max(b.now, b.clock) }

// Offset returns the position in the host's stream of the first byte that was passed to
// [Firmware.Receive].
func (b *Board) Offset() int64 { return b.offset }

// CommandOffset returns the offset at which the command that is being executed began.
func (b *Board) CommandOffset() int64 { return b.warnOffset }

// Send transmits to the host.
func (b *Board) Send(p ...byte) { b.send(outgoing{data: p}) }

// Announce transmits power-on bytes. Other output is lost while no host is connected, but
// these bytes are kept until one connects.
func (b *Board) Announce(p ...byte) { b.send(outgoing{data: p, announcement: true}) }

// SendAux transmits on the second port.
func (b *Board) SendAux(p []byte) {
	if b.wiring.SendAux != nil && len(p) > 0 {
		b.wiring.SendAux(p)
	}
}

// Warn raises a warning about the command that is being executed.
func (b *Board) Warn(kind WarningKind, format string, args ...any) {
	b.warnAt(b.warnOffset, kind, format, args...)
}

// WarnAt raises a warning about byte i of a run of text or data. Use it in place of
// [Board.Warn] there, so that the offset does not depend on where the run was cut.
func (b *Board) WarnAt(i int, kind WarningKind, format string, args ...any) {
	b.warnAt(b.warnOffset+int64(i), kind, format, args...)
}

func (b *Board) warnAt(offset int64, kind WarningKind, format string, args ...any) {
	if b.wiring.Warn != nil {
		b.wiring.Warn(Warning{Offset: offset, Kind: kind, Text: fmt.Sprintf(format, args...)})
	}
}

// TraceData labels, for a decoder, bytes that the firmware consumes without its [Interpreter].
// p must be the start of what was passed to [Firmware.Receive].
func (b *Board) TraceData(label string, p []byte) {
	if b.wiring.Trace != nil {
		b.wiring.Trace(b.offset, &wire.Token{Kind: wire.Data, Label: label, Raw: p})
	}
}

// Port returns the serial port's parameters. At boot they come from the baud and format
// settings.
func (b *Board) Port() wire.Port { return b.port }

// SetPort sets the serial port.
func (b *Board) SetPort(p wire.Port) { b.port = p }

// CTS reports whether the host lets the panel send. It is true until [Device.SetCTS] changes
// it.
func (b *Board) CTS() bool { return !b.noCTS }

// SetRTS tells the host whether the panel is ready to receive. RTS is on after each boot.
func (b *Board) SetRTS(ready bool) { b.noRTS = !ready }

// Held returns the names of the keys and switches that are down.
func (b *Board) Held() []string { return b.held }

// IsHeld reports whether a key or switch is down.
func (b *Board) IsHeld(name string) bool { return slices.Contains(b.held, name) }

// Reset restarts the firmware once the current call into it has returned.
func (b *Board) Reset() { b.reset = true }

// ResetWithin is [Board.Reset] for a command inside a frame. The host has to send the frame's
// closing byte during the reset, so the loss of that byte raises no warning.
func (b *Board) ResetWithin(frameEnd byte) {
	b.Reset()
	if b.pacer != nil {
		b.pacer.frameEnd = []byte{frameEnd}
	}
}

// WasReset reports whether this boot comes from [Board.Reset], not from power.
func (b *Board) WasReset() bool { return b.warm }

// Beep sounds the buzzer for d. It does not shorten a beep that is already sounding.
func (b *Board) Beep(d time.Duration) {
	b.beeps++
	if !b.beep.running || b.beep.at < b.now+d {
		b.beep.Start(d)
	}
}

// Click is [Board.Beep] for the sound of a key. Clicks are counted separately, so that a
// bridge does not repeat them on a panel that makes its own.
func (b *Board) Click(d time.Duration) {
	b.clicks++
	b.Beep(d)
}

// Buzz switches a continuous tone on or off. Switching it off does not end a [Board.Beep].
func (b *Board) Buzz(on bool) {
	if on && !b.buzzing {
		b.beeps++
	}
	b.buzzing = on
}

// Buzzing reports whether the buzzer sounds.
func (b *Board) Buzzing() bool { return b.buzzing || b.beep.running }
