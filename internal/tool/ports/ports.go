// Package ports lists this machine's serial ports for the commands ports and setup, and says what
// keeps one from being used. It opens no port, since that raises DTR and may echo the machine's
// text back to it.
package ports

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// Port is a serial port. Its JSON fields are public and must not change. What the system does
// not tell is left empty.
type Port struct {
	// Path is such as /dev/ttyUSB0 or COM3. It is "" for an adapter that another program has
	// taken from its driver, and Problem then says so.
	Path string `json:"path"`
	// Name is the lasting name, which belongs in a config file. It is Path if there is no better one.
	Name    string `json:"name"`
	Maker   string `json:"maker,omitempty"`
	Product string `json:"product,omitempty"`
	Driver  string `json:"driver,omitempty"`
	USB     bool   `json:"usb"`
	// Plugged is when an adapter was plugged in. Only Linux tells.
	Plugged time.Time `json:"plugged,omitzero"`
	// JustPlugged marks the newest adapter, if it came within the last five minutes.
	JustPlugged bool     `json:"just_plugged"`
	Problem     *Problem `json:"problem,omitempty"`
}

// Problem is what stands in the way of using a port. Text and Cure are whole sentences.
type Problem struct {
	Kind    Kind   `json:"kind"`
	Text    string `json:"text"`
	Cure    string `json:"cure"`
	Command string `json:"command,omitempty"` // what to type for the cure
	// Blocks says that the port cannot be used until this is cured. Otherwise it is a warning.
	Blocks bool `json:"blocks"`
}

// Kind tells problems apart for a program.
type Kind string

// The kinds of problem.
const (
	Console      Kind = "console"
	Login        Kind = "login"
	Service      Kind = "service"
	Held         Kind = "held"
	Permission   Kind = "permission"
	Brltty       Kind = "brltty"
	ModemManager Kind = "modem-manager"
)

const justPluggedFor = 5 * time.Minute

// List returns the ports, with USB adapters first. A port that only this process holds has no problem.
func List() ([]Port, error) {
	list, err := systemPorts()
	return arrange(list, time.Now()), err
}

// arrange sorts the ports and marks the one that was just plugged in. It never returns nil.
func arrange(list []Port, now time.Time) []Port {
	if len(list) == 0 {
		return []Port{}
	}
	slices.SortStableFunc(list, func(a, b Port) int {
		switch {
		case a.USB == b.USB:
			return comparePaths(a.Path, b.Path)
		case a.USB:
			return -1
		}
		return 1
	})
	newest := slices.MaxFunc(list, func(a, b Port) int { return a.Plugged.Compare(b.Plugged) }).Plugged
	for i, p := range list {
		// The ports of one adapter appear a moment apart.
		list[i].JustPlugged = now.Sub(p.Plugged).Abs() < justPluggedFor && newest.Sub(p.Plugged) < time.Second
	}
	return list
}

// comparePaths puts COM2 before COM10.
func comparePaths(a, b string) int {
	const digits = "0123456789"
	return cmp.Or(cmp.Compare(strings.TrimRight(a, digits), strings.TrimRight(b, digits)),
		cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// chipMakers names the makers of the common USB serial chips by their USB vendor ID, since many
// adapters do not give a name themselves.
var chipMakers = map[string]string{"0403": "FTDI", "067b": "Prolific", "10c4": "Silicon Labs", "1a86": "WCH"}
