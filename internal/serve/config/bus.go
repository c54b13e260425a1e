package config

import (
	"cmp"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/sharing"
	"github.com/faceplate-hmi/faceplate/wire"
)

// startSettings returns the bus settings that a panel has after starting with the given EEPROM.
func startSettings(c device.Config, memory device.Memory) (sharing.BusSettings, error) {
	d, err := device.New(c, device.Wiring{Memory: memory})
	if err != nil {
		return sharing.BusSettings{}, err
	}
	return sharing.OfDevice(d), nil
}

// Conflict is a panel that cannot be on its bus with the settings that it has.
type Conflict struct {
	Panel *Panel
	sharing.Conflict
}

// Conflicts checks the panels of a line, whose settings come from settingsOf. It skips
// a panel for which that returns the zero value. When panels disagree, the majority is
// taken to be right, then the panel that is set as the file says, then the earlier one.
func (n *Line) Conflicts(settingsOf func(*Panel) sharing.BusSettings) (conflicts []Conflict) {
	if len(n.Panels) < 2 {
		return nil
	}
	var bus sharing.Bus
	for _, m := range n.byPriority(settingsOf) {
		for _, conflict := range bus.Join(m.panel.Name, m.BusSettings) {
			conflicts = append(conflicts, Conflict{m.panel, conflict})
		}
	}
	return conflicts
}

type busMember struct {
	sharing.BusSettings
	panel *Panel
}

// byPriority sorts the panels so that the one that should win a disagreement comes first.
func (n *Line) byPriority(settingsOf func(*Panel) sharing.BusSettings) (members []busMember) {
	type group struct {
		family string
		port   wire.Port
	}
	sizes := map[group]int{}
	for _, p := range n.Panels {
		if s := settingsOf(p); s.Model != nil {
			members = append(members, busMember{s, p})
			sizes[group{s.Model.Family, s.Port}]++
		}
	}
	priority := func(m busMember) int {
		// The size is doubled so that matching the file only breaks ties.
		points := 2 * sizes[group{m.Model.Family, m.Port}]
		if m.BusSettings == m.panel.configured {
			points++
		}
		return points
	}
	slices.SortStableFunc(members, func(a, b busMember) int { return cmp.Compare(priority(b), priority(a)) })
	return members
}

// fileLine returns the line number of the setting at fault, or else of the panel's "line" key.
func (c Conflict) fileLine() int {
	table := c.Panel.source
	if set := table.find("set"); set != nil && c.Setting != "" {
		return set.lineOf(c.Setting)
	}
	return table.lineOf("line")
}

// checkBus checks a line's panels as the file alone sets them.
func (l *loader) checkBus(n *Line) {
	for _, c := range n.Conflicts(func(p *Panel) sharing.BusSettings { return p.configured }) {
		l.add(c.fileLine(), "%s cannot share %s: %s", c.Panel.Name, n.Spec, c.Cause)
	}
}

// CheckStored checks the buses again with the panels' EEPROMs, which may hold settings
// that a host or a set-up menu has changed. Its error is [Faults].
func (c *Config) CheckStored(stored func(*Panel) device.Memory) error {
	found := faults{path: c.Path}
	settingsOf := func(p *Panel) sharing.BusSettings {
		settings, err := startSettings(p.Device, stored(p))
		found.check(p.source.line, err)
		return settings
	}
	for _, n := range c.Lines {
		for _, conflict := range n.Conflicts(settingsOf) {
			found.add(conflict.fileLine(), "with what the EEPROMs hold, %s cannot share %s: %s",
				conflict.Panel.Name, n.Spec, conflict.Cause)
		}
	}
	return found.err()
}
