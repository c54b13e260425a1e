package view

import (
	"maps"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func TestAStyleKeepsTheKeysOwnText(t *testing.T) {
	own := Of(qterm(t), Options{}).Keypad()
	got := Of(qterm(t), Options{Legends: Legends{
		own.Keys[0].Name: {Color: "Gray", Confirm: true},
		own.Keys[1].Name: {Plain: "JOG +", Color: "green"},
		own.Keys[2].Name: {},
	}}).Keypad()
	want := map[string]Style{own.Keys[0].Name: {Color: "grey", Confirm: true}, own.Keys[1].Name: {Color: "green"}}
	if !maps.Equal(got.Styles, want) {
		t.Errorf("the styles are %v, want %v", got.Styles, want)
	}
	if got.Keys[0] != own.Keys[0] || got.Keys[1].Legend != "JOG +" || got.Keys[2].Legend != "" {
		t.Errorf("the keys are %v", got.Keys[:3])
	}
}

func TestAViewerCanOnlyReleaseAHiddenKey(t *testing.T) {
	p := Of(qterm(t), Options{Legends: Legends{"k00": {Hidden: true}}})
	viewer := NewHeldKeys(p)
	for _, action := range []panel.Action{panel.Press, panel.Down} {
		if _, err := viewer.Move(panel.KeyMove{Key: "k00", Action: action}); err == nil {
			t.Errorf("%s was taken", action)
		}
	}
	_, err := p.MoveKey(panel.KeyMove{Key: "k00", Action: panel.Down})
	must(t, err)
	_, err = viewer.Move(panel.KeyMove{Key: "k00", Action: panel.Up})
	must(t, err)
	if k := p.Keypad(); len(k.Held) > 0 || len(k.Shown()) != len(k.Keys)-1 {
		t.Errorf("%q are held, and %d of %d keys are shown", k.Held, len(k.Shown()), len(k.Keys))
	}
}
