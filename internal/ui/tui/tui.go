// Package tui is the terminal view (--tui). It draws a [view.Panel] with its keypad and traffic,
// and turns keystrokes and mouse clicks into key presses. It is a Bubble Tea program, and the
// counterpart of the page in package web.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "charm.land/bubbletea/v2"
	"golang.org/x/term"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	framesPerSecond = 20
	// exitTimeout is how long a terminal that has stalled may delay the exit.
	exitTimeout = 2 * time.Second
)

// Options says what the view shows.
type Options struct {
	Panel view.Panel
	// Addresses are lines to show, such as "http: URL".
	Addresses []string
	// Log, if set, has its lines shown among the traffic.
	Log *Log
	// Commands are extra shortcuts that the caller provides.
	Commands []Command
	// Remark, if set, returns a line of status from the caller. The view polls it.
	Remark func() string
}

// Command is an extra shortcut, such as the one that pauses a replay.
type Command struct {
	// Key is a name such as "ctrl+n", "space" or "n". It takes precedence over a panel's legend,
	// but not over the view's own shortcuts.
	Key, Help string
	// Do must not block.
	Do func()
}

// Check returns an error that says why the view cannot run on standard input and output, or nil.
func Check() error {
	switch {
	case !console.IsTerminal(os.Stdin):
		return errors.New("--tui needs a terminal, and standard input is none (over SSH, use ssh -t)")
	case !console.IsTerminal(os.Stdout):
		return errors.New("--tui needs a terminal, and standard output is none")
	case os.Getenv("TERM") == "dumb":
		return errors.New("--tui needs a terminal that can move its cursor, and TERM is dumb")
	}
	return nil
}

// Run shows the panel until the user quits, the terminal hangs up or ctx ends.
// It then releases the keys that it holds, and restores the terminal.
func Run(ctx context.Context, o Options) error {
	if err := Check(); err != nil {
		return err
	}
	stdin := int(os.Stdin.Fd())
	cooked, err := term.GetState(stdin)
	if err != nil {
		return fmt.Errorf("terminal view: %w", err)
	}
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	m := newModel(o)
	defer m.close()

	program := tea.NewProgram(m, tea.WithFPS(framesPerSecond), tea.WithoutSignalHandler())
	ended := make(chan error, 1)
	go func() {
		defer close(ended)
		if _, err := program.Run(); err != nil && ctx.Err() == nil {
			ended <- fmt.Errorf("terminal view: %w", err)
		}
	}()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	case <-m.quit:
	}
	m.quitting.Store(true)
	m.held.ReleaseAll()
	m.liveness.awaitAnswer()
	go program.Quit()
	select {
	case err := <-ended:
		return err
	case <-time.After(exitTimeout):
		_ = term.Restore(stdin, cooked) // it fails if the terminal is gone
		return nil
	}
}
