// Package view defines [Panel], the interface through which the web page, the terminal view and
// MQTT show and operate a panel. [Of] implements it for a panel of this process; packages mqtt and
// replay do so for a remote panel and a recording.
//
// The package also holds what the views share: the keys that a viewer holds, the reporting of a
// key's delivery, custom legends, and the decoded traffic.
package view

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// ErrNotAllowed is returned for an operation that the panel's [Abilities] do not include.
var ErrNotAllowed = errors.New("this panel can only be watched that way, not operated")

// ErrNotSent is wrapped by the error for a key that could not be passed on to a remote panel.
var ErrNotSent = errors.New("the key was not sent")

// Panel is what a view shows and operates. It is safe for concurrent use.
type Panel interface {
	Name() string
	Model() *device.Model
	Abilities() Abilities

	Snapshot() device.Snapshot
	Keypad() Keypad
	Status() Status
	// Watch sends on changed whenever the snapshot, keypad, status or traffic may have changed,
	// until stop is called. The send never blocks, so changed needs a buffer.
	Watch(changed chan<- struct{}) (stop func())
	// Traffic returns nil if the panel's line cannot be observed, as for a remote panel.
	Traffic() *Traffic

	// MoveKey presses, holds or releases a key at once. The returned function reports later whether
	// the key reached the host.
	MoveKey(panel.KeyMove) (panel.AwaitOutcome, error)
	// Dismiss ends the caution that the screen is incomplete.
	Dismiss() error
	PowerCycle(hold ...string) error
	PowerOff() error
	// Send feeds bytes to the panel as if its host had sent them.
	Send([]wire.Chunk) error
}

// Abilities says how a panel may be operated.
type Abilities struct {
	Press   bool `json:"press"` // whole key presses
	Hold    bool `json:"hold"`  // separate down and up of keys and switches
	Power   bool `json:"power"`
	Send    bool `json:"send"`
	Dismiss bool `json:"-"`
}

// Keypad lists the keys with their current legends, and the names of those that are down.
type Keypad struct {
	Keys []device.Key `json:"keys"`
	Held []string     `json:"held"`
	// Styles holds, by name, the keys that have a colour, are hidden or ask first.
	Styles map[string]Style `json:"styles,omitempty"`
}

// Status is what a list of panels shows beside each screen: the connection to the host, the counts
// of the traffic, and the labels of the lamps.
type Status struct {
	Line       string `json:"line"` // the address that the host connects to
	Connected  bool   `json:"connected"`
	Aux        string `json:"aux,omitempty"`
	Port       string `json:"port"`
	Received   int64  `json:"received"`
	Sent       int64  `json:"sent"`
	Warnings   int64  `json:"warnings"`
	Reconnects int    `json:"reconnects"`
	// LostKeys counts the presses that the panel accepted but that are not known to have reached
	// the host. LostKeyReason explains the latest one without naming the key.
	LostKeys      int64  `json:"lost_keys"`
	LostKeyReason string `json:"lost_key_reason,omitempty"`
	// Cautions say why the screen may be wrong. The list is never nil.
	Cautions []panel.Caution `json:"cautions"`
	// Stale is set while a remote panel is unreachable. Its snapshot is then the last one received.
	Stale bool `json:"stale,omitempty"`
	// Lamps holds the owner's labels for indicators, by name. The caller must not change it.
	Lamps map[string]string `json:"lamps,omitempty"`
}

// CautionKinds returns the kind of each caution, for places too small for the full texts.
func (s Status) CautionKinds() []string {
	kinds := make([]string, len(s.Cautions))
	for i, c := range s.Cautions {
		kinds[i] = string(c.Kind)
	}
	return kinds
}
