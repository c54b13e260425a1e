package setup

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/listen"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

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
	doubt     string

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
		if err == nil {
			err = setPort(port, outcome.Line)
		}
		s.end(&outcome, err)
		if err == nil {
			s.end(&outcome, s.follow(ctx, port, &outcome))
		}
	}()
	return s
}

// setPort gives a port the settings that the search has found, which may not be the last that it tried.
func setPort(port *line.Monitor, l *traffic.Line) error {
	if l == nil {
		return nil
	}
	format, err := wire.ParseFormat(l.Format)
	if err != nil {
		format = wire.Format8N1 // it reads all the formats that a search cannot tell apart
	}
	return port.Configure(wire.Port{Baud: l.Baud, Format: format, NinthBit: l.NinthBit})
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
func (s *search) show(guesses []*guess, doubt string) {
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
	s.guessed, s.doubt = true, doubt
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
	for {
		chunks, err := port.Read(ctx)
		if err != nil {
			return err
		}
		if o.Line != nil && !o.Line.NinthBit { // then a mark is an error, and no address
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
	if len(s.guesses) > 0 {
		status.Notes = append(status.Notes, s.guesses[0].notes...)
	}
	status.Problem = s.doubt
	if s.err != nil {
		status.Problem = fmt.Sprintf("%v. Check the port, and listen again", s.err)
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
