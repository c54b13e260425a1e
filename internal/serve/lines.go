package serve

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/line"
)

// retry spaces out the attempts to open a line.
var retry = backoff.Policy{First: 100 * time.Millisecond, Max: 2 * time.Second}

// openTimeout is how long the start waits for the next line's first attempt to end.
const openTimeout = 2 * time.Second

// LineStatus is the state of one of the server's lines.
type LineStatus struct {
	*config.Line
	// Address is where the host connects, or the line's spec while it is not open.
	Address string
	Open    bool
	// Unused says that none of the line's panels may be connected, so it is never opened.
	Unused bool
}

// Lines returns the state of each line, in the order of the config file.
func (s *Server) Lines() (list []LineStatus) {
	for _, l := range s.lines {
		list = append(list, LineStatus{l.Line, l.address(), l.opened.Load() != nil, len(l.connected) == 0})
	}
	return list
}

// servedLine is a line that the server tries to open until it succeeds. From then on,
// package line handles lost peers and unplugged ports.
type servedLine struct {
	*config.Line
	connected []*panel.Panel // the line's panels, without those that must stay off it
	log       *slog.Logger
	opened    atomic.Pointer[line.Line]
	failure   atomic.Pointer[string] // the error of the last failed attempt to open
}

// lineOpener opens and closes the lines. Each line has a goroutine until it is open.
type lineOpener struct {
	lines   []*servedLine
	opening sync.WaitGroup
}

func (s *Server) openLines(ctx context.Context) {
	for _, c := range s.config.Lines {
		s.lines = append(s.lines, s.newLine(c))
	}
	opener := &lineOpener{lines: s.lines}
	_ = s.session.Own(opener, nil)
	// Open the fixed ports first, or the system might assign one of them to a line with port 0.
	opener.open(ctx, false)
	opener.open(ctx, true)
}

// newLine decides which panels are connected to a line. A panel that conflicts with
// its bus is left off, because it would answer for another panel or garble its replies.
func (s *Server) newLine(c *config.Line) *servedLine {
	l := &servedLine{Line: c, log: s.panels[c.Panels[0]].log}
	if len(c.Panels) > 1 {
		l.log = s.log.With("bus", c.Spec)
	}
	for _, conflict := range c.Conflicts(s.busSettings) {
		p := s.panels[conflict.Panel]
		p.offBus = conflict.Cause
		p.log.Error("with what the EEPROMs hold, the panel does not fit its bus, and stays off it: "+
			"correct its set-up, and restart", "bus", c.Spec, "error", conflict.Cause)
	}
	for _, configured := range c.Panels {
		p := s.panels[configured]
		if !c.Aux {
			p.Attach(unopenedLink(c.Spec))
		}
		if !p.badState && (c.Aux || p.offBus == "") {
			l.connected = append(l.connected, p.Panel)
		}
	}
	return l
}

// open starts opening the lines with, or without, an automatic address. It returns when
// each has been tried once, or after openTimeout without progress.
func (o *lineOpener) open(ctx context.Context, autoAddress bool) {
	tried, waiting := make(chan struct{}, len(o.lines)), 0
	for _, l := range o.lines {
		if l.AutoAddress == autoAddress && len(l.connected) > 0 {
			waiting++
			o.opening.Go(func() { l.openWithRetry(ctx, sync.OnceFunc(func() { tried <- struct{}{} })) })
		}
	}
	for range waiting {
		select {
		case <-tried:
		case <-time.After(openTimeout):
			return
		}
	}
}

// Close closes the lines in parallel, because closing a serial port can be slow.
func (o *lineOpener) Close() error {
	o.opening.Wait()
	session.InParallel(o.lines, func(l *servedLine) {
		if opened := l.opened.Load(); opened != nil {
			if err := opened.Close(); err != nil {
				l.log.Error("the line did not close cleanly", "error", err)
			}
		}
	})
	return nil
}

// openWithRetry returns when the line is open or ctx ends. It calls tried after each attempt.
func (l *servedLine) openWithRetry(ctx context.Context, tried func()) {
	defer tried()
	for attempt := 0; ; attempt++ {
		opened, err := l.connect()
		if err == nil {
			l.opened.Store(opened)
			if l.failure.Load() != nil {
				l.log.Info("the line is open", "line", l.address())
			}
			return
		}
		last := l.failure.Swap(new(err.Error()))
		if last == nil || *last != err.Error() {
			l.log.Error("the line does not open; trying again until it does", "line", l.Spec, "error", err)
		}
		tried()
		if retry.Wait(ctx, attempt) != nil {
			return
		}
	}
}

func (l *servedLine) connect() (*line.Line, error) {
	if l.Aux {
		return l.connected[0].ConnectAux(l.Spec, l.Options())
	}
	opened, err := panel.Connect(l.Spec, l.Options(), l.log, l.connected...)
	if err == nil && len(l.connected) > 1 {
		shareLine(opened, l.connected)
	}
	return opened, err
}

func (l *servedLine) address() string {
	if opened := l.opened.Load(); opened != nil {
		return opened.Status().Address
	}
	return l.Spec
}

// fault returns why the line cannot be used, or "". It is normal for a pty or
// a listening port to have no host.
func (l *servedLine) fault() string {
	label := "line: "
	if l.Aux {
		label = "aux: "
	}
	opened, failure := l.opened.Load(), l.failure.Load()
	switch {
	case len(l.connected) == 0: // Each of its panels reports its own cause.
	case opened == nil && failure != nil:
		return label + *failure
	case opened == nil:
		return label + l.Spec + " is not open"
	case (l.Kind == config.Serial || l.Kind == config.Dial) && !opened.Status().Connected:
		return label + l.Spec + " is not connected"
	}
	return ""
}
