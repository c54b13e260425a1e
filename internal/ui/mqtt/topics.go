package mqtt

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

// The last level of each topic.
const (
	leafOnline = "online" // of a station
	leafTicket = "ticket"
	leafClash  = "clash"

	leafKeypad   = "keypad" // of a panel
	leafStatus   = "status"
	leafSnapshot = "snapshot"
	leafKeys     = "keys"
	leafOutcome  = "outcome"
)

// stateLeaves are a panel's retained topics. The snapshot comes last, since it
// is what makes a supervisor list the panel.
var stateLeaves = []string{leafKeypad, leafStatus, leafSnapshot}

// The payloads of [leafOnline].
const online, offline = "online", "offline"

// anyLevel is the wildcard for one level of a topic.
const anyLevel = "+"

// keypadMessage is the payload of [leafKeypad].
type keypadMessage struct {
	Keys  []device.Key `json:"keys"`
	Held  []string     `json:"held"`
	Press bool         `json:"press"`          // the panel takes keys from the broker
	Menu  bool         `json:"menu,omitempty"` // a set-up menu is open, so keys need no host
}

// keyMessage is the payload of [leafKeys].
type keyMessage struct {
	Key    string `json:"key"`
	Ticket string `json:"ticket"`
	ID     string `json:"id,omitempty"` // tells a second press from a copy of the first
}

// outcomeMessage is the payload of [leafOutcome]. It answers the key with that ticket and ID.
type outcomeMessage struct {
	Ticket string `json:"ticket"`
	ID     string `json:"id,omitempty"`
	panel.Outcome
	Refused bool `json:"refused,omitempty"` // the panel never took the key
}

// topics names the topics of one station.
type topics struct{ prefix, station string }

func (t topics) of(levels ...string) string {
	return t.prefix + "/" + t.station + "/" + strings.Join(levels, "/")
}

func (t topics) at(station string) topics { return topics{t.prefix, station} }

// address is a topic, taken apart. A station's own topics have no panel.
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

// listedName is STATION.NAME. One that is too long ends in a hash instead.
func listedName(station, name string) string {
	const keptRunes, hashBytes = 51, 6
	full := station + "." + name
	if panel.CheckName(full) == nil {
		return full
	}
	sum := sha256.Sum256([]byte(full))
	return fmt.Sprintf("%.*s-%x", keptRunes, full, sum[:hashBytes])
}
