package cli

import (
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/config"
	"github.com/faceplate-hmi/faceplate/internal/metrics"
	"github.com/faceplate-hmi/faceplate/internal/mqtt"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/store"
	"github.com/faceplate-hmi/faceplate/internal/view"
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
	// storeTrouble is why the last attempt to use the EEPROM's file failed, or nil.
	storeTrouble atomic.Pointer[string]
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
	o := panel.Options{Name: c.Name, Config: c.Device, Log: m.log}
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
	return nil
}

// attachStore leaves a file that it cannot use untouched. The panel then runs on
// its settings alone, and its host's writes fail.
func (p *plant) attachStore(m *member, path string, o *panel.Options) {
	file, err := store.Open(path, o.Config.Model())
	if m.noteStore(p.keep(file, err)) != nil {
		m.log.Error("the EEPROM cannot be used, so the panel starts from factory values and stores nothing: repair or move the file, and restart", "error", err)
		o.Save = func(device.Memory) error { return err }
		return
	}
	if err := m.noteStore(file.Unwritable()); err != nil {
		m.log.Warn("the EEPROM cannot be written, so the host's writes will fail", "error", err)
	}
	o.Memory = file.Memory()
	o.Save = func(memory device.Memory) error { return m.noteStore(file.Save(memory)) }
}

func (m *member) noteStore(err error) error {
	if err == nil {
		m.storeTrouble.Store(nil)
	} else {
		m.storeTrouble.Store(new("store: " + err.Error()))
	}
	return err
}

// dropOf tells how a panel is set now.
func (p *plant) dropOf(c *config.Panel) (drop config.Drop) {
	p.members[c].Inspect(func(d *device.Device) { drop = config.DropNow(d) })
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
		if cause := m.storeTrouble.Load(); cause != nil {
			causes = append(causes, *cause)
		}
		r.Panels = append(r.Panels, metrics.Panel{Name: c.Name, Model: c.Device.Model().Name, Status: m.Status(), Troubles: causes})
	}
	p.readBroker(&r)
	return r
}
