package setup

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/listen"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A guess is a draft that the user may pick. It runs on no line, so its answers go nowhere.
type guess struct {
	Panel    string   `json:"panel"` // the name of its view
	Title    string   `json:"title"`
	Settings []string `json:"settings"` // without those that all guesses share

	entry    config.Entry
	setAside []string
	notes    []string
	config   device.Config
	running  *panel.Panel
}

// A search finds a line's settings in the background. It then passes the host's bytes to the
// guesses, so that their screens are live. Its methods are called with the server locked.
type search struct {
	views     *view.Directory
	answerNow context.CancelFunc
	cancel    context.CancelFunc
	shown     chan struct{} // closed once guesses is set
	done      chan struct{}
	guessed   bool
	guesses   []*guess

	mu       sync.Mutex
	progress listen.Progress
	heard    bool
	outcome  *listen.Outcome // nil while it searches
	err      error           // the line's
}

func startSearch(ctx context.Context, e config.Entry, views *view.Directory) *search {
	s := &search{views: views, shown: make(chan struct{}), done: make(chan struct{})}
	ctx, s.cancel = context.WithCancel(ctx)
	searching, answerNow := context.WithTimeout(ctx, listen.DefaultTimeout)
	s.answerNow = answerNow
	go func() {
		defer close(s.done)
		port, err := line.OpenMonitor(e.Line, e.ForcePort)
		if err != nil {
			s.end(&listen.Outcome{}, err)
			return
		}
		defer port.Close()
		outcome, err := listen.Run(searching, port, s.report)
		s.end(&outcome, err)
		if err == nil {
			s.end(&outcome, s.follow(ctx, port, &outcome))
		}
	}()
	return s
}

func (s *search) report(p listen.Progress) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.progress, s.heard = p, s.heard || p.Bytes > 0
}

func (s *search) end(o *listen.Outcome, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.outcome, s.err = o, err
}

// result returns nil until the search has ended.
func (s *search) result() *listen.Outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.outcome
}

// show starts the guesses, and gives them the bytes that the search has heard.
func (s *search) show(guesses []*guess) {
	for i, g := range guesses {
		var err error
		g.Panel = fmt.Sprint("guess-", i+1)
		g.running, err = panel.New(panel.Options{Name: g.Panel, Config: g.config})
		if err == nil {
			g.running.Offer(s.result().Data...)
			s.views.Add(view.Of(g.running, view.Options{WatchOnly: true}))
			s.guesses = append(s.guesses, g)
		}
	}
	s.guessed = true
	close(s.shown)
}

// follow passes the host's bytes to the guesses until ctx ends or the line fails.
func (s *search) follow(ctx context.Context, port *line.Monitor, o *listen.Outcome) error {
	select {
	case <-s.shown:
	case <-ctx.Done():
		return nil
	}
	if len(s.guesses) == 0 {
		return nil
	}
	settings := s.guesses[0].config.Port()
	settings = wire.Port{Baud: settings.Baud, Format: settings.Format, NinthBit: o.Line != nil && o.Line.NinthBit}
	if err := port.Configure(settings); err != nil {
		return err
	}
	for {
		chunks, err := port.Read(ctx)
		if err != nil {
			return err
		}
		if port.Adjustable() && !settings.NinthBit { // then a mark is an error, and no address
			chunks = slices.DeleteFunc(chunks, func(c wire.Chunk) bool { return c.Marked })
		}
		for _, g := range s.guesses {
			g.running.Receive(chunks...)
		}
	}
}

func (s *search) status() searchStatus {
	s.mu.Lock()
	defer s.mu.Unlock()
	p, o := s.progress, s.outcome
	if !s.guessed {
		status := searchStatus{
			Phase: phaseSearching, Bytes: p.Bytes, Restarts: p.Restarts, Waiting: p.Waiting, Heard: s.heard,
		}
		if p.Trying != (wire.Port{}) {
			status.Trying = p.Trying.String()
		}
		return status
	}
	status := searchStatus{Phase: phaseEnded, Heard: s.heard, Guesses: s.guesses, Notes: slices.Clone(o.Notes)}
	if o.Line != nil {
		status.Found = o.Line.String()
	}
	switch {
	case s.err != nil:
		status.Problem = fmt.Sprintf("%v. Check the port, and listen again", s.err)
	case len(s.guesses) > 0:
		status.Notes = append(status.Notes, s.guesses[0].notes...)
		if o.Inconclusive != nil {
			status.Problem = "these are weak guesses, since the traffic looks like " + o.Inconclusive.Text
		}
		if o.Line != nil && o.Line.Format == "" {
			status.Problem = "the format may be " + strings.Join(o.Line.Formats, " or ") +
				". If the machine ignores the keys, come back and try another"
		}
	case o.Inconclusive != nil && o.Inconclusive.Reason == listen.Silent:
		status.Problem = "nothing has arrived"
	case o.Inconclusive != nil:
		status.Problem = fmt.Sprintf("it looks like %s. %s", o.Inconclusive.Text, o.Inconclusive.Advice)
	default:
		status.Problem = fmt.Sprintf("no model can run at %s. The old panel may be of another kind", status.Found)
	}
	return status
}

// close returns once the line is free.
func (s *search) close() {
	s.cancel()
	s.answerNow()
	for _, g := range s.guesses {
		s.views.Remove(g.Panel)
		g.running.Close()
	}
	<-s.done
}
