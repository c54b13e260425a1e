package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/line"
)

// hostFlags are the flags of a command that drives a panel.
type hostFlags struct {
	settings *settingsFlag
	line     *lineFlag
	options  *line.Options
}

func addHostFlags(cmd *cobra.Command) hostFlags {
	f := hostFlags{addSettings(cmd), addLine(cmd, "line", "", "the `LINE` to the panel"), addLineOptions(cmd)}
	cobra.CheckErr(cmd.MarkFlagRequired("line"))
	return f
}

// drive runs work on the panel, once the line has a peer.
func (f hostFlags) drive(cmd *cobra.Command, model string, work func(context.Context, host.Panel) error) (err error) {
	if _, err := f.settings.configure(cmd, model); err != nil {
		return err
	}
	ctx, stop := untilStopped(cmd)
	defer stop()
	bus := host.NewBus(f.line.spec, host.Options{
		Wait: f.options.Wait, RS485: f.options.RS485, DropEcho: f.options.DropEcho,
		Notify: func(text string) { cmd.PrintErrln(text) },
	})
	defer func() { err = errors.Join(err, bus.Close()) }()
	p, err := bus.Open(ctx, model, f.settings.assignments...)
	if err != nil {
		return err
	}
	cmd.PrintErrln("line:", bus.Address())
	if err := bus.AwaitPeer(ctx); err != nil {
		return err
	}
	return work(ctx, p)
}
