package logic

import (
	"errors"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
)

const (
	// A trace keeps at most maxWindows windows of windowEdges edges.
	windowEdges = 512
	maxWindows  = 16
	// maxCached is the most changes that are kept to save a second pass over the file.
	maxCached = 1 << 19
)

// window is an unbroken stretch of one channel.
type window struct {
	from, to float64
	high     bool // the level at from
	edges    []float64
}

// trace is what is kept of one channel: its first window, and others at even steps, so that
// noise at the start of a capture does not hide the rest.
type trace struct {
	known, high bool    // whether the channel has had a level, and its latest
	latest      float64 // when it took that level
	edges       int64
	windows     []window
	first       window // stays, even if it is of no use for finding the settings
	step        int64  // one window in this many is kept
	filling     bool   // the last window takes the next edge
}

func (t *trace) add(c samples.Change) {
	if t.known {
		if t.edges%windowEdges == 0 {
			t.nextWindow(c.At)
		}
		if t.filling {
			last := &t.windows[len(t.windows)-1]
			last.edges = append(last.edges, c.At)
		}
		t.edges++
	}
	t.known, t.high, t.latest = true, c.High, c.At
}

// nextWindow ends the window being filled, and opens another if it is one to keep.
func (t *trace) nextWindow(at float64) {
	t.closeWindow(at)
	t.step = max(t.step, 1)
	if t.edges/windowEdges%t.step != 0 {
		return
	}
	if len(t.windows) == maxWindows {
		for i := range maxWindows / 2 {
			t.windows[i] = t.windows[2*i]
		}
		t.windows, t.step = t.windows[:maxWindows/2], 2*t.step
	}
	t.windows, t.filling = append(t.windows, window{from: t.latest, high: t.high}), true
}

func (t *trace) closeWindow(at float64) {
	if t.filling {
		t.windows[len(t.windows)-1].to, t.filling = at, false
	}
}

func (t *trace) finish(end float64) {
	t.closeWindow(end)
	if t.edges > 0 {
		t.first = t.windows[0]
		t.dropPeriodic()
	}
}

// survey is the result of the first pass over some channels of a file.
type survey struct {
	file     samples.File
	channels []int   // indexes into the file's channels
	traces   []trace // one for each of them
	cutShort bool
	// cache holds every change and then the end, or is nil if there are too many.
	cache []samples.Change
}

func newSurvey(file samples.File, channels []int) (*survey, error) {
	s := &survey{file: file, channels: channels, traces: make([]trace, len(channels)), cache: []samples.Change{}}
	for r := file.Read(channels); ; {
		change, err := r.Next()
		if s.cache != nil && len(s.cache) < maxCached {
			s.cache = append(s.cache, change)
		} else {
			s.cache = nil
		}
		if err == nil {
			s.traces[change.Channel].add(change)
			continue
		}
		if !atEnd(err) {
			return nil, err
		}
		s.cutShort = errors.Is(err, samples.ErrCutShort)
		for i := range s.traces {
			s.traces[i].finish(change.At)
		}
		return s, nil
	}
}

func atEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, samples.ErrCutShort) }

// reread starts another pass over the same channels.
func (s *survey) reread() samples.Reader {
	if s.cache == nil {
		return s.file.Read(s.channels)
	}
	return &cacheReader{s.cache}
}

type cacheReader struct{ rest []samples.Change }

func (c *cacheReader) Next() (samples.Change, error) {
	change := c.rest[0]
	if len(c.rest) == 1 {
		return change, io.EOF
	}
	c.rest = c.rest[1:]
	return change, nil
}
