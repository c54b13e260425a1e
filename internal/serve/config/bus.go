package config

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const settingMode, settingAddress = "mode", "address"

// busModes are those in which a panel heeds only its own address.
var busModes = []string{"multidrop", "master-slave"}

// Drop is what decides whether a panel fits on a bus.
type Drop struct {
	model   *device.Model
	busMode string // the one of busModes that the model has, or ""
	mode    string
	address string
	port    wire.Port
}

// DropOf tells how a panel starts on the given EEPROM.
func DropOf(c device.Config, memory device.Memory) (Drop, error) {
	d, err := device.New(c, device.Wiring{Memory: memory})
	if err != nil {
		return Drop{}, err
	}
	return DropNow(d), nil
}

// DropNow tells how a running panel is set.
func DropNow(d *device.Device) Drop {
	drop := Drop{model: d.Config().Model(), mode: string(d.Setting(settingMode)), address: string(d.Setting(settingAddress)), port: d.Port()}
	for _, s := range drop.model.Settings {
		for _, mode := range busModes {
			if s.Name == settingMode && slices.Contains(s.Values, mode) {
				drop.busMode = mode
			}
		}
	}
	return drop
}

// Misfit is a panel that cannot be on its bus as it is set.
type Misfit struct {
	Panel *Panel
	Cause string

	setting string // the one at fault, if one is
}

// Misfits checks a bus whose panels are set as dropOf says. Of two that
// disagree, the one with more panels on its side is right, then the one that is
// as the file says, then the earlier one.
func (n *Line) Misfits(dropOf func(*Panel) Drop) (misfits []Misfit) {
	if len(n.Panels) < 2 {
		return nil
	}
	members := n.ranked(dropOf)
	var leader *member
	addressed := map[string]*Panel{}
	for _, m := range members {
		refuse := func(setting, format string, args ...any) {
			misfits = append(misfits, Misfit{m.panel, fmt.Sprintf(format, args...), setting})
		}
		switch {
		case m.busMode == "":
			refuse("", "a %s has no address, so it needs a line of its own", m.model.Name)
			continue
		case m.mode != m.busMode:
			refuse(settingMode, "it needs mode = %q, not %q, or a line of its own", m.busMode, m.mode)
			continue
		}
		if leader = cmp.Or(leader, m); m.model.Family != leader.model.Family {
			refuse("", "it is a %s, and %s is a %s, which speaks another protocol", m.model.Name, leader.panel.Name, leader.model.Name)
			continue
		}
		before := len(misfits)
		if m.port.Baud != leader.port.Baud {
			refuse(device.SettingBaud, "it has baud %d, and %s has %d", m.port.Baud, leader.panel.Name, leader.port.Baud)
		}
		if m.port.Format != leader.port.Format {
			refuse(device.SettingFormat, "it has format %v, and %s has %v", m.port.Format, leader.panel.Name, leader.port.Format)
		}
		if other := addressed[m.address]; other != nil {
			refuse(settingAddress, "it has address %s, and so has %s", m.address, other.Name)
		} else if len(misfits) == before {
			addressed[m.address] = m.panel
		}
	}
	return misfits
}

type member struct {
	Drop
	panel *Panel
}

// ranked returns the panels, those first that win a disagreement.
func (n *Line) ranked(dropOf func(*Panel) Drop) (members []*member) {
	type side struct {
		family string
		port   wire.Port
	}
	votes := map[side]int{}
	for _, p := range n.Panels {
		if drop := dropOf(p); drop.model != nil { // else it has a fault of its own
			members = append(members, &member{drop, p})
			votes[side{drop.model.Family, drop.port}]++
		}
	}
	weight := func(m *member) int {
		w := 2 * votes[side{m.model.Family, m.port}]
		if m.Drop == m.panel.factory {
			w++
		}
		return w
	}
	slices.SortStableFunc(members, func(a, b *member) int { return cmp.Compare(weight(b), weight(a)) })
	return members
}

// line returns where the file has the setting at fault, or else the panel's line.
func (m Misfit) line() int {
	table := m.Panel.source
	if set := table.find("set"); set != nil && m.setting != "" {
		return set.lineOf(m.setting)
	}
	return table.lineOf("line")
}

func (l *loader) checkFactoryBus(n *Line) {
	for _, m := range n.Misfits(func(p *Panel) Drop { return p.factory }) {
		l.add(m.line(), "%s cannot share %s: %s", m.Panel.Name, n.Spec, m.Cause)
	}
}

// CheckStored checks the buses again, with what the panels' EEPROMs hold. Its
// error is [Faults].
func (c *Config) CheckStored(stored func(*Panel) device.Memory) error {
	found := faults{path: c.Path}
	dropOf := func(p *Panel) Drop {
		drop, err := DropOf(p.Device, stored(p))
		found.check(p.source.line, err)
		return drop
	}
	for _, n := range c.Lines {
		for _, m := range n.Misfits(dropOf) {
			found.add(m.line(), "with what the EEPROMs hold, %s cannot share %s: %s", m.Panel.Name, n.Spec, m.Cause)
		}
	}
	return found.err()
}
