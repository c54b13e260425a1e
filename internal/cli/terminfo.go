package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/tool/terminfo"
)

func newTerminfo() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "terminfo MODEL",
		Short: "Print a terminfo entry, so that a curses program can draw on a panel",
		Long: `Print a model's terminfo entry for tic to compile. A curses program then draws
on the panel and reads its keys. Give the settings that the panel has, since
its size and its commands depend on them. If terminfo cannot describe the
model, as when it takes only packets, the command says why and fails.`,
		Example: `  faceplate terminfo apt1000g | tic -
  faceplate terminfo kube --set emulation=cd5220`,
		Args: takes(1, 1),
	}
	settings := addSettings(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		entry, err := terminfo.Entry(config)
		if err != nil {
			return err
		}
		_, err = io.WriteString(cmd.OutOrStdout(), entry)
		return err
	}
	return cmd
}
