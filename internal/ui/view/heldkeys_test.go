package view

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func hold(t *testing.T, h *HeldKeys, key string) {
	t.Helper()
	if _, err := h.Move(panel.KeyMove{Key: key, Action: panel.Down}); err != nil {
		t.Fatal(err)
	}
}

func expectHeld(t *testing.T, p Panel, after time.Duration, want ...string) {
	t.Helper()
	time.Sleep(after)
	synctest.Wait()
	if got := p.Keypad().Held; !slices.Equal(got, want) {
		t.Errorf("held: %q, want %q", got, want)
	}
}

func TestKeysStayDownOnlyWhileTheirViewerIsAlive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := Of(qterm(t), Options{})
		h := NewHeldKeys(p)
		hold(t, h, "Shift")
		for range 10 {
			expectHeld(t, p, time.Second, "k53")
			h.Alive(time.Now())
		}
		old := time.Now()
		expectHeld(t, p, time.Second, "k53")
		h.Alive(old) // it hung in the network
		expectHeld(t, p, time.Second)
		if !h.TimedOut() || h.TimedOut() {
			t.Error("the time-out was not told exactly once")
		}
	})
}

func TestKeysAreReleasedInReverseOrder(t *testing.T) {
	p := Of(qterm(t), Options{History: true})
	h := NewHeldKeys(p)
	hold(t, h, "k53")
	hold(t, h, "k00")
	h.ReleaseKeys()
	var got []string
	for _, e := range p.Traffic().Since(0) {
		if e.Name == NameKey {
			got = append(got, e.Detail)
		}
	}
	if want := []string{"k53 down", "k00 down", "k00 up", "k53 up"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTwoViewersLeaveNoKeyDown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := Of(qterm(t), Options{})
		a, b := NewHeldKeys(p), NewHeldKeys(p)
		hold(t, a, "k00")
		hold(t, b, "k00")
		a.ReleaseKeys()
		expectHeld(t, p, 0)
		hold(t, b, "k00")
		expectHeld(t, p, HoldTimeout)
	})
}

func TestKeysStayDownWhileThePowerIsOff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := Of(qterm(t), Options{})
		if err := p.PowerOff(); err != nil {
			t.Fatal(err)
		}
		hold(t, NewHeldKeys(p), "k00")
		expectHeld(t, p, time.Minute, "k00")
		if err := p.PowerCycle(); err != nil {
			t.Fatal(err)
		}
		expectHeld(t, p, time.Second)
	})
}
