package view

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

// HoldTimeout is how long a viewer's keys stay down after it was last known to be alive.
const HoldTimeout = 2 * time.Second

// HeldKeys moves keys for one viewer, and releases them if that viewer is silent for [HoldTimeout].
// If two viewers hold the same key, the first release counts. It is safe for concurrent use, and
// its timer releases the keys even while the viewer's own goroutine is stalled.
type HeldKeys struct {
	panel Panel

	mu        sync.Mutex
	held      []device.Key
	legends   names.Holds
	lastAlive time.Time
	watchdog  *time.Timer
	timedOut  bool
}

// NewHeldKeys returns a HeldKeys for p with no key down.
func NewHeldKeys(p Panel) *HeldKeys { return &HeldKeys{panel: p, lastAlive: time.Now()} }

// Alive records that the viewer was alive at the given time, which postpones the timeout.
func (h *HeldKeys) Alive(at time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if at.After(h.lastAlive) {
		h.lastAlive = at
	}
}

// Move calls [Panel.MoveKey], and records which keys this viewer holds. It refuses to press a
// hidden key, but releases one, since a key may become hidden while it is down.
func (h *HeldKeys) Move(m panel.KeyMove) (panel.AwaitOutcome, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	word, find := m.Key, names.Key
	if m.Action == panel.Up {
		find = h.legends.Release
	}
	keypad := h.panel.Keypad()
	key, err := find(h.panel.Model().Name, word, keypad.Keys)
	if err != nil {
		return nil, err
	}
	if keypad.Styles[key.Name].Hidden && m.Action != panel.Up {
		return nil, fmt.Errorf("key %s is hidden", key.Name)
	}
	m.Key = key.Name
	awaitOutcome, err := h.panel.MoveKey(m)
	if err != nil {
		return nil, err
	}
	h.legends.Moved(word, key, m.Action == panel.Down)
	h.held = slices.DeleteFunc(h.held, func(k device.Key) bool { return k.Name == key.Name })
	if m.Action == panel.Down {
		h.held = append(h.held, key)
		h.scheduleCheck(h.timeLeft())
	}
	return awaitOutcome, nil
}

// Holding returns the keys and switches that this viewer has put down.
func (h *HeldKeys) Holding() []device.Key {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.held)
}

// TimedOut reports whether the timeout has released a key since the last call.
func (h *HeldKeys) TimedOut() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	timedOut := h.timedOut
	h.timedOut = false
	return timedOut
}

// ReleaseKeys releases the keys, and leaves the switches as they are.
func (h *HeldKeys) ReleaseKeys() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.release(isKey)
}

// ReleaseAll releases the keys and the switches.
func (h *HeldKeys) ReleaseAll() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.release(func(device.Key) bool { return true })
}

func isKey(k device.Key) bool { return k.Role != device.Switch }

func (h *HeldKeys) release(matches func(device.Key) bool) {
	// Release in reverse order, so that a modifier outlasts the key that it modifies.
	for _, key := range slices.Backward(h.held) {
		if matches(key) {
			// An error means that the panel has stopped, and then no key is down.
			_, _ = h.panel.MoveKey(panel.KeyMove{Key: key.Name, Action: panel.Up})
			h.legends.Moved(key.Name, key, false)
		}
	}
	h.held = slices.DeleteFunc(h.held, matches)
}

func (h *HeldKeys) timeLeft() time.Duration { return HoldTimeout - time.Since(h.lastAlive) }

func (h *HeldKeys) scheduleCheck(wait time.Duration) {
	if h.watchdog == nil {
		h.watchdog = time.AfterFunc(wait, h.releaseIfSilent)
	} else {
		h.watchdog.Reset(wait)
	}
}

// releaseIfSilent runs when the watchdog timer fires.
func (h *HeldKeys) releaseIfSilent() {
	const powerPoll = 250 * time.Millisecond
	h.mu.Lock()
	defer h.mu.Unlock()
	left := h.timeLeft()
	switch {
	case !slices.ContainsFunc(h.held, isKey):
	case left > 0:
		h.scheduleCheck(left)
	case h.panel.Snapshot().Off:
		// Without power the keys send nothing. Keep them down, so that they can open a set-up menu.
		h.scheduleCheck(powerPoll)
	default:
		h.release(isKey)
		h.timedOut = true
	}
}
