package tui

import (
	"context"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// rig is the view of a running panel, with no terminal.
type rig struct {
	*model
	t       *testing.T
	running *panel.Panel
	host    *fakeHost
	sent    await.Buffer
}

// fakeHost makes a panel that has no line behave as if a host were connected.
type fakeHost struct {
	view.Panel
	absent   bool
	outcome  panel.Outcome
	lostKeys int64
	cautions []panel.Caution
}

func (h *fakeHost) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	m.NeedHost = m.NeedHost && h.absent
	_, err := h.Panel.MoveKey(m)
	outcome := h.outcome
	return func(context.Context) panel.Outcome { return outcome }, err
}

func (h *fakeHost) Status() view.Status {
	s := h.Panel.Status()
	s.Cautions, s.LostKeys, s.LostKeyReason = h.cautions, h.lostKeys, "it waited too long"
	return s
}

func (h *fakeHost) Dismiss() error {
	h.cautions = nil
	return nil
}

// newRig takes a model's name and its settings, such as "qterm2 keypad=40".
func newRig(t *testing.T, spec string, o view.Options) *rig {
	t.Helper()
	words := strings.Fields(spec)
	config, err := catalog.Configure(words[0], "", words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	running, err := panel.New(panel.Options{Config: config})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(running.Close)
	r := &rig{t: t, running: running, host: &fakeHost{Panel: view.Of(running, o)}}
	running.Observe(func(e panel.Event) {
		if e.Kind == panel.ToHost {
			_, _ = r.sent.Write(e.Chunk.Data)
		}
	})
	r.model = newModel(Options{Panel: r.host})
	t.Cleanup(r.close)
	return r
}

func (r *rig) receive(data string) {
	r.running.Receive(wire.Chunk{Data: []byte(data)})
	r.Update(wakeMsg{})
}

var namedKeys = map[string]rune{
	"enter": tea.KeyEnter, "space": tea.KeySpace, "esc": tea.KeyEscape, "backspace": tea.KeyBackspace, "f1": tea.KeyF1,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
}

// keys types keys such as "a ctrl+k alt+up".
func (r *rig) keys(names string) {
	for name := range strings.FieldsSeq(names) {
		var key tea.KeyPressMsg
		if rest, ok := strings.CutPrefix(name, "ctrl+"); ok {
			name, key.Mod = rest, tea.ModCtrl
		} else if rest, ok := strings.CutPrefix(name, "alt+"); ok {
			name, key.Mod = rest, tea.ModAlt
		}
		key.Code = namedKeys[name]
		if key.Code == 0 {
			key.Code = []rune(name)[0]
			if key.Mod == 0 {
				key.Text = name
			}
		}
		r.Update(key)
		r.View()
	}
}

func (r *rig) text() string { return ansi.Strip(r.View().Content) }

// click puts the button down where text is drawn.
func (r *rig) click(text string, button tea.MouseButton) {
	r.t.Helper()
	for y, line := range strings.Split(r.text(), "\n") {
		if before, _, ok := strings.Cut(line, text); ok {
			r.Update(tea.MouseClickMsg{X: ansi.StringWidth(before), Y: y, Button: button})
			return
		}
	}
	r.t.Fatalf("no %q to click in:\n%s", text, r.text())
}

func (r *rig) shows(texts ...string) {
	r.t.Helper()
	for _, text := range texts {
		if !strings.Contains(r.text(), text) {
			r.t.Errorf("no %q in:\n%s", text, r.text())
		}
	}
}

func (r *rig) hides(text string) {
	r.t.Helper()
	if strings.Contains(r.text(), text) {
		r.t.Errorf("%q is in:\n%s", text, r.text())
	}
}

func (r *rig) holds(want ...string) {
	r.t.Helper()
	if got := r.Panel.Keypad().Held; !slices.Equal(got, want) {
		r.t.Errorf("held: %q, want %q", got, want)
	}
}
