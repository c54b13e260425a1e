// Package recording reads and writes a panel's inputs and outputs as JSON Lines: a header,
// then one event on each line. The flag --record writes the format, and replay, render,
// decode and detect read it. docs/reference/recordings.md describes it.
package recording

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Version is the version of the format that this package writes.
const Version = 1

// Header says what was recorded.
type Header struct {
	Model    string
	Settings []string // NAME=VALUE, without those that name a file
	// EEPROM is the panel's EEPROM at the start, including what such files had loaded.
	EEPROM  map[string]string
	Name    string
	Started time.Time
	// Tapped says that the [FromPanel] events are those of a real panel.
	Tapped bool

	// formerROM says that the file names no ROM, and that Settings has been given A00.
	formerROM bool
}

// HeaderOf describes a device that is about to be recorded.
func HeaderOf(d *device.Device, name string) Header {
	m := d.Config().Model()
	h := Header{Model: m.Name, EEPROM: maps.Clone(d.Memory().EEPROM), Name: name, Started: time.Now()}
	for _, s := range m.Settings {
		value := string(d.Setting(s.Name))
		if s.Load == nil && value != s.Default || s.Name == device.SettingROM {
			h.Settings = append(h.Settings, s.Name+"="+value)
		}
		delete(h.EEPROM, s.Name)
	}
	return h
}

// Configure returns the recorded panel's configuration, and the memory to start it with.
// settings are NAME=VALUE, and override the recorded ones.
func (h Header) Configure(settings ...string) (device.Config, device.Memory, error) {
	if err := h.refuseFiles(); err != nil {
		return device.Config{}, device.Memory{}, err
	}
	config, err := catalog.Configure(h.Model, "", slices.Concat(h.Settings, settings)...)
	if err != nil {
		return config, device.Memory{}, err
	}
	memory := device.Memory{EEPROM: h.EEPROM}
	return config, memory, config.Model().CheckMemory(memory)
}

// refuseFiles rejects settings that name a file, since a recording may not be trustworthy.
func (h Header) refuseFiles() error {
	m, err := catalog.Find(h.Model)
	if err != nil {
		return err
	}
	for _, assignment := range h.Settings {
		name, _, _ := strings.Cut(assignment, "=")
		nameOf := func(s device.Setting) string { return s.Name }
		s, err := suggest.Find("setting", strings.TrimSpace(name), m.Settings, nameOf)
		if err == nil && s.Load != nil {
			return fmt.Errorf("a recording cannot name a file: take %s out of it, and give it with --set", s.Name)
		}
	}
	return nil
}

// Kind says what an [Event] is.
type Kind string

// The kinds of event, with the fields that each sets.
const (
	FromHost  Kind = "host"    // Chunks
	FromPanel Kind = "panel"   // Chunks
	FromAux   Kind = "aux-in"  // Chunks
	ToAux     Kind = "aux-out" // Chunks
	Key       Kind = "key"     // Keys, of one key; On if it went down
	Power     Kind = "power"   // On, and the Keys that are held
	CTS       Kind = "cts"     // On
	Obeys     Kind = "xonxoff" // On if the host's port stops at an XOFF
	Gap       Kind = "gap"     // events are missing here, since the disk was too slow
	End       Kind = "end"     // the recording was stopped
)

// Event is one input or output.
type Event struct {
	At     time.Duration // since the panel was switched on
	Kind   Kind
	Chunks []wire.Chunk
	Keys   []string
	On     bool
}

// Target takes a recording's inputs. A [device.Device] is one.
type Target interface {
	Advance(now time.Duration)
	Receive(wire.Chunk)
	ReceiveAux([]byte)
	SetKey(name string, down bool) error
	PowerCycle(hold ...string) error
	PowerOff()
	SetCTS(ready bool)
	SetHostObeys(obeys bool)
}

// Apply runs d up to the event, and gives it the event if that is an input.
func (e Event) Apply(d Target) error {
	d.Advance(e.At)
	switch e.Kind {
	case FromHost:
		for _, c := range e.Chunks {
			d.Receive(c)
		}
	case FromAux:
		for _, c := range e.Chunks {
			d.ReceiveAux(c.Data)
		}
	case Key:
		return d.SetKey(e.Keys[0], e.On)
	case Power:
		if e.On {
			return d.PowerCycle(e.Keys...)
		}
		d.PowerOff()
	case CTS:
		d.SetCTS(e.On)
	case Obeys:
		d.SetHostObeys(e.On)
	}
	return nil
}

// Notation returns the event's bytes in byte notation.
func (e Event) Notation() string {
	parts := make([]string, len(e.Chunks))
	for i, c := range e.Chunks {
		parts[i] = c.String()
	}
	return strings.Join(parts, " ")
}
