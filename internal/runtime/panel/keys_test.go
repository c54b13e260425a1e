package panel

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachKeyHasAnOutcome(t *testing.T) {
	onLive(t, Options{}, "qterm2 key-timeout=2s "+jog, func(t *testing.T, r *rig) {
		expectOutcome(t, r.move(t, "k03", Press), Sent, "")
		expectOutcome(t, r.move(t, "shift", Press), Local, "")
		r.move(t, "shift", Press)

		r.host(t, "XOFF")
		expired := r.move(t, "k03", Press)
		expectOutcome(t, expired, Waiting, "XOFF")
		expectOutcome(t, expired, Lost, "it waited for 2s")

		flushed := r.move(t, "k03", Press)
		r.host(t, `ESC "k"`)
		expectOutcome(t, flushed, Lost, "flushed")

		held := r.move(t, "k03", Press)
		r.host(t, "XON")
		expectOutcome(t, held, Sent, "")

		r.unplug()
		expectOutcome(t, r.move(t, "k03", Press), Lost, "no host")
		r.plugIn()
		r.expectAfter(t, time.Hour, "GSGS")
		if s := r.Status(); s.LostKeys != 3 || s.LostKeyReason != "no host is connected" {
			t.Errorf("%d keys are lost, the last since %q", s.LostKeys, s.LostKeyReason)
		}
	})
}

func TestALateKeyIsRefusedButNotItsRelease(t *testing.T) {
	onLive(t, Options{}, "qterm2 "+jog, func(t *testing.T, r *rig) {
		r.move(t, "k03", Down)
		past := time.Now().Add(-time.Millisecond)
		_, downErr := r.MoveKey(KeyMove{Key: "k01", Action: Down, Deadline: past})
		_, upErr := r.MoveKey(KeyMove{Key: "k03", Action: Up, Deadline: past})
		if !errors.Is(downErr, ErrLate) || upErr != nil {
			t.Errorf("down gives %v and up gives %v", downErr, upErr)
		}
		r.expectAfter(t, 0, "GS")
	})
}

func TestWithoutAHostOnlyAMenuTakesKeys(t *testing.T) {
	onLive(t, Options{}, "qterm2", func(t *testing.T, r *rig) {
		r.unplug()
		press := KeyMove{Key: "k00", Action: Press, NeedHost: true}
		_, refused := r.MoveKey(press)
		_ = r.PowerCycle("k00")
		if _, inMenu := r.MoveKey(press); !errors.Is(refused, ErrNoHost) || inMenu != nil {
			t.Errorf("at work: %v; in the menu: %v", refused, inMenu)
		}
	})
}

func TestAReleaseAlwaysArrives(t *testing.T) {
	for name, c := range map[string]struct {
		key, want string
		between   func(*testing.T, *rig)
	}{
		"through a dropped line": {"k03", "GS", func(t *testing.T, r *rig) {
			r.unplug()
			expectOutcome(t, r.move(t, "k03", Up), Waiting, "no host")
			r.expectAfter(t, 24*time.Hour, "G")
			r.plugIn()
		}},
		"ahead of the next press": {"k03", "GSG\r", func(t *testing.T, r *rig) {
			r.unplug()
			r.move(t, "k03", Up)
			r.plugIn()
			r.move(t, "k01", Down)
		}},
		"at a stop":           {"k03", "GS", func(_ *testing.T, r *rig) { r.Close() }},
		"at a stop in pause":  {"k02", "UD", func(_ *testing.T, r *rig) { r.Close() }},
		"at a stop with XOFF": {"k03", "GS", func(t *testing.T, r *rig) { r.host(t, "XOFF"); r.Close() }},
		"at power-off":        {"k02", "UD", func(_ *testing.T, r *rig) { _ = r.PowerOff() }},
		"at the host's reset": {"k03", "GS", func(t *testing.T, r *rig) { r.host(t, `ESC "M"`) }},
		"through a flush": {"k03", "GS", func(t *testing.T, r *rig) {
			r.host(t, "XOFF")
			r.move(t, "k03", Up)
			r.host(t, `ESC "k" XON`)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			onLive(t, Options{}, "qterm2 "+jog, func(t *testing.T, r *rig) {
				r.move(t, c.key, Down)
				c.between(t, r)
				r.expectAfter(t, time.Second, c.want)
			})
		})
	}
}

