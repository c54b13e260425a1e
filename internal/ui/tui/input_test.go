package tui

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func TestTypingSendsWhatTheLegendSays(t *testing.T) {
	for _, c := range []struct{ spec, keys, want string }{
		{"qterm2", "A a B 7 space backspace esc enter", "AaB7 \b\x1b\r"},
		{"qterm-p40 keypad=40", "H i ! 7 alt+7", "Hi!7!"},
		{"qtp-c4", "a 5 enter", "A5\r"}, // the legend 5, not key 5
		{"qterm2", "ctrl+k k 1 3 enter right enter up enter esc 1", "78B1"},
		{"qtp-c4", "ctrl+k 2 0 enter", "L"},
		{"vt100", "7 f1 enter", "7\x1bOP\r"},
		{"resizable", "+ - +", "gostopgo"},
	} {
		r := newRig(t, c.spec, view.Options{})
		r.keys(c.keys)
		await.Equal(t, c.spec+" after "+c.keys, c.want, r.sent.String)
	}
}

func TestAShiftedKeyUnlocksALockingShift(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{})
	r.receive("\x1bcA") // shift locks
	r.keys("a B")
	await.Equal(t, "what the host has received", "aB", r.sent.String)
}

func TestAShiftedKeyOnlyWakesADarkPanel(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{})
	r.receive("\x1bU") // display off
	r.keys("a 7")
	await.Equal(t, "what the host has received", "7", r.sent.String)
}

func TestRestartSwitchesOffBeforeItReleasesKeys(t *testing.T) {
	r := newRig(t, "apt1000g", view.Options{})
	r.keys("ctrl+d f1 ctrl+r")
	before, _, released := strings.Cut(r.text(), "key F1 up")
	if !released || !strings.Contains(before, "power off") {
		t.Errorf("the traffic is:\n%s", r.text())
	}
}

func TestKeysByName(t *testing.T) {
	r := newRig(t, "apt1000g", view.Options{})
	r.keys("f1 left enter z")
	r.shows("key F1 down", "key left up", "key enter down", "the panel has no key z")
}

func TestModifier(t *testing.T) {
	r := newRig(t, "apt1000g", view.Options{})
	r.keys("alt+up")
	r.shows("contrast 6")
	r.holds()
	r.click("ALT", tea.MouseLeft)
	r.Update(tea.MouseReleaseMsg{})
	r.keys("up alt+up")
	r.shows("contrast 8", "held: alt")
	r.keys("ctrl+u")
	r.holds()
}

func TestAClickHoldsAKeyUntilTheButtonIsReleased(t *testing.T) {
	for _, end := range []tea.Msg{tea.MouseReleaseMsg{}, tea.BlurMsg{}} {
		for _, size := range []tea.WindowSizeMsg{
			{Width: 80, Height: 24}, {Width: 50, Height: 24}, {Width: 140, Height: 50},
		} {
			r := newRig(t, "apt1000g", view.Options{})
			r.Update(size)
			r.click("F7", tea.MouseLeft)
			r.holds("F7")
			r.Update(end)
			r.holds()
		}
	}
}

func TestSetUpMenusNeedNoHost(t *testing.T) {
	for _, c := range []struct{ spec, keys, want string }{
		{"qtp-c4", "ctrl+o ctrl+k 0 space 2 0 space esc ctrl+o", "Menu"},
		{"qterm2", "ctrl+o ctrl+d 7 ctrl+o", "Save"},
		{"qterm2", "ctrl+d 7 ctrl+r", "Save"},
		{"apt1000g", "ctrl+k d i p space esc ctrl+r up", "Save&Exit"},
	} {
		t.Run(c.spec, func(t *testing.T) {
			t.Parallel()
			r := newRig(t, c.spec, view.Options{})
			r.host.absent = true
			r.keys(c.keys)
			await.That(t, c.want, func() bool { r.refresh(); return strings.Contains(r.text(), c.want) })
			r.keys("ctrl+e 7")
			r.hides("no host is connected")
		})
	}
}

func TestLeavingReleasesOnlyOurKeys(t *testing.T) {
	r := newRig(t, "apt1000g", view.Options{})
	if _, err := r.running.MoveKey(panel.KeyMove{Key: "alt", Action: panel.Down}); err != nil {
		t.Fatal(err)
	}
	r.click("DIP 4", tea.MouseLeft)
	r.click("F2", tea.MouseRight)
	r.shows("*DIP 4*")
	r.close()
	r.holds("alt")
}

func TestWatchingOperatesNothing(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{WatchOnly: true})
	steps := 0
	r.Commands = []Command{{Key: "space", Help: "step", Do: func() { steps++ }}}
	r.Remark = func() string { return strings.Repeat("stepped ", steps) }
	r.keys("space ctrl+o 7")
	r.shows("(watching)", "stepped", "space step", "cannot be pressed")
	r.hides("power off")
	r.keys("ctrl+g")
	r.hides("ctrl+r")
}
