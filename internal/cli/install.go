package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/install"
)

func newInstall() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "install FILE",
		Short: "Run a file's panels as a service, from every boot on",
		Long: `Install copies a file of setup or serve to /etc/faceplate, with the files that it
names and the EEPROMs that the service lacks, checks it, and restarts the service.
What it replaces is kept as a backup. Without the .deb, it also sets the service up.
It is for Linux with systemd; elsewhere it prints the command to use instead.`,
		Example: `  sudo faceplate install press.toml --dry-run
  sudo faceplate install press.toml
  sudo faceplate install plant.toml --kiosk --panel press`,
		Args:              takes(1, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	var o install.Options
	flags := cmd.Flags()
	flags.BoolVar(&o.DryRun, "dry-run", false, "only say what would be done")
	flags.BoolVar(&o.Replace, "replace", false, "give up the service's panels that the file lacks")
	flags.StringVar(&o.FromState, "from-state", "", "take the EEPROMs from `DIR`, and not from your state folder")
	flags.BoolVar(&o.ReplaceState, "replace-state", false, "copy your EEPROMs even over those that the service has")
	flags.BoolVar(&o.Kiosk, "kiosk", false, "show the panel on this computer's whole screen, from the next boot on")
	flags.StringVar(&o.KioskPanel, "panel", "", "the `NAME` of the kiosk's panel, if the file has several")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if o.KioskPanel != "" && !o.Kiosk {
			return usagef("--panel needs --kiosk: the service always runs all panels of the file")
		}
		o.File = args[0]
		o.Say = func(text string) { fmt.Fprintln(cmd.OutOrStdout(), console.Printable(text)) }
		err := install.Run(o)
		if errors.As(err, new(config.Faults)) {
			cmd.PrintErrln(err) // They begin with FILE:LINE, for an editor to jump to.
			return errReported
		}
		return err
	}
	return cmd
}
