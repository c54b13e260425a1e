package cli

import (
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/serve/metrics"
	"github.com/faceplate-hmi/faceplate/internal/ui/mqtt"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// plant is the session of serve.
type plant struct {
	*session
	config  *config.Config
	members map[*config.Panel]*member
	lines   []*plantLine
	broker  atomic.Pointer[mqtt.Client]
}

// member is a panel of a plant.
type member struct {
	*panel.Panel
	log *slog.Logger
	// noState says that its state file cannot be used, so it stays off its lines.
	noState bool
	// offBus is why the panel was left off its line at the start, or "".
	offBus string
}

// start returns the address of the web page, or "". What is wrong with one
// panel's line or store is no error.
func (p *plant) start() (address string, err error) {
	if err := p.checkDescriptors(); err != nil {
		return "", err
	}
	for _, c := range p.config.Panels {
		if err := p.addMember(c); err != nil {
			return "", err
		}
	}
	p.openLines()
	p.flags.web.Routes = metrics.Routes(buildVersion(), p.read)
	if address, err = p.listen(); err != nil {
		return "", err
	}
	if p.config.MQTT != nil {
		p.joinBroker()
	}
	p.commit()
	return address, nil
}

func (p *plant) addMember(c *config.Panel) error {
	m := &member{log: p.log.With("panel", c.Name)}
	o := panel.Options{Name: c.Name, Config: c.Device, Log: m.log, Silence: c.Silence}
	path, err := statePath(p.config, c)
	if err != nil {
		return err
	}
	if path != "" {
		p.attachStore(m, path, &o)
	}
	if m.Panel, err = p.addPanel(o, view.Options{Legends: c.Legends}); err != nil {
		return fmt.Errorf("panel %s: %w", c.Name, err)
	}
	p.members[c] = m
	if c.Resume && !m.noState {
		dir, err := stateFolder(p.config)
		if err != nil {
			return err
		}
		p.resume(m.Panel, dir, m.log)
	}
	return nil
}

// attachStore leaves a file that it cannot use untouched. The panel then has
// factory values, with which a key may send the wrong code, so it gets no line.
func (p *plant) attachStore(m *member, path string, o *panel.Options) {
	file, err := store.Open(path, o.Config.Model())
	if p.keep(file, err) != nil {
		m.log.Error("the EEPROM cannot be used, so the panel stays off its line: repair or move the file, and restart", "error", err)
		err = fmt.Errorf("%w; the panel stays off its line until the file is repaired or moved, and Faceplate is restarted", err)
		m.noState, o.StoreFault, o.Save = true, err, func(device.Memory) error { return err }
		return
	}
	if err := file.Unwritable(); err != nil {
		m.log.Warn("the EEPROM cannot be written, so the host's writes will fail", "error", err)
	}
	o.Memory, o.Save, o.StoreFault = file.Memory(), file.Save, file.Unwritable()
	noteKeptROM(m.log, o.Config, o.Memory)
}

// dropOf tells how a panel is set now, which is unknown without its state file.
func (p *plant) dropOf(c *config.Panel) (drop config.Drop) {
	if m := p.members[c]; !m.noState {
		m.Inspect(func(d *device.Device) { drop = config.DropNow(d) })
	}
	return drop
}

// read looks at every panel, for health and metrics.
func (p *plant) read() (r metrics.Reading) {
	troubles := map[*config.Panel][]string{}
	for _, l := range p.lines {
		if cause := l.trouble(); cause != "" {
			for _, c := range l.Panels {
				troubles[c] = append(troubles[c], cause)
			}
		}
		// The host or a set-up menu may have changed a panel since the start.
		for _, misfit := range l.Misfits(p.dropOf) {
			if c := misfit.Panel; p.members[c].offBus == "" {
				troubles[c] = append(troubles[c], "bus: "+misfit.Cause)
			}
		}
	}
	for _, c := range p.config.Panels {
		m, causes := p.members[c], troubles[c]
		if m.offBus != "" {
			causes = append(causes, "bus: off the line until a restart, since "+m.offBus)
		}
		status := m.Status()
		if status.StoreTrouble != "" {
			causes = append(causes, "store: "+status.StoreTrouble)
		}
		r.Panels = append(r.Panels, metrics.Panel{Name: c.Name, Model: c.Device.Model().Name, Status: status, Troubles: causes})
	}
	p.readBroker(&r)
	return r
}
