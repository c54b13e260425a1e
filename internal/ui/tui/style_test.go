package tui

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func TestLongLegendsAreShownWhole(t *testing.T) {
	for _, spec := range []string{"qterm2", "qterm2 keypad=40", "qtp-c24", "apt1000g"} {
		legends := view.Legends{}
		for i, key := range newRig(t, spec, view.Options{}).keypad.Keys {
			legends[key.Name] = view.Legend{Plain: []string{"CYCLE START", "CYCLE STOP", "Werkzeugwechsel"}[i%3]}
		}
		r := newRig(t, spec, view.Options{Legends: legends})
		r.shows("START", "STOP", "Werkzeug", "wechsel")
		r.hides("…")
		if len(r.targets) != len(r.keypad.Keys) {
			t.Errorf("%s has %d of %d keys", spec, len(r.targets), len(r.keypad.Keys))
		}
		t.Log("\n" + r.text())
	}
}

func TestCutLegendsStayApart(t *testing.T) {
	keys := []device.Key{{Legend: "CYCLE START"}, {Legend: "CYCLE STOP"}, {Legend: "Referenzpunkt"}}
	var got []string
	for _, key := range keys {
		got = append(got, shorten(key.Legend, 9, keys))
	}
	if want := []string{"CYC…START", "CYCL…STOP", "Referenz…"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestColoursAndLampsAreShown(t *testing.T) {
	if got := slices.Sorted(maps.Keys(keyColors)); !slices.Equal(got, slices.Sorted(slices.Values(view.Colors))) {
		t.Errorf("the colours are %q", got)
	}
	r := newRig(t, "qterm2", view.Options{
		Legends: view.Legends{"k03": {Plain: "Go", Color: "green"}}, Lamps: map[string]string{"led1": "ALARM"},
	})
	r.shows("○ ALARM")
	if !strings.Contains(r.View().Content, "48;5;22m Go") {
		t.Errorf("the key is not green: %q", r.View().Content)
	}
}

func TestAHiddenKeyCannotBePressed(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{Legends: view.Legends{
		"k03": {Plain: "Q", Hidden: true}, "k53": {Hidden: true},
	}})
	r.hides("[  Q")
	r.keys("Q ctrl+k enter space esc b")
	r.shows("the shift key is hidden")
	r.keys("7")
	if got := r.sent.String(); got != "7" {
		t.Errorf("sent %q", got)
	}
}

func TestAGuardedKeyAsksFirst(t *testing.T) {
	read := func(r *rig) { r.run(time.Second, true) }
	for name, c := range map[string]struct {
		answer func(*rig)
		want   string
	}{
		"yes":         {func(r *rig) { read(r); r.keys("ctrl+y ctrl+y") }, "7"},
		"cancel":      {func(r *rig) { read(r); r.keys("esc ctrl+y") }, ""},
		"twice":       {func(r *rig) { read(r); r.keys("7") }, ""},
		"another key": {func(r *rig) { read(r); r.keys("8 ctrl+y") }, "8"},
		"too soon":    {func(r *rig) { r.keys("ctrl+y") }, ""},
		"too old":     {func(r *rig) { r.run(11*time.Second, true); r.keys("ctrl+y") }, ""},
		"hung":        {func(r *rig) { read(r); r.run(3*time.Second, false); r.keys("ctrl+y") }, ""},
		"picked":      {func(r *rig) { r.keys("ctrl+k 7 enter space") }, ""},
		"clicked":     {func(r *rig) { r.click("7  ?", tea.MouseLeft); r.click("7  ?", tea.MouseRight) }, ""},
		"by mouse": {func(r *rig) {
			read(r)
			r.click("Yes", tea.MouseLeft)
			r.holds("k13")
			r.Update(tea.MouseReleaseMsg{})
		}, "7"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t, "qterm2", view.Options{Legends: view.Legends{"k13": {Confirm: true}}})
				r.keys("7")
				r.shows("Press 7?")
				c.answer(r)
				r.holds()
				if got := r.sent.String(); got != c.want {
					t.Errorf("sent %q, want %q", got, c.want)
				}
			})
		})
	}
}
