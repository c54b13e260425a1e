package device_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

const realTiming = "timing=real"

func TestInstantTimingLosesNothing(t *testing.T) {
	b := start(t)
	b.send("!abcd")
	equal(t, "text", b.sent, "abcd")
}

func TestBytesArriveAtTheBaudRate(t *testing.T) {
	b := start(t, realTiming, "baud=5000")
	b.send("abc")
	b.Advance(4*ms - 1)
	equal(t, "text", b.sent, "a")
	equal(t, "in flight", b.InFlight(), 2)
	b.Deliver()
	equal(t, "the last arrives", b.Now(), 6*ms)
}

// The slow command arrives at 1 ms and runs until 11 ms. Two bytes fit in the buffer.
func TestOverflow(t *testing.T) {
	for _, c := range []struct {
		overwrite      bool
		text, warnings string
	}{{false, "ab", "overflow@3 overflow@4"}, {true, "ad", "overflow@2 overflow@3"}} {
		b := newBench()
		b.model.Buffer.OverwriteLast = c.overwrite
		b.start(t, device.Memory{}, realTiming).send("!abcd")
		b.Advance(11*ms - 1)
		equal(t, "text while busy", b.sent, "")
		b.Advance(11 * ms)
		equal(t, "text", b.sent, c.text)
		equal(t, "warnings", b.warned(), c.warnings)
		text := b.warnings[0].Text
		if !strings.Contains(text, "slow (10ms)") || !strings.Contains(text, "waited 7ms more") {
			t.Errorf("the warning lacks the cause or the cure: %s", text)
		}
	}
}

func TestAHostThatObeysLosesNothing(t *testing.T) {
	b := start(t, realTiming)
	b.SetHostObeys(true)
	b.send("!abcd")
	b.EndInput()
	equal(t, "text", b.sent, "abcd")
	equal(t, "warnings", b.warned(), "")
	equal(t, "the last arrives", b.Now(), 13*ms)
}

func TestResetDropsTheBuffer(t *testing.T) {
	b := start(t, realTiming)
	b.send("!^a")
	b.EndInput()
	equal(t, "text", b.sent, "")
	equal(t, "warnings", b.warned(), "lost@2")
}
