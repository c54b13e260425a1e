// Package serve runs all the panels of a config file, with their lines, one web server
// and an MQTT client. It is the work behind "faceplate serve". Package config reads the
// file, and package metrics formats the health and the figures that the server gathers.
//
// A fault in one panel's line or state file affects only that panel: the server logs
// it, reports it in /healthz, and runs the others.
package serve

import (
	"context"
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/runtime/sharing"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/serve/metrics"
	"github.com/faceplate-hmi/faceplate/internal/ui/mqtt"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

// Server is the running panels of one config file.
type Server struct {
	config  *config.Config
	log     *slog.Logger
	session *session.Session
	stop    context.CancelFunc
	views   view.Directory
	url     string

	panels map[*config.Panel]*servedPanel
	lines  []*servedLine
	broker atomic.Pointer[mqtt.Client] // atomic, because the web server starts first
}

// servedPanel is a running panel, with the reasons why it may be off its lines.
type servedPanel struct {
	*panel.Panel
	log *slog.Logger
	// badState says that the state file cannot be used, which keeps the panel off all its lines.
	badState bool
	// offBus is the conflict that kept the panel off its bus at the start, or "".
	offBus string
}

// Start starts a server, which the caller closes. Lines that do not open are retried
// until ctx ends. The version appears in /metrics.
func Start(ctx context.Context, c *config.Config, version string, log *slog.Logger) (*Server, error) {
	s := &Server{config: c, log: log, session: session.New(log), panels: map[*config.Panel]*servedPanel{}}
	ctx, s.stop = context.WithCancel(ctx)
	if err := s.start(ctx, version); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Server) start(ctx context.Context, version string) (err error) {
	o := s.config.Web
	o.OtherFiles, err = s.checkDescriptors()
	if err != nil {
		return err
	}
	for _, c := range s.config.Panels {
		if err := s.addPanel(c); err != nil {
			return err
		}
	}
	s.openLines(ctx)
	o.Routes = metrics.Routes(version, s.read)
	s.url, err = web.Serve(s.session, o, &s.views, s.log)
	if err != nil {
		return err
	}
	if s.config.MQTT != nil {
		s.startMQTT()
	}
	s.session.Start()
	return nil
}

// URL returns the address of the web server, or "" if HTTP is off.
func (s *Server) URL() string { return s.url }

// Panel returns one of the running panels, and its view.
func (s *Server) Panel(c *config.Panel) (*panel.Panel, view.Panel) {
	return s.panels[c].Panel, s.views.Get(c.Name)
}

// Faults returns what /healthz reports of the panels.
func (s *Server) Faults() (faults []string) {
	for _, p := range s.read().Panels {
		faults = append(faults, p.Faults...)
	}
	return faults
}

// Close stops the panels and closes everything that was opened for them.
func (s *Server) Close() {
	s.stop()
	s.session.Close()
}

func (s *Server) addPanel(c *config.Panel) error {
	p := &servedPanel{log: s.log.With("panel", c.Name)}
	o := panel.Options{Name: c.Name, Config: c.Device, Log: p.log, Silence: c.Silence}
	path, err := s.config.StatePath(c)
	if err != nil {
		return err
	}
	if path != "" {
		p.badState = !s.openState(path, &o)
	}
	p.Panel, err = s.session.AddPanel(o)
	if err != nil {
		return fmt.Errorf("panel %s: %w", c.Name, err)
	}
	s.panels[c] = p
	s.views.Add(view.Of(p.Panel, view.Options{Legends: c.Legends, Lamps: c.Lamps}))
	if c.Resume && !p.badState {
		dir, err := s.config.StateDir()
		if err != nil {
			return err
		}
		s.session.Resume(p.Panel, dir, p.log)
	}
	return nil
}

// openState reports whether the state file can be used. If not, the file is left as it
// is and the panel gets factory values. A key might then send the wrong code, so such a
// panel must not be connected.
func (s *Server) openState(path string, o *panel.Options) bool {
	if err := s.session.OpenState(path, o); err != nil {
		o.Log.Error("the EEPROM cannot be used, so the panel stays off its line: repair or move the file, and restart",
			"error", err)
		err = fmt.Errorf(
			"%w; the panel stays off its line until the file is repaired or moved, and Faceplate is restarted", err)
		o.StoreFault, o.Save = err, func(device.Memory) error { return err }
		return false
	}
	if o.StoreFault != nil {
		o.Log.Warn("the EEPROM cannot be written, so the host's writes will fail", "error", o.StoreFault)
	}
	session.WarnOfStoredROM(o.Log, *o)
	return true
}

// busSettings returns a panel's current settings, or the zero value if its state file cannot be used.
func (s *Server) busSettings(c *config.Panel) (settings sharing.BusSettings) {
	if p := s.panels[c]; !p.badState {
		p.Inspect(func(d *device.Device) { settings = sharing.OfDevice(d) })
	}
	return settings
}

// read gathers the state of every panel for /healthz and /metrics.
func (s *Server) read() (r metrics.Reading) {
	faults := map[*config.Panel][]string{}
	for _, l := range s.lines {
		if cause := l.fault(); cause != "" {
			for _, c := range l.Panels {
				faults[c] = append(faults[c], cause)
			}
		}
		// The host or a set-up menu may have changed a panel's settings since the start.
		for _, conflict := range l.Conflicts(s.busSettings) {
			if c := conflict.Panel; s.panels[c].offBus == "" {
				faults[c] = append(faults[c], "bus: "+conflict.Cause)
			}
		}
	}
	for _, c := range s.config.Panels {
		p, causes := s.panels[c], faults[c]
		if p.offBus != "" {
			causes = append(causes, "bus: off the line until a restart, since "+p.offBus)
		}
		status := p.Status()
		if status.StoreFault != "" {
			causes = append(causes, "store: "+status.StoreFault)
		}
		model := c.Device.Model().Name
		r.Panels = append(r.Panels, metrics.Panel{Name: c.Name, Model: model, Status: status, Faults: causes})
	}
	s.readMQTT(&r)
	return r
}
