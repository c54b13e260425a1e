// Package session runs panels together with the files, lines and servers that are
// opened for them, and stops them all in the right order. Every command that runs a
// panel in real time is built on it. It prints nothing and knows no view.
//
// A caller adds panels and opens whatever else it needs, calls [Session.Start] once
// nothing more can fail, and always calls [Session.Close].
package session

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
)

// diskTimeout is how long a slow disk may delay the start or the stop.
const diskTimeout = 5 * time.Second

// ParallelJobs is how many jobs [InParallel] runs at a time.
const ParallelJobs = store.MaxWriters

// Session is a set of running panels and their resources. It is not safe for concurrent use.
type Session struct {
	log     *slog.Logger
	panels  []*panel.Panel
	screens []keptScreen
	closers []io.Closer
	onStart []func()
}

// New returns an empty session.
func New(log *slog.Logger) *Session { return &Session{log: log} }

// AddPanel starts a panel. It writes to the session's log unless o has its own.
func (s *Session) AddPanel(o panel.Options) (*panel.Panel, error) {
	o.Log, o.Config = cmp.Or(o.Log, s.log), o.Config.Live()
	p, err := panel.New(o)
	if err == nil {
		s.panels = append(s.panels, p)
	}
	return p, err
}

// Own makes the session close a resource, unless err says that opening it failed.
// It returns err, so that it can wrap the call that opens the resource.
func (s *Session) Own(resource io.Closer, err error) error {
	if err == nil {
		s.closers = append(s.closers, resource)
	}
	return err
}

// OnStart adds a function for [Session.Start] to call.
func (s *Session) OnStart(f func()) { s.onStart = append(s.onStart, f) }

// Start saves the panels' settings to their state files and removes the screen files
// that were resumed. These changes wait until here so that a command which fails to
// open its line leaves the files as they were.
func (s *Session) Start() {
	withDiskTimeout(func(ctx context.Context) {
		var panels sync.WaitGroup
		for _, p := range s.panels {
			panels.Go(func() { p.Commit(ctx) })
		}
		InParallel(s.screens, keptScreen.remove)
		panels.Wait()
	})
	for _, f := range s.onStart {
		f()
	}
}

// Close stops the panels, saves their screens, and closes the resources in reverse
// order. The panels stop first, because they need their lines to release held keys.
func (s *Session) Close() {
	var panels sync.WaitGroup // in parallel, since each may wait briefly for its host
	for _, p := range s.panels {
		panels.Go(p.Close)
	}
	panels.Wait()
	if !withDiskTimeout(func(context.Context) { InParallel(s.screens, keptScreen.save) }) {
		s.log.Error("stopping although the disk has not taken every screen")
	}
	for _, resource := range slices.Backward(s.closers) {
		if err := resource.Close(); err != nil {
			s.log.Error(err.Error())
		}
	}
}

// withDiskTimeout runs work and reports whether it ended within diskTimeout. If not,
// it continues in the background, because a blocked write cannot be interrupted.
func withDiskTimeout(work func(context.Context)) bool {
	ctx, cancel := context.WithTimeout(context.Background(), diskTimeout)
	go func() {
		defer cancel()
		work(ctx)
	}()
	<-ctx.Done()
	return !errors.Is(ctx.Err(), context.DeadlineExceeded)
}

// InParallel runs job for each item, [ParallelJobs] at a time, and returns when all are done.
func InParallel[T any](items []T, job func(T)) {
	var jobs sync.WaitGroup
	slots := make(chan struct{}, ParallelJobs)
	for _, item := range items {
		slots <- struct{}{}
		jobs.Go(func() {
			job(item)
			<-slots
		})
	}
	jobs.Wait()
}
