package mqtt

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// A leaf is the last level of a topic.
const (
	leafOnline = "online" // these three belong to a station
	leafTicket = "ticket"
	leafClash  = "clash"

	leafKeypad   = "keypad" // these belong to a panel
	leafStatus   = "status"
	leafSnapshot = "snapshot"
	leafKeys     = "keys"
	leafOutcome  = "outcome"
)

// stateLeaves are a panel's retained topics. The snapshot comes last, since it
// is what makes a supervisor list the panel.
var stateLeaves = []string{leafKeypad, leafStatus, leafSnapshot}

// These are the payloads of [leafOnline].
const online, offline = "online", "offline"

// anyLevel is the wildcard for one level of a topic.
const anyLevel = "+"

// keypadMessage is the payload of [leafKeypad].
type keypadMessage struct {
	view.Keypad
	Press bool `json:"press"`          // the panel accepts keys from the broker
	Menu  bool `json:"menu,omitempty"` // a set-up menu is open, so keys need no host
}

// keyMessage is the payload of [leafKeys].
type keyMessage struct {
	Key    string `json:"key"`
	Ticket string `json:"ticket"`
	ID     string `json:"id,omitempty"` // distinguishes a second press from a copy of the first
}

// outcomeMessage is the payload of [leafOutcome]. It answers the key with that ticket and ID.
type outcomeMessage struct {
	Ticket string `json:"ticket"`
	ID     string `json:"id,omitempty"`
	panel.Outcome
	Refused bool `json:"refused,omitempty"` // the key never reached the panel
}

// topics names the topics of one station.
type topics struct{ prefix, station string }

func (t topics) of(levels ...string) string {
	return t.prefix + "/" + t.station + "/" + strings.Join(levels, "/")
}

func (t topics) at(station string) topics { return topics{t.prefix, station} }

// address is a parsed topic. Its panel is "" for a topic of the station itself.
type address struct{ station, panel, leaf string }

func (t topics) parse(topic string) (a address, err error) {
	rest, ours := strings.CutPrefix(topic, t.prefix+"/")
	switch levels := strings.Split(rest, "/"); {
	case ours && len(levels) == 2:
		a = address{station: levels[0], leaf: levels[1]}
	case ours && len(levels) == 3:
		a = address{levels[0], levels[1], levels[2]}
		err = panel.CheckName(a.panel)
	default:
		err = fmt.Errorf("%.80q is no topic of a station or a panel", topic)
	}
	if err != nil {
		return a, err
	}
	return a, netconfig.CheckStation(a.station)
}

// listedName returns STATION.NAME. If that is too long, it truncates it and appends a hash.
func listedName(station, name string) string {
	const keptRunes, hashBytes = 51, 6
	full := station + "." + name
	if panel.CheckName(full) == nil {
		return full
	}
	sum := sha256.Sum256([]byte(full))
	return fmt.Sprintf("%.*s-%x", keptRunes, full, sum[:hashBytes])
}
