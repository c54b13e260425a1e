package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/lcd"
)

var errNoLine = errors.New("choose the port first")

// runningPanel is the drafted panel on the machine's line. Package serve runs it, so it behaves as it
// will in the service.
type runningPanel struct {
	*panel.Panel
	server   *serve.Server
	fromFile bool // it runs from the saved file, with its state folder
	outdated bool // the draft has changed since it started
}

// run makes sure that the draft runs on its line as it is now, and restarts the panel if need be.
// The panel stores nothing. A line that does not open is no error, since it is tried again.
func (s *Server) run() error {
	if s.running != nil && !s.running.outdated {
		return nil
	}
	if s.draft.Line == "" {
		return errNoLine
	}
	if s.draft.Model == "" {
		return errNoModel
	}
	c, err := s.draft.Config(s.dir())
	if err != nil {
		return err
	}
	c.State, c.Panels[0].Resume = store.NoDir, false
	return s.start(c, false)
}

// runSaved starts the draft's panel from the file.
func (s *Server) runSaved() error {
	c, err := config.Load(s.path)
	if err != nil {
		return err
	}
	isOther := func(p *config.Panel) bool { return !strings.EqualFold(p.Name, s.oldName) }
	c.Panels = slices.DeleteFunc(c.Panels, isOther)
	if len(c.Panels) == 0 {
		return fmt.Errorf("another program has taken %s out of %s, so save it again", s.oldName, s.path)
	}
	c.Lines = slices.DeleteFunc(c.Lines, func(l *config.Line) bool {
		l.Panels = slices.DeleteFunc(l.Panels, isOther)
		return len(l.Panels) == 0
	})
	return s.start(c, true)
}

// start runs the only panel of a config.
func (s *Server) start(c *config.Config, fromFile bool) error {
	s.freeLine()
	c.Web, c.MQTT = netconfig.HTTP{Address: netconfig.Off}, nil
	server, err := serve.Start(s.ctx, c, "", s.options.Log)
	if err != nil {
		return err
	}
	p, shown := server.Panel(c.Panels[0])
	if s.screen != nil && p.Status().Received == 0 {
		p.Resume(s.screen)
	}
	s.running = &runningPanel{Panel: p, server: server, fromFile: fromFile}
	s.options.Views.Add(shown)
	return nil
}

// freeLine stops the search or the panel, whichever has the line.
func (s *Server) freeLine() {
	s.paused = nil
	if s.search != nil {
		s.search.close()
		s.search = nil
	}
	if r := s.running; r != nil {
		s.options.Views.Remove(r.Name())
		r.server.Close()
		if r.Status().Received > 0 && r.Config().Model().Name == s.draft.Model {
			s.screen = hostScreen(r.Panel)
		}
		s.running = nil
	}
}

func hostScreen(p *panel.Panel) (screen *lcd.Screen) {
	p.Inspect(func(d *device.Device) { screen = d.HostScreen() })
	return screen
}
