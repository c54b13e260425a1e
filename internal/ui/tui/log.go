package tui

import (
	"bytes"
	"sync"
)

const (
	logLines      = 200
	logLineLength = 1024 // bytes
)

// Log replaces standard error while the view uses the terminal. Writes never wait for the view: if
// the view falls behind, the oldest lines are dropped.
type Log struct {
	changed chan struct{}

	mu      sync.Mutex
	lines   []string
	partial []byte
}

// NewLog returns an empty Log.
func NewLog() *Log { return &Log{changed: make(chan struct{}, 1)} }

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for line := range bytes.Lines(p) {
		text, complete := bytes.CutSuffix(line, []byte("\n"))
		l.partial = append(l.partial, text[:min(len(text), logLineLength-len(l.partial))]...)
		if complete {
			l.lines = last(append(l.lines, string(bytes.TrimSuffix(l.partial, []byte("\r")))), logLines)
			l.partial = l.partial[:0]
		}
	}
	select {
	case l.changed <- struct{}{}:
	default:
	}
	return len(p), nil
}

func (l *Log) take() (lines []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	lines, l.lines = l.lines, nil
	return lines
}

func last[T any](list []T, n int) []T { return list[max(0, len(list)-n):] }
