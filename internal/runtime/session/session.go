package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/ui/tui"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

// session is a live command: its panels, what it has opened for them, and its output.
type session struct {
	ctx     context.Context
	stop    context.CancelFunc
	flags   *viewFlags
	console *console.Console
	log     *slog.Logger
	tui     tui.Options
	// follow is what show prints while the session runs.
	follow func(context.Context, view.Panel, *console.Console)

	panels  []*panel.Panel
	screens []keptScreen
	views   view.Directory
	opened  []io.Closer
	atStart []func() // run once all has been opened
	facts   []string // for show to print, each as "label: value"
}

// start begins a session, which the caller closes.
func (f *viewFlags) start(cmd *cobra.Command) (*session, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	return newSession(cmd, f), nil
}

// newSession begins a session whose flags have been checked.
func newSession(cmd *cobra.Command, f *viewFlags) *session {
	// A panel must outlive the program that read its output.
	signal.Ignore(syscall.SIGPIPE)
	s := &session{flags: f, follow: followScreen, console: console.New(cmd.OutOrStdout(), cmd.ErrOrStderr())}
	s.ctx, s.stop = untilStopped(cmd)
	s.log = console.NewLog(s.console)
	if f.tui {
		s.tui.Log = tui.NewLog()
		s.log = console.NewLog(s.tui.Log)
	}
	return s
}

// addPanel starts a panel whose EEPROM ends with the process.
func (s *session) addPanel(o panel.Options, look view.Options) (*panel.Panel, error) {
	if o.Log == nil {
		o.Log = s.log
	}
	o.Config = o.Config.Live()
	p, err := panel.New(o)
	if err == nil {
		s.panels = append(s.panels, p)
		s.views.Add(view.Of(p, look))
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

// tell adds a line to what show prints.
func (s *session) tell(label, value string) { s.facts = append(s.facts, fact(label, value)) }

func fact(label, value string) string {
	return fmt.Sprintf("%-5s %s", label+":", console.Printable(value))
}

// serve completes the start. It returns the address of the web page, or "".
func (s *session) serve() (address string, err error) {
	if address, err = s.listen(); err != nil {
		return "", err
	}
	s.commit()
	for _, begin := range s.atStart {
		begin()
	}
	return address, nil
}

func (s *session) listen() (address string, err error) {
	if o := s.flags.web; s.flags.servesHTTP() {
		server, err := web.Listen(o, &s.views, s.log)
		if err := s.keep(server, err); err != nil {
			return "", err
		}
		if address = server.URL(); !o.IsLoopback() && o.CertFile == "" {
			s.log.Warn("HTTP is open to the network without TLS, so anyone on the path can read the token")
		}
	}
	return address, nil
}

// diskPatience is how long a disk may hold up the start, or the keeping of screens.
const diskPatience = 5 * time.Second

// commit saves what the settings have written to the EEPROMs.
func (s *session) commit() {
	withDisk(func(ctx context.Context) {
		var panels sync.WaitGroup
		for _, p := range s.panels {
			panels.Go(func() { p.Commit(ctx) })
		}
		inParallel(s.screens, keptScreen.forget)
		panels.Wait()
	})
}

// withDisk reports whether work has ended within diskPatience. If not, it goes on.
func withDisk(work func(context.Context)) bool {
	ctx, cancel := context.WithTimeout(context.Background(), diskPatience)
	go func() {
		defer cancel()
		work(ctx)
	}()
	<-ctx.Done()
	return !errors.Is(ctx.Err(), context.DeadlineExceeded)
}

const parallelJobs = store.MaxWriters

// inParallel does a job for each item, and returns when all are done.
func inParallel[T any](items []T, job func(T)) {
	var jobs sync.WaitGroup
	places := make(chan struct{}, parallelJobs)
	for _, item := range items {
		places <- struct{}{}
		jobs.Go(func() {
			job(item)
			<-places
		})
	}
	jobs.Wait()
}

// show serves the session's one panel, says where it is, and returns when the
// user stops it.
func (s *session) show() error {
	address, err := s.serve()
	if err != nil {
		return err
	}
	p := s.views.All()[0]
	status := p.Status()
	if address != "" {
		s.tell("page", address+"/panels/"+url.PathEscape(p.Name()))
		s.tell("http", address+"/api/v1/panels/"+url.PathEscape(p.Name()))
	}
	if s.flags.tui {
		s.tui.Panel, s.tui.Addresses = p, s.facts
		return tui.Run(s.ctx, s.tui)
	}
	lines := []string{fmt.Sprintf("%s: %s at %v", p.Name(), p.Model().Title, status.Port), fact("line", status.Line)}
	if status.Aux != "" {
		lines = append(lines, fact("aux", status.Aux))
	}
	s.console.Printf("%s\n", strings.Join(append(lines, s.facts...), "\n"))
	s.follow(s.ctx, p, s.console)
	return nil
}

func (s *session) close() {
	s.stop()
	var panels sync.WaitGroup // each may wait a moment for its host
	for _, p := range s.panels {
		panels.Go(p.Close)
	}
	panels.Wait()
	if !withDisk(func(context.Context) { inParallel(s.screens, keptScreen.keep) }) {
		s.log.Error("stopping although the disk has not taken every screen")
	}
	for _, opened := range slices.Backward(s.opened) {
		if err := opened.Close(); err != nil {
			s.log.Error(err.Error())
		}
	}
	s.console.Close()
}
