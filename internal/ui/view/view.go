// Package view is a panel as the web page and the terminal see it.
package view

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// ErrNotAllowed answers an operation that [Abilities] leaves out.
var ErrNotAllowed = errors.New("this panel can only be watched that way, not operated")

// ErrNotSent begins the error for a key that could not be passed on to a remote panel.
var ErrNotSent = errors.New("the key was not sent")

// Panel is what a view shows and operates. It is safe for concurrent use.
type Panel interface {
	Name() string
	Model() *device.Model
	Abilities() Abilities

	Snapshot() device.Snapshot
	Keypad() Keypad
	Status() Status
	// Watch signals changed whenever the above or the traffic may have changed,
	// until stop is called. It never waits, so changed needs a buffer.
	Watch(changed chan<- struct{}) (stop func())
	// Traffic is nil for a panel whose line cannot be seen.
	Traffic() *Traffic

	// MoveKey acts on a key at once. Its delivery tells what became of the key.
	MoveKey(panel.KeyMove) (panel.Delivery, error)
	// Dismiss ends the caution that the screen is incomplete.
	Dismiss() error
	PowerCycle(hold ...string) error
	PowerOff() error
	// Send gives the panel bytes as its host would.
	Send([]wire.Chunk) error
}

// Abilities says how a panel may be operated.
type Abilities struct {
	Press   bool `json:"press"` // whole key presses
	Hold    bool `json:"hold"`  // keys and switches that go down and up apart
	Power   bool `json:"power"`
	Send    bool `json:"send"`
	Dismiss bool `json:"-"`
}

// Keypad is the keys with their present legends, and those that are down.
type Keypad struct {
	Keys []device.Key `json:"keys"`
	Held []string     `json:"held"`
}

// Status is a panel's line and totals.
type Status struct {
	Line       string `json:"line"` // where to connect
	Connected  bool   `json:"connected"`
	Aux        string `json:"aux,omitempty"`
	Port       string `json:"port"`
	Received   int64  `json:"received"`
	Sent       int64  `json:"sent"`
	Warnings   int64  `json:"warnings"`
	Reconnects int    `json:"reconnects"`
	// LostKeys counts the presses that the panel took, but that did not reach the
	// host for certain. LostKeyReason is that of the latest, and names no key.
	LostKeys      int64  `json:"lost_keys"`
	LostKeyReason string `json:"lost_key_reason,omitempty"`
	// Cautions say why the screen may be wrong. The list is never nil.
	Cautions []panel.Caution `json:"cautions"`
	// Stale says that the screen is the last one known, of a panel that is out of reach.
	Stale bool `json:"stale,omitempty"`
}
