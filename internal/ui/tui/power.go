package tui

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// checkDeadline reports whether the current input is recent enough to act on. If not, it shows an
// alert.
func (m *model) checkDeadline() bool {
	err := view.CheckDeadline(m.Panel, m.deadline)
	if err != nil {
		m.showAlert("TOO LATE", err.Error())
	}
	return err == nil
}

func (m *model) switchPower() {
	if m.snapshot.Off {
		m.restart()
	} else if m.checkDeadline() {
		m.showError(m.Panel.PowerOff())
	}
}

// restart power-cycles the panel. The keys that this view holds stay down through the power-on, and
// the panel releases them afterwards. Switches are left as they are.
func (m *model) restart() {
	if !m.checkDeadline() {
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
		m.showError(m.Panel.PowerOff()) // switch off first, so that no release is sent to the host
		m.held.ReleaseKeys()
	}
	m.showError(m.Panel.PowerCycle(names...))
}