func TestAPolledReleaseWaitsForTheNextPoll(t *testing.T) {
	onLive(t, Options{}, "qterm4 mode=multidrop "+jog, func(t *testing.T, r *rig) {
		const poll = `"01" ESC "q" CR`
		r.move(t, "k01", Press)
		r.host(t, poll)
		r.expectAfter(t, time.Second, "G\r")
		r.link.connected.Store(false) // before the response can leave
		r.host(t, poll)
		time.Sleep(time.Second)
		r.unplug()
		r.plugIn()
		r.expectAfter(t, time.Hour, "G\r")
		r.host(t, poll)
		r.expectAfter(t, time.Second, "G\rS\r")
	})
}

func TestRepeatsNeverCatchUp(t *testing.T) {
	onLive(t, Options{}, "qtp-c2", func(t *testing.T, r *rig) {
		r.move(t, "0", Down)
		r.expectAfter(t, 650*time.Millisecond, "AAA") // at 0, 500 and 600 ms (page 22)
		r.stall(6 * time.Second)
		r.move(t, "0", Up)
		r.expectAfter(t, time.Second, "AAA")
	})
}

func TestRepeatsDoNotWaitForAPoll(t *testing.T) {
	onLive(t, Options{}, "apt1000g interface=rs485", func(t *testing.T, r *rig) {
		r.move(t, "F1", Down)
		time.Sleep(5 * time.Second)
		r.host(t, `ESC "S"`)
		r.expectAfter(t, time.Second, "\xEEA")
		r.move(t, "F1", Up)
		r.host(t, `ESC "S"`)
		r.expectAfter(t, 0, "\xEEA")
	})
}

func TestAKeyExpiresDuringAStall(t *testing.T) {
	onLive(t, Options{}, "qtp-c2 mode=master-slave key-timeout=2s", func(t *testing.T, r *rig) {
		r.move(t, "0", Press)
		r.host(t, "@0x80")
		r.stall(6 * time.Second)
		r.expectAfter(t, time.Second, "\xFF")
	})
}

func TestAnUnknownCTSIsLow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newLive(t, Options{}, "apt1000g interface=rs232-rts")
		r.link.peer.NotReady = true
		r.Attach(&r.link)
		r.plugIn()
		r.move(t, "F1", Press)
		r.expectAfter(t, time.Second, "")
		r.link.peer.NotReady = false // an unplugged port reports nothing
		r.unplug()
		r.plugIn()
		r.expectAfter(t, time.Second, "\xEEA")
	})
}

func TestBothReleasesOfAKeyArrive(t *testing.T) {
	onLive(t, Options{}, "qterm2 "+jog, func(t *testing.T, r *rig) {
		r.move(t, "k03", Down)
		r.link.full.Store(true)
		r.move(t, "k03", Up)
		r.link.full.Store(false)
		r.move(t, "shift", Press)
		r.move(t, "k03", Down)
		r.unplug()
		r.move(t, "k03", Up)
		r.plugIn()
		r.expectAfter(t, time.Second, "GgSs")
	})
}

func TestNothingOfALostPressArrives(t *testing.T) {
	onLive(t, Options{}, "qterm2 "+jog, func(t *testing.T, r *rig) {
		r.unplug()
		expectOutcome(t, r.move(t, "k02", Press), Lost, "no host")
		r.plugIn()
		r.expectAfter(t, time.Minute, "")
	})
}

func TestAStallDropsAStringThatIsUnderWay(t *testing.T) {
	onLive(t, Options{}, "qterm2 "+jog, func(t *testing.T, r *rig) {
		r.move(t, "k02", Press)
		behind := r.move(t, "k03", Press)
		r.stall(time.Minute)
		r.expectAfter(t, time.Minute, "UD")
		expectOutcome(t, behind, Lost, "stood still")
	})
}
