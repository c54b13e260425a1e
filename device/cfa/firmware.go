package cfa

import (
	"errors"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// packetTimeout is the silence after which an unfinished packet is given up. It is assumed, and shorter than the
// 250 ms for which a host waits ("Handshaking"), so that a packet behind a stray byte is still answered in time.
const packetTimeout = 100 * time.Millisecond

type firmware struct {
	*display.Display
	*variant
	keypad
	host    *device.Interpreter[*firmware]
	silence *device.Timer

	backlight, contrast byte
	gpio                []gpio
	atx                 byte
	watchdogEnd         time.Duration
	fans                fans
}

type gpio struct{ level, mode, edges byte }

// handler executes a command and returns the data of its answer, or the reason for an error packet.
type handler func(*firmware, *wire.Token) ([]byte, error)

// errAnswered comes from a handler that sends its answer itself.
var errAnswered = errors.New("already answered")

// bind gives each command an action that also sends the answer.
func (v *variant) bind() {
	v.handlers = v.newHandlers()
	actions := device.Actions[*firmware]{}
	for command, handle := range v.handlers {
		actions[command] = func(f *firmware, t *wire.Token) {
			data, err := handle(f, t)
			switch {
			case err == nil:
				f.answer(command, data...)
			case !errors.Is(err, errAnswered):
				f.Board.Warn(device.OutOfRange, "%s: %v; refused", command.Name, err)
				f.refuse(command.Type[0])
			}
		}
	}
	v.dialect = device.NewDialect(v.table, (*firmware).Write, actions)
}

func (v *variant) boot(b *device.Board) device.Firmware {
	f := &firmware{
		Display: display.New(b, v.charset), variant: v, keypad: keypad{board: b, presses: allKeys, releases: allKeys},
		backlight: fullPower, contrast: byte(v.contrast), gpio: make([]gpio, v.pins),
	}
	f.UseGlyphs(0, glyphCount)
	copy(f.Face[glyphCount:], f.Face[:glyphCount]) // the controller shows the glyphs at 08h to 0Fh too
	f.host = v.dialect.ForHost(b, f)
	f.silence = b.NewSilenceTimer(func() { f.host.Flush("the host sent nothing more for " + packetTimeout.String()) })
	f.fans.start(b)
	f.loadBootState()
	return f
}

// Receive implements [device.Firmware]. A packet with a wrong CRC gets no answer, and one with wrong contents gets
// an error packet ("Packet structure").
func (f *firmware) Receive(p []byte) int {
	t, n := f.host.Next(p)
	if t != nil {
		f.host.Execute(t)
		if isRefused(t) {
			f.refuse(t.Raw[0])
		}
	}
	f.silence.Stop()
	if f.host.Pending() {
		f.silence.Start(packetTimeout)
	}
	return n
}

// isRefused reports whether t is an undamaged command that the table does not allow.
func isRefused(t *wire.Token) bool {
	return (t.Kind == wire.Unknown || t.Kind == wire.OutOfRange) && t.Raw[0] <= commandBits
}

// emptyAnswers has the usual answer to each command, so that drawing allocates nothing.
var emptyAnswers = func() (answers [commandBits + 1][]byte) {
	for command := range answers {
		answers[command] = packet(byte(command) | answerBits)
	}
	return answers
}()

func (f *firmware) answer(c *wire.Command, data ...byte) {
	if len(data) == 0 {
		f.Board.Send(emptyAnswers[c.Type[0]]...)
		return
	}
	f.Board.Send(packet(c.Type[0]|answerBits, data...)...)
}

func (f *firmware) refuse(command byte) { f.Board.Send(packet(command | errorBits)...) }

// cursorStyles has the style for each parameter. The last is the 635's inverting block.
var cursorStyles = []lcd.CursorStyle{
	lcd.CursorNone, lcd.CursorBlock, lcd.CursorUnderline, lcd.CursorBoth, lcd.CursorBlock,
}

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot {
	s := f.Display.Snapshot()
	s.Indicators[backlight] = device.OnOff(f.backlight > 0)
	s.Indicators[brightness], s.Indicators[contrast] = strconv.Itoa(int(f.backlight)), strconv.Itoa(int(f.contrast))
	for _, l := range f.leds {
		s.Indicators[l.name] = device.OnOff(f.gpio[l.pin].level > 0)
	}
	return s
}
