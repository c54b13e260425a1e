package tui

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// run keeps the event loop going, with a terminal that answers its queries or not.
func (r *rig) run(length time.Duration, answers bool) {
	for range length / stall.LoopTick {
		time.Sleep(stall.LoopTick)
		synctest.Wait()
		r.Update(tickMsg{})
		if answers && !r.liveness.asked.IsZero() {
			r.Update(uv.PrimaryDeviceAttributesEvent{})
		}
	}
}

func TestASilentTerminalsKeysAreReleased(t *testing.T) {
	for name, hold := range map[string]func(*rig){
		"left button":  func(r *rig) { r.click("F1", tea.MouseLeft) },
		"right button": func(r *rig) { r.click("F1", tea.MouseRight) },
		"keyboard":     func(r *rig) { r.keys("ctrl+d f1") },
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t, "apt1000g", view.Options{})
				r.click("DIP 4", tea.MouseLeft)
				hold(r)
				r.run(10*time.Second, true)
				r.holds("dip4", "F1")
				r.run(3*time.Second, false)
				r.holds("dip4")
				r.shows("KEYS RELEASED")
			})
		})
	}
}

func TestLateInputDoesNothing(t *testing.T) {
	for name, delay := range map[string]func(*rig){
		"the event loop stood still": func(*rig) { time.Sleep(3 * time.Second) },
		"the network stood still": func(r *rig) {
			r.run(time.Second, true)
			r.run(3*time.Second, false)
			r.Update(uv.PrimaryDeviceAttributesEvent{}) // it hung there too
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t, "qterm2", view.Options{})
				delay(r)
				r.keys("7")
				r.shows("KEY NOT SENT", "too long")
				r.keys("ctrl+o ctrl+r")
				r.shows("TOO LATE")
				if entries := r.Panel.Traffic().Since(0); len(entries) > 0 {
					t.Errorf("the panel saw %v", entries)
				}
				r.run(time.Second, true)
				r.keys("8")
				if got := r.sent.String(); got != "8" {
					t.Errorf("sent %q", got)
				}
			})
		})
	}
}

func TestKeysNeedAHost(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{})
	r.host.absent = true
	r.keys("7")
	r.shows("KEY NOT SENT", "no host is connected")
	if got := r.sent.String(); got != "" {
		t.Errorf("sent %q", got)
	}
}

func TestAKeyThatFailsIsShownUntilItWasSeen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, "qterm2", view.Options{})
		r.host.outcome = panel.Outcome{Delivery: panel.Unconfirmed, Reason: "the line was cut"}
		_, await := r.Update(tea.KeyPressMsg{Code: '7', Text: "7"})
		r.Update(await())
		report := func(delivery panel.DeliveryStatus, waited bool) {
			outcome := panel.Outcome{Delivery: delivery, Reason: "no poll"}
			r.Update(reportMsg{Report: view.Report{Outcome: outcome, Waited: waited}})
		}
		report(panel.Sent, false)
		r.run(2*minAlertTime, true)
		r.shows("KEY NOT CONFIRMED: the line was cut")
		report(panel.Sent, false)
		r.hides("KEY NOT")

		report(panel.Waiting, false)
		report(panel.Waiting, false)
		report(panel.Sent, true)
		r.shows("KEY WAITING: no poll")
		report(panel.Sent, true)
		r.hides("KEY WAITING")

		r.host.lostKeys++
		r.Update(wakeMsg{})
		r.shows("KEY LOST: it waited too long")
		r.keys("ctrl+e")
		r.hides("KEY LOST")
	})
}

func TestCautionsHideNoTextAndMoveNoKey(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{})
	r.receive("96 %")
	r.View()
	before := slices.Clone(r.targets)
	r.host.cautions = []panel.Caution{{Kind: panel.Incomplete, Text: "Labels may be missing."}}
	r.Update(wakeMsg{})
	r.shows("│96 %", "! incomplete", "! Labels may be missing. (Ctrl+E dismisses)")
	if !slices.Equal(r.targets, before) {
		t.Error("the keys have moved")
	}
	r.keys("ctrl+e")
	r.hides("Labels")
}
