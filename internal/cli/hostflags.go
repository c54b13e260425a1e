package cli

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/line"
)

// hostFlags are the flags of a command that drives a panel.
type hostFlags struct {
	settings *settingsFlag
	line     *lineFlag
	options  *line.Options
	redraw   time.Duration
}

func addHostFlags(cmd *cobra.Command) hostFlags {
	f := hostFlags{
		settings: addSettings(cmd), line: addLine(cmd, "line", "", "the `LINE` to the panel"),
		options: addLineOptions(cmd),
	}
	cobra.CheckErr(cmd.MarkFlagRequired("line"))
	return f
}

func addRedraw(cmd *cobra.Command) *time.Duration {
	const defaultRedraw = 5 * time.Second
	return cmd.Flags().Duration("redraw", defaultRedraw,
		"how often to draw the real panel again, in case it lost its screen; 0 for never")
}

func checkRedraw(every time.Duration) error {
	if every != 0 && every < time.Second {
		return usagef("--redraw is at least 1s, or 0 for never")
	}
	return nil
}

// drive opens the line, waits until the panel is connected, and runs work.
func (f hostFlags) drive(cmd *cobra.Command, model string, work func(context.Context, host.Panel) error) (err error) {
	ctx, stop := untilStopped(cmd)
	defer stop()
	var lastPrinted atomic.Value
	bus := host.NewBus(f.line.spec, host.Options{
		Wait: f.options.Wait, RS485: f.options.RS485, DropEcho: f.options.DropEcho, Force: f.options.Force,
		Redraw: f.redraw, Notify: func(text string) { lastPrinted.Store(text); printLineEvent(cmd, text) },
	})
	defer func() {
		err = errors.Join(interrupted(err), bus.Close())
		if err != nil && lastPrinted.Load() == err.Error() { // A retry in the driver has already printed it.
			err = errReported
		}
	}()
	p, err := bus.Open(ctx, model, f.settings.assignments...)
	if err != nil {
		return err
	}
	if err := awaitPeer(cmd, bus.Address(), func() error { return bus.AwaitPeer(ctx) }); err != nil {
		return err
	}
	return work(ctx, p)
}

// interrupted replaces "context canceled" with "interrupted" in the error that Ctrl-C causes.
func interrupted(err error) error {
	if !errors.Is(err, context.Canceled) {
		return err
	}
	return errors.New(strings.Replace(err.Error(), context.Canceled.Error(), "interrupted", 1))
}

// printLineEvent prints an event of the line. It omits a successful connection, so that
// a script that works prints nothing.
func printLineEvent(cmd *cobra.Command, text string) {
	if text != "" && !strings.HasSuffix(text, " connected") {
		cmd.PrintErrln(console.Printable(text))
	}
}

// awaitPeer calls wait, and prints the line's address unless that returns at once.
func awaitPeer(cmd *cobra.Command, address string, wait func() error) error {
	const delay = 50 * time.Millisecond
	timer := time.AfterFunc(delay, func() { cmd.PrintErrln(labelled("line", address), "(waiting for the panel)") })
	defer timer.Stop()
	return wait()
}
