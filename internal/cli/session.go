package cli

import (
	"context"
	"io"
	"log/slog"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/console"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/web"
)

const httpOff = "off"

// nameFlag is --name.
type nameFlag struct{ value string }

func addName(cmd *cobra.Command) *nameFlag {
	f := &nameFlag{}
	cmd.Flags().Var(f, "name", "the panel's `NAME` (default: its model's)")
	return f
}

func (f *nameFlag) String() string { return f.value }
func (f *nameFlag) Type() string   { return "name" }

func (f *nameFlag) Set(name string) error {
	f.value = name
	return panel.CheckName(name)
}

// viewFlags say how a live command shows its panels.
type viewFlags struct{ http string }

func addView(cmd *cobra.Command) *viewFlags {
	f := &viewFlags{}
	cmd.Flags().StringVar(&f.http, "http", "", "serve HTTP at `ADDR`, or off (default "+web.DefaultAddress+", or a free port if that is taken)")
	return f
}

// session is a live command: its panels, what it has opened for them, and its output.
type session struct {
	ctx     context.Context
	stop    context.CancelFunc
	view    *viewFlags
	console *console.Console
	log     *slog.Logger
	panels  []*panel.Panel
	opened  []io.Closer
	states  map[*panel.Panel]string // what to say of a panel's store
}

// start begins a session, which the caller closes.
func (f *viewFlags) start(cmd *cobra.Command) (*session, error) {
	if f.http != "" && f.http != httpOff {
		if err := web.CheckAddress(f.http); err != nil {
			return nil, usageError{err}
		}
	}
	// A panel must outlive the program that read its output.
	signal.Ignore(syscall.SIGPIPE)
	s := &session{view: f, states: map[*panel.Panel]string{}, console: console.New(cmd.OutOrStdout(), cmd.ErrOrStderr())}
	s.ctx, s.stop = untilStopped(cmd)
	s.log = console.NewLog(s.console)
	return s, nil
}

// addPanel starts a panel whose EEPROM ends with the process.
func (s *session) addPanel(o panel.Options) (*panel.Panel, error) {
	o.Log = s.log
	p, err := panel.New(o)
	if err == nil {
		s.panels = append(s.panels, p)
	}
	return p, err
}

// keep takes the results of opening something, and closes it with the session.
func (s *session) keep(opened io.Closer, err error) error {
	if err == nil {
		s.opened = append(s.opened, opened)
	}
	return err
}

// show serves the panels, says where they are, and returns when the user stops it.
func (s *session) show() error {
	var server *web.Server
	if s.view.http != httpOff {
		var err error
		server, err = web.Listen(s.view.http, s.panels)
		if err := s.keep(server, err); err != nil {
			return err
		}
	}
	for _, p := range s.panels {
		p.Commit()
		status := p.Status()
		s.console.Printf("%s: %s at %v\n", p.Name(), p.Config().Model().Title, status.Port)
		s.console.Printf("line: %s\n", status.Line.Address)
		if status.Aux.Address != "" {
			s.console.Printf("aux:  %s\n", status.Aux.Address)
		}
		if state := s.states[p]; state != "" {
			s.console.Printf("%s", state)
		}
		if server != nil {
			s.console.Printf("http: %s/api/v1/panels/%s\n", server.URL(), p.Name())
		}
	}
	followScreen(s.ctx, s.panels[0], s.console)
	return nil
}

func (s *session) close() {
	s.stop()
	for _, p := range s.panels {
		p.Close()
	}
	for _, opened := range slices.Backward(s.opened) {
		if err := opened.Close(); err != nil {
			s.log.Error(err.Error())
		}
	}
	s.console.Close()
}
