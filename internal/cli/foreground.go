package cli

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/ui/tui"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

// foreground is a command that runs until the user stops it. It adds the terminal and
// the web page to a session of panels.
type foreground struct {
	*session.Session
	ctx     context.Context
	stop    context.CancelFunc
	flags   *viewFlags
	console *console.Console
	log     *slog.Logger
	tui     tui.Options
	views   view.Directory
	// follow prints the panel's changes, if there is no terminal view.
	follow func(context.Context, view.Panel, *console.Console)
	// summary is the lines that runViews prints at the start, each as "label: value".
	summary []string
}

// start checks the flags and begins a foreground command, which the caller closes.
func (f *viewFlags) start(cmd *cobra.Command) (*foreground, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	s := &foreground{flags: f, follow: followScreen, console: openConsole(cmd)}
	s.ctx, s.stop = untilStopped(cmd)
	s.log = console.NewLog(s.console)
	if f.tui {
		s.tui.Log = tui.NewLog()
		s.log = console.NewLog(s.tui.Log)
	}
	s.Session = session.New(s.log)
	return s, nil
}

// openConsole returns output that neither blocks nor ends the process, so that a panel
// keeps running when the program that reads its output stalls or exits.
func openConsole(cmd *cobra.Command) *console.Console {
	signal.Ignore(syscall.SIGPIPE)
	return console.New(cmd.OutOrStdout(), cmd.ErrOrStderr())
}

// addPanel starts a panel and lists it in the views.
func (s *foreground) addPanel(o panel.Options, viewOptions view.Options) (*panel.Panel, error) {
	p, err := s.AddPanel(o)
	if err == nil {
		s.views.Add(view.Of(p, viewOptions))
	}
	return p, err
}

// addSummary adds a line to what runViews prints at the start.
func (s *foreground) addSummary(label, value string) {
	s.summary = append(s.summary, labelled(label, value))
}

func labelled(label, value string) string {
	return fmt.Sprintf("%-5s %s", label+":", console.Printable(value))
}

// serve starts the web server and the session. It returns the server's URL, or "" if HTTP is off.
func (s *foreground) serve() (address string, err error) {
	address, err = web.Serve(s.Session, s.flags.web, &s.views, s.log)
	if err == nil {
		s.Start()
	}
	return address, err
}

// runViews serves the command's only panel, prints where to reach it, and displays it
// until the user stops the command.
func (s *foreground) runViews() error {
	address, err := s.serve()
	if err != nil {
		return err
	}
	p := s.views.All()[0]
	status := p.Status()
	if address != "" {
		s.addSummary("page", address+"/panels/"+url.PathEscape(p.Name()))
		s.addSummary("http", address+"/api/v1/panels/"+url.PathEscape(p.Name()))
	}
	if s.flags.tui {
		s.tui.Panel, s.tui.Addresses = p, s.summary
		return tui.Run(s.ctx, s.tui)
	}
	title := fmt.Sprintf("%s: %s at %v", p.Name(), p.Model().Title, status.Port)
	lines := []string{title, labelled("line", status.Line)}
	if status.Aux != "" {
		lines = append(lines, labelled("aux", status.Aux))
	}
	s.console.Printf("%s\n", strings.Join(append(lines, s.summary...), "\n"))
	s.follow(s.ctx, p, s.console)
	return nil
}

func (s *foreground) close() {
	s.stop()
	s.Close()
	s.console.Close()
}
