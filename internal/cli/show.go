package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/show"
)

func newShow() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show MODEL --line LINE [ROW...]",
		Short: "Put text on a real panel",
		Long: `Show puts its arguments on a panel, one to a row. With none it shows screens
from standard input as they come. A screen ends when it is full, at a form feed,
after a pause, and at the end of the input.`,
		Example: `  faceplate show qtp-c2 --line /dev/ttyUSB0 'Tank 1' 'Level 87 %'
  faceplate show kube --line COM3 -- Discount -1.50
  while :; do date +%T; sleep 1; done | faceplate show kube --line /dev/ttyUSB0`,
		Args: takes(1, anyNumber),
	}
	flags := addHostFlags(cmd)
	pause := cmd.Flags().Duration("pause", 100*time.Millisecond,
		"the silence on standard input that ends a screen; 0 for none")
	redraw := addRedraw(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkRedraw(*redraw); err != nil {
			return err
		}
		flags.redraw = *redraw
		config, err := flags.settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		rows, err := show.Rows(config, args[1:])
		if err != nil {
			return usageError{err}
		}
		return flags.drive(cmd, args[0], func(ctx context.Context, p host.Panel) error {
			if len(rows) > 1 || len(rows) == 1 && rows[0] != stdio {
				return p.Show(ctx, rows...)
			}
			in, _ := openInput(cmd, nil) // Opening standard input cannot fail.
			return show.Stream(ctx, p, in, *pause, func(err error) { cmd.PrintErrln(console.Printable(err.Error())) })
		})
	}
	return cmd
}
