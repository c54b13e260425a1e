package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

const (
	// MaxBacklog is how many bytes may wait for a slow disk before events are dropped.
	MaxBacklog = 16 << 20
	// closeTimeout is how long a disk that hangs may delay the end.
	closeTimeout = 5 * time.Second
)

// Recorder writes a recording without ever making its caller wait. It is safe
// for concurrent use.
type Recorder struct {
	w    io.WriteCloser
	name string
	warn func(string)
	wake chan struct{}
	done chan error // nil before Begin

	mu       sync.Mutex
	backlog  *bytes.Buffer
	dropping bool
	stopped  bool
}

// Create opens the file of a recording, and buffers events until [Recorder.Begin].
// Unless overwrite is set, it returns [os.ErrExist] for a file that exists. Later
// errors go to warn.
func Create(path string, overwrite bool, h Header, warn func(string)) (*Recorder, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, FileMode)
	created := err == nil
	info, statErr := os.Stat(path)
	if errors.Is(err, os.ErrExist) && statErr == nil && (overwrite || !info.Mode().IsRegular()) {
		f, err = os.OpenFile(path, os.O_WRONLY, FileMode)
	}
	if err != nil {
		return nil, err
	}
	return newRecorder(&file{File: f, created: created, warn: warn}, path, h, warn), nil
}

// file is truncated only by its first write. A new file that was never written is removed.
type file struct {
	*os.File
	created, written bool
	warn             func(string)
}

func (f *file) Write(p []byte) (int, error) {
	if !f.written {
		f.written = true
		if err := Empty(f.File, f.warn); err != nil {
			return 0, err
		}
	}
	return f.File.Write(p)
}

func (f *file) Close() error {
	_ = f.Sync() // a pipe or a device cannot be synced
	err := f.File.Close()
	if f.created && !f.written {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return err
}

func newRecorder(w io.WriteCloser, name string, h Header, warn func(string)) *Recorder {
	r := &Recorder{w: w, name: name, warn: warn, wake: make(chan struct{}, 1), backlog: &bytes.Buffer{}}
	appendLine(r.backlog, h.line())
	r.signal()
	return r
}

// Begin starts writing. A recorder that is closed without it leaves no trace.
func (r *Recorder) Begin() {
	r.done = make(chan error, 1)
	go func() { r.done <- errors.Join(r.write(r.w), r.w.Close()) }()
}

func (r *Recorder) signal() {
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// Add records an event. It keeps no reference to the event's slices.
func (r *Recorder) Add(e Event) {
	r.mu.Lock()
	defer r.mu.Unlock()
	full := r.backlog.Len() > MaxBacklog
	switch {
	case r.stopped, full && r.dropping:
		return
	case full:
		r.warn(fmt.Sprintf("%s is written too slowly, so events are missing from it", r.name))
		e, r.dropping = Event{At: e.At, Kind: Gap}, true
	default:
		r.dropping = false
	}
	appendLine(r.backlog, e.line())
	r.signal()
}

func (r *Recorder) write(w io.Writer) error {
	for spare, last := (&bytes.Buffer{}), false; !last; spare.Reset() {
		<-r.wake
		r.mu.Lock()
		r.backlog, spare, last = spare, r.backlog, r.stopped
		r.mu.Unlock()
		if _, err := w.Write(spare.Bytes()); err != nil {
			r.mu.Lock()
			r.stopped, r.backlog = true, &bytes.Buffer{}
			r.mu.Unlock()
			r.warn(fmt.Sprintf("the recording has stopped, and the panel goes on: %v", err))
			return fmt.Errorf("the recording is incomplete: %w", err)
		}
	}
	return nil
}

// Close ends the recording at the given time. Call it once.
func (r *Recorder) Close(at time.Duration) error {
	if r.done == nil {
		return r.w.Close()
	}
	r.mu.Lock()
	if !r.stopped {
		appendLine(r.backlog, Event{At: at, Kind: End}.line())
	}
	r.stopped = true
	r.mu.Unlock()
	r.signal()
	select {
	case err := <-r.done:
		return err
	case <-time.After(closeTimeout):
		return fmt.Errorf("the recording is incomplete: %s takes no more", r.name)
	}
}
