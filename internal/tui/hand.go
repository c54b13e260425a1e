package tui

import (
	"slices"
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/view"
)

// hand knows which keys this view holds, as against a browser or a script. It
// is safe for concurrent use, so that it can let go while the terminal is stalled.
type hand struct {
	panel view.Panel

	mu   sync.Mutex
	held []device.Key
}

func (h *hand) set(key device.Key, down bool) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if err := h.panel.SetKey(key.Name, down); err != nil {
		return err
	}
	h.held = slices.DeleteFunc(h.held, func(k device.Key) bool { return k.Name == key.Name })
	if down {
		h.held = append(h.held, key)
	}
	return nil
}

func (h *hand) holding() []device.Key {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.held)
}

func (h *hand) releaseAll() {
	for _, key := range h.holding() {
		_ = h.set(key, false) // a panel that is gone holds nothing
	}
}

// powerCycle hands the held keys over to the power cycle, which lets go of them
// as an operator would. Switches stay.
func (h *hand) powerCycle() error {
	var names []string
	for _, key := range h.holding() {
		if key.Role == device.Switch {
			continue
		}
		// Without power, the host gets no release.
		if len(names) == 0 {
			if err := h.panel.PowerOff(); err != nil {
				return err
			}
		}
		if err := h.set(key, false); err != nil {
			return err
		}
		names = append(names, key.Name)
	}
	return h.panel.PowerCycle(names...)
}
