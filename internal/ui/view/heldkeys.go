package view

import (
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

// HoldTimeout is how long a viewer's keys stay down after its last sign of life.
const HoldTimeout = 2 * time.Second

// HeldKeys moves keys for one viewer, and releases them when that viewer falls
// silent. Of two viewers that hold one key, the first to let go releases it.
// It is safe for concurrent use, so it can let go while its viewer is stalled.
type HeldKeys struct {
	panel Panel

	mu       sync.Mutex
	held     []device.Key
	legends  names.Holds
	lastSign time.Time
	watchdog *time.Timer
	timedOut bool
}

// NewHeldKeys returns a viewer's keys, none of which is down.
func NewHeldKeys(p Panel) *HeldKeys { return &HeldKeys{panel: p, lastSign: time.Now()} }

// Alive notes that the viewer was there at the given time.
func (h *HeldKeys) Alive(at time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if at.After(h.lastSign) {
		h.lastSign = at
	}
}

// Move is [Panel.MoveKey], and remembers what is down.
func (h *HeldKeys) Move(m panel.KeyMove) (panel.Delivery, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	word, find := m.Key, names.Key
	if m.Action == panel.Up {
		find = h.legends.Release
	}
	key, err := find(h.panel.Model().Name, word, h.panel.Keypad().Keys)
	if err != nil {
		return nil, err
	}
	m.Key = key.Name
	delivery, err := h.panel.MoveKey(m)
	if err != nil {
		return nil, err
	}
	h.legends.Moved(word, key, m.Action == panel.Down)
	h.held = slices.DeleteFunc(h.held, func(k device.Key) bool { return k.Name == key.Name })
	if m.Action == panel.Down {
		h.held = append(h.held, key)
		h.checkIn(h.timeLeft())
	}
	return delivery, nil
}

// Holding returns the keys and switches that this viewer has put down.
func (h *HeldKeys) Holding() []device.Key {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.held)
}

// TimedOut reports whether silence has released a key since the last call.
func (h *HeldKeys) TimedOut() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	timedOut := h.timedOut
	h.timedOut = false
	return timedOut
}

// ReleaseKeys lets go of the keys. Switches stay.
func (h *HeldKeys) ReleaseKeys() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.release(isKey)
}

// ReleaseAll lets go of the keys and the switches.
func (h *HeldKeys) ReleaseAll() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.release(func(device.Key) bool { return true })
}

func isKey(k device.Key) bool { return k.Role != device.Switch }

func (h *HeldKeys) release(matches func(device.Key) bool) {
	for _, key := range slices.Backward(h.held) { // a modifier last
		if matches(key) {
			_, _ = h.panel.MoveKey(panel.KeyMove{Key: key.Name, Action: panel.Up}) // a stopped panel holds nothing
			h.legends.Moved(key.Name, key, false)
		}
	}
	h.held = slices.DeleteFunc(h.held, matches)
}

func (h *HeldKeys) timeLeft() time.Duration { return HoldTimeout - time.Since(h.lastSign) }

func (h *HeldKeys) checkIn(wait time.Duration) {
	if h.watchdog == nil {
		h.watchdog = time.AfterFunc(wait, h.check)
	} else {
		h.watchdog.Reset(wait)
	}
}

func (h *HeldKeys) check() {
	const powerPoll = 250 * time.Millisecond
	h.mu.Lock()
	defer h.mu.Unlock()
	left := h.timeLeft()
	switch {
	case !slices.ContainsFunc(h.held, isKey):
	case left > 0:
		h.checkIn(left)
	case h.panel.Snapshot().Off: // the keys send nothing, and wait to open a set-up menu
		h.checkIn(powerPoll)
	default:
		h.release(isKey)
		h.timedOut = true
	}
}
