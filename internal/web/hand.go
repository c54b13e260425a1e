package web

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/suggest"
	"github.com/faceplate-hmi/faceplate/internal/view"
)

// patience is how old a viewer's sign of life, or its key, may be.
const patience = 2 * time.Second

var errLateKey = errors.New("the key was dropped: it took too long to arrive")

// hand is the keys that one viewer holds. It lets go when the viewer falls silent.
type hand struct {
	panel view.Panel
	may   view.Abilities
	now   func() time.Duration // on the clock of the beats

	mu       sync.Mutex
	held     []string
	watchdog *time.Timer
}

func newHand(p view.Panel, may view.Abilities, now func() time.Duration) *hand {
	h := &hand{panel: p, may: may, now: now}
	h.watchdog = time.AfterFunc(patience, h.release)
	return h
}

func (h *hand) handle(r request) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	late := r.Beat != nil && h.now()-time.Duration(*r.Beat)*time.Millisecond > patience
	if !late {
		h.watchdog.Reset(patience)
	}
	switch r.Type {
	case typeBeat:
		return nil
	case typeKey:
		return h.move(r, late)
	}
	return suggest.Unknown("message type", r.Type, []string{typeBeat, typeKey})
}

func (h *hand) move(r request, late bool) error {
	action, err := actionOf(r.Action)
	switch {
	case err != nil:
		return err
	case !h.may.Press || action != actionPress && !h.may.Hold:
		return view.ErrNotAllowed
	case late && action != actionUp:
		return errLateKey
	case action == actionPress:
		return h.panel.Press(r.Key)
	}
	if err := h.panel.SetKey(r.Key, action == actionDown); err != nil {
		return err
	}
	for _, key := range h.panel.Keypad().Keys {
		if strings.EqualFold(r.Key, key.Name) || strings.EqualFold(r.Key, key.Alias) {
			h.held = slices.DeleteFunc(h.held, func(name string) bool { return name == key.Name })
			if action == actionDown && key.Role != device.Switch {
				h.held = append(h.held, key.Name)
			}
		}
	}
	return nil
}

func (h *hand) release() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, name := range slices.Backward(h.held) { // a modifier last
		_ = h.panel.SetKey(name, false) // it fails only once the panel has stopped
	}
	h.held = nil
}
