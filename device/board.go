package device

import (
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Board is the hardware that firmware runs on.
type Board struct {
	config Config
	wiring Wiring
	memory Memory
	saver  saver
	port   wire.Port

	now         time.Duration
	present     time.Duration // on a real clock, which now may lag behind
	timers      []*Timer
	pacer       *pacer       // nil under timing=instant
	transmitter *transmitter // likewise

	offset   int64 // of the byte that the firmware is given
	blamed   int64 // the offset that a warning gets
	parser   hostParser
	observed bool // tokens go to the wiring's Trace, or to utf8
	utf8     utf8Detector

	held       []string
	holds      map[string]*Hold // the latest of each key
	keyBuffer  KeyBuffer        // nil if the firmware has none
	keyTimeout time.Duration    // 0 for none
	expiry     *Timer
	repeating  bool // a [Repeater] is calling the firmware

	noCTS, noRTS bool
	reset, warm  bool

	buzzing bool
	beep    *Timer
	beeps   int
	clicks  int // those of beeps that were key clicks
}

// Model returns the model that the board belongs to.
func (b *Board) Model() *Model { return b.config.model }

// Config returns the settings as they were given. See also [Board.Setting].
func (b *Board) Config() Config { return b.config }

// Now returns the device's time, which runs on through a power cycle.
func (b *Board) Now() time.Duration { return b.now }

func (b *Board) realTime() time.Duration { return max(b.now, b.present) }

// Offset returns that of the first byte that [Firmware.Receive] was given.
func (b *Board) Offset() int64 { return b.offset }

// CommandOffset returns the offset at which the command that is being executed began.
func (b *Board) CommandOffset() int64 { return b.blamed }

// Send transmits to the host.
func (b *Board) Send(p ...byte) { b.send(outgoing{data: p}) }

// Announce transmits bytes that, unlike all others, wait for a host to connect.
func (b *Board) Announce(p ...byte) { b.send(outgoing{data: p, announcement: true}) }

// SendAux transmits on the second port.
func (b *Board) SendAux(p []byte) {
	if b.wiring.SendAux != nil && len(p) > 0 {
		b.wiring.SendAux(p)
	}
}

// Warn raises a warning about the command that is being executed.
func (b *Board) Warn(kind WarningKind, format string, args ...any) {
	b.warnAt(b.blamed, kind, format, args...)
}

// WarnAt raises a warning about byte i of a run of text or data, so that its
// offset does not depend on where the run was cut.
func (b *Board) WarnAt(i int, kind WarningKind, format string, args ...any) {
	b.warnAt(b.blamed+int64(i), kind, format, args...)
}

func (b *Board) warnAt(offset int64, kind WarningKind, format string, args ...any) {
	if b.wiring.Warn != nil {
		b.wiring.Warn(Warning{Offset: offset, Kind: kind, Text: fmt.Sprintf(format, args...)})
	}
}

// TraceData tells a decoder what the bytes are that the firmware takes past
// its [Interpreter]. They must be the first that it was given.
func (b *Board) TraceData(label string, p []byte) {
	if b.wiring.Trace != nil {
		b.wiring.Trace(b.offset, &wire.Token{Kind: wire.Data, Label: label, Raw: p})
	}
}

// Port returns how the serial port is set. At boot it has the baud and format
// settings.
func (b *Board) Port() wire.Port { return b.port }

// SetPort sets the serial port.
func (b *Board) SetPort(p wire.Port) { b.port = p }

// CTS reports whether the host lets the panel send. It does until told otherwise.
func (b *Board) CTS() bool { return !b.noCTS }

// SetRTS tells the host whether the panel is ready. It is at boot.
func (b *Board) SetRTS(ready bool) { b.noRTS = !ready }

// Held returns the names of the keys and switches that are down.
func (b *Board) Held() []string { return b.held }

// IsHeld reports whether a key or switch is down.
func (b *Board) IsHeld(name string) bool { return slices.Contains(b.held, name) }

// Reset boots the firmware anew, once its present call has returned.
func (b *Board) Reset() { b.reset = true }

// ResetWithin is [Board.Reset] from inside a frame, which the host must still end
// with a byte. That byte is lost without a warning.
func (b *Board) ResetWithin(frameEnd byte) {
	b.Reset()
	if b.pacer != nil {
		b.pacer.frameEnd = []byte{frameEnd}
	}
}

// WasReset reports whether this boot comes from [Board.Reset], not from power.
func (b *Board) WasReset() bool { return b.warm }

// Beep sounds the buzzer for d, or for longer if a beep is already under way.
func (b *Board) Beep(d time.Duration) {
	b.beeps++
	if !b.beep.running || b.beep.at < b.now+d {
		b.beep.Start(d)
	}
}

// Click is [Board.Beep] for the sound of a key, which a bridge does not pass on.
func (b *Board) Click(d time.Duration) {
	b.clicks++
	b.Beep(d)
}

// Buzz switches the buzzer on until further notice, or off. A beep goes on.
func (b *Board) Buzz(on bool) {
	if on && !b.buzzing {
		b.beeps++
	}
	b.buzzing = on
}

// Buzzing reports whether the buzzer sounds.
func (b *Board) Buzzing() bool { return b.buzzing || b.beep.running }
