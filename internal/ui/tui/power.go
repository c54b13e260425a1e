package tui

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// inTime reports whether the present input may still act, and says so if not.
func (m *model) inTime() bool {
	err := view.CheckDeadline(m.Panel, m.deadline)
	if err != nil {
		m.raise("TOO LATE", err.Error())
	}
	return err == nil
}

func (m *model) switchPower() {
	if m.snapshot.Off {
		m.restart()
	} else if m.inTime() {
		m.fail(m.Panel.PowerOff())
	}
}

// restart hands the held keys over to a power cycle, which lets go of them as an
// operator would. Switches stay.
func (m *model) restart() {
	if !m.inTime() {
		return
	}
	names := m.forPowerOn
	m.forPowerOn = nil
	for _, key := range m.held.Holding() {
		if key.Role != device.Switch {
			names = append(names, key.Name)
		}
	}
	if len(names) > 0 {
		m.fail(m.Panel.PowerOff()) // first, so that the host gets no release
		m.held.ReleaseKeys()
	}
	m.fail(m.Panel.PowerCycle(names...))
}
