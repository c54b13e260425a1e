package device_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	withAutoexec = "qterm4 timing=real baud=1200 qdata=ready.qdata"
	autoexec     = "The terminal is waiting"
	charTime     = time.Second / 120 // ten bits at 1200 baud
	resetTime    = 300 * ms          // QTERM-II manual, appendix C
)

// afterReset returns a QTERM that has just got ESC M.
func afterReset(t *testing.T) *bench {
	t.Helper()
	b := startModel(t, withAutoexec)
	b.Advance(time.Second)
	b.announced = ""
	b.sendNotation(t, `ESC "M"`, false)
	return b
}

func TestAnAnnouncementTakesItsTimeOnTheLine(t *testing.T) {
	b := startModel(t, withAutoexec)
	b.Advance(3 * charTime)
	equal(t, "after three characters", b.announced, "The")
	b.Advance(192 * ms)
	equal(t, "after 23", b.announced, autoexec)
}

func TestNothingIsSentUntilAResetIsOver(t *testing.T) {
	b := afterReset(t)
	ready := b.Now() + resetTime
	must(t, b.Press("k00"))
	b.Advance(ready)
	equal(t, "at the end of the reset", b.announced+b.sent, "")
	b.Advance(ready + 191*ms)
	equal(t, "191 ms later", b.announced, autoexec[:22])
	b.Advance(ready + time.Second)
	equal(t, "in the end", b.announced, autoexec)
	equal(t, "bytes of the key", len(b.sent), 1)
}

// A script's reply line calls PreviewOutput.
func TestAHostThatWaitsForTheAutoexecLosesNothing(t *testing.T) {
	b := afterReset(t)
	equal(t, "sending", b.Sending(), true)
	b.PreviewOutput()
	equal(t, "reply", b.announced, autoexec)
	b.send("Hi")
	b.Advance(b.Now() + time.Second)
	equal(t, "row", b.Snapshot().Rows[0][:2], "Hi")
	equal(t, "reply, which comes once", b.announced, autoexec)
	equal(t, "warnings", b.warned(), "")
}

func TestTheWiringHearsOfAResetBeforeItsAnnouncement(t *testing.T) {
	var events string
	b := &bench{}
	var err error
	b.Device, err = device.New(configure(t, "qterm4 qdata=ready.qdata"), device.Wiring{
		Announce: func([]byte) { events += "announce " },
		Reset:    func() { events += "reset " },
	})
	must(t, err)
	b.send("\x1bM")
	equal(t, "events", events, "announce reset announce ")
}

func TestOnlyTheLastAnnouncementWaitsForAHostAndItIsWhole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, err := panel.New(panel.Options{Config: configure(t, withAutoexec)})
		must(t, err)
		defer p.Close()
		time.Sleep(time.Second)
		p.Receive(wire.Chunk{Data: []byte("\x1bM")})
		time.Sleep(time.Second)
		var waiting string
		stop := p.Observe(func(e panel.Event) { waiting += string(e.Chunk.Data) })
		stop()
		equal(t, "what waits", waiting, autoexec)
	})
}

func TestALowCTSStopsOutputAfterTheByteThatHasBegun(t *testing.T) {
	b := startModel(t, "apt1000g timing=real interface=rs232-rts")
	b.Advance(time.Second)
	must(t, b.Press("1"))
	must(t, b.Press("2"))
	b.SetCTS(false)
	b.Advance(2 * time.Second)
	equal(t, "with CTS low", b.sent, "1")
	b.SetCTS(true)
	b.Advance(3 * time.Second)
	equal(t, "with CTS high again", b.sent, "12")
}

func TestALongBacklogOfOutputDelaysTheInput(t *testing.T) {
	b := start(t, realTiming)
	b.board.Send(make([]byte, 1024+10)...)
	b.send("a")
	b.Advance(9 * ms)
	equal(t, "buffered while ten bytes too many wait", b.board.Buffered(), 1)
	b.Advance(10 * ms)
	equal(t, "buffered afterwards", b.board.Buffered(), 0)
}

func TestTheBacklogOfOutputIsBounded(t *testing.T) {
	b := start(t, realTiming)
	b.board.Send(make([]byte, 2<<20)...)
	equal(t, "at the limit", b.warned(), "")
	b.board.Send('a', 'b')
	equal(t, "beyond it", b.warned(), "overflow@0")
	equal(t, "bytes sent", len(b.sent), 2<<20)
}
