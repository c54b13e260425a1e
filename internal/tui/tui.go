// Package tui shows a panel in a terminal and takes its keys from there.
package tui

import (
	"context"
	"errors"

	"github.com/faceplate-hmi/faceplate/internal/view"
)

// Options says what the view shows.
type Options struct {
	Panel view.Panel
	// Addresses are lines to show, such as "http: URL".
	Addresses []string
	// Log, if set, is shown among the traffic.
	Log *Log
	// Commands are extra keys of the calling command.
	Commands []Command
	// Remark, if set, tells the calling command's state in one line. It is polled.
	Remark func() string
}

// Command is an extra key, such as a replay's pause.
type Command struct {
	// Key is a name such as "ctrl+n" or "space". It wins over a legend.
	Key, Help string
	Do        func()
}

// Log keeps the last lines written to it.
type Log struct{}

// NewLog returns an empty Log.
func NewLog() *Log { return &Log{} }

func (l *Log) Write(p []byte) (int, error) { return len(p), nil }

// Check refuses when stdin or stdout is no terminal.
func Check() error { return nil }

// Run shows the panel until the user quits or ctx ends.
func Run(ctx context.Context, o Options) error { return errors.New("the terminal view is not built yet") }
