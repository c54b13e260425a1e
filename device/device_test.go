package device_test

import (
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestWarningsPointAtTheStartOfTheirCommand(t *testing.T) {
	b := start(t)
	for _, read := range []string{"a\x1b", "Z\x1bL", "0b\x1b", "L"} {
		b.send(read)
	}
	b.EndInput()
	equal(t, "text", b.sent, "ab")
	equal(t, "warnings", b.warned(), "unknown-command@1 out-of-range@3 unfinished@7")
}

func TestMarkedBytes(t *testing.T) {
	for _, timing := range []string{"timing=instant", "timing=real"} {
		b := start(t, timing)
		b.Receive(wire.Chunk{Data: []byte("ab"), Marked: true})
		b.send("c")
		b.EndInput()
		equal(t, timing, b.sent, "@a@bc")
	}
}

func TestPowerOff(t *testing.T) {
	b := start(t)
	b.PowerOff()
	b.send("a")
	b.send("b")
	equal(t, "off", b.Snapshot().Off, true)
	equal(t, "display", b.Snapshot().Indicators["display"], device.Off)
	equal(t, "RTS", b.RTS(), false)
	must(t, b.PowerCycle())
	b.send("c")
	b.PowerOff()
	b.send("d")
	equal(t, "text", b.sent, "c")
	equal(t, "one warning each time", b.warned(), "lost@0 lost@3")
}

func TestResetFollowsTheCallThatAskedForIt(t *testing.T) {
	b := start(t)
	b.send("a^b")
	equal(t, "text", b.sent, "ab")
	equal(t, "warm", b.board.WasReset(), true)
	b.SetCTS(false)
	b.board.NewTimer(b.board.Reset).Start(ms)
	b.Advance(ms)
	equal(t, "boots", b.boots, 4)
}

func TestTimers(t *testing.T) {
	b := start(t)
	var fired []string
	timer := func(name string, d time.Duration) *device.Timer {
		timer := b.board.NewTimer(func() { fired = append(fired, name+" "+b.Now().String()) })
		timer.Start(d)
		return timer
	}
	timer("restarted", ms).Start(30 * ms)
	timer("first", 20*ms)
	timer("second", 20*ms)
	timer("stopped", ms).Stop()
	timer("cut off", time.Hour)
	next, _ := b.Deadline()
	equal(t, "deadline", next, 20*ms)
	b.Advance(30 * ms)
	b.Advance(0)
	equal(t, "now", b.Now(), 30*ms)
	must(t, b.PowerCycle())
	_, pending := b.Deadline()
	equal(t, "a deadline after a power cycle", pending, false)
	equal(t, "fired", fired, []string{"first 20ms", "second 20ms", "restarted 30ms"})
}

func TestAShortBeepDoesNotCutALongOne(t *testing.T) {
	b := start(t)
	b.board.Beep(100 * ms)
	b.board.Beep(ms)
	b.Advance(99 * ms)
	equal(t, "at 99 ms", b.Snapshot().Indicators["buzzer"], device.On)
	b.Advance(100 * ms)
	equal(t, "at 100 ms", b.Snapshot().Indicators["buzzer"], device.Off)
	equal(t, "beeps", b.Snapshot().Beeps, 2)
}

func TestKeys(t *testing.T) {
	b := start(t)
	must(t, b.Press("ENTER"))
	must(t, b.SetKey("a", false))
	must(t, b.SetKey("b", true))
	must(t, b.SetKey("B", true))
	refused(t, b.Press("Z"), "fake key")
	equal(t, "events", b.sent, "+A-A+B")
	equal(t, "held", b.Held(), []string{"B"})
}

func TestTheLastKeyRepeats(t *testing.T) {
	b := start(t)
	must(t, b.SetKey("A", true))
	must(t, b.SetKey("B", true))
	must(t, b.SetKey("A", false))
	b.Advance(699 * ms)
	must(t, b.SetKey("B", false))
	b.Advance(time.Minute)
	equal(t, "events", b.sent, "+A+B-ABB-B")
}

func TestKeysHeldAtPowerOn(t *testing.T) {
	b := start(t)
	refused(t, b.PowerCycle("A", "Z"), "fake key")
	equal(t, "boots after a wrong key", b.boots, 1)
	must(t, b.PowerCycle("A", "B"))
	must(t, b.SetKey("B", true)) // the caller takes it over
	b.Advance(device.PowerOnHold - 1)
	equal(t, "held", b.Held(), []string{"A", "B"})
	b.Advance(device.PowerOnHold)
	equal(t, "held after a second", b.Held(), []string{"B"})
	equal(t, "events", b.sent, "-A")
}
