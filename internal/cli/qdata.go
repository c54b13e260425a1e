package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

func newQData() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "qdata",
		Short: "Check, print and retrieve a QTERM's QDATA files",
		Long: `A QDATA file sets a QTERM's parameters, keys and custom characters. Load one
with --set qdata=FILE. Faceplate cannot load it into a real terminal.`,
		Example: `  faceplate qdata default qterm2 > press.qdata
  faceplate qdata check press.qdata
  faceplate run qterm2 --set qdata=press.qdata`,
	}
	cmd.AddCommand(newQDataCheck(), newQDataDefault(), newQDataRetrieve())
	return cmd
}

func newQDataCheck() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "List a QDATA file's errors and warnings",
		Long: `List a QDATA file's errors and warnings as FILE:LINE:COLUMN: cause. The exit
status is 1 if there is an error; a file with only warnings loads.`,
		Example: `  faceplate qdata check QDATA24.V30
  faceplate qdata check QDATA40.V21 --model qterm4 --set keypad=40`,
		Args: takes(1, 1),
	}
	model := cmd.Flags().String("model", qdata.DefaultModel, "the `MODEL` that the file is for")
	mustComplete(cmd, "model", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return completeQTerm(cmd, nil, "")
	})
	settings := &settingsFlag{}
	cmd.Flags().StringArrayVar(&settings.assignments, "set", nil, "a setting as `NAME=VALUE`, such as keypad=40")
	mustComplete(cmd, "set", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return settingCompletions(*model), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	})
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		_, terminal, err := configureQTerm(cmd, settings, *model)
		if err != nil {
			return err
		}
		entries, notes, err := terminal.Load(args[0])
		printNotes(cmd, notes)
		if err != nil {
			cmd.PrintErrln(err)
			if errors.Is(err, qdata.ErrNeedsIV) {
				cmd.PrintErrln(qdata.NeedsIVHint)
			}
			return errReported
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: OK for a %s with %d keys (values: %d, warnings: %d)\n",
			args[0], terminal.Model, terminal.Rows*terminal.Cols, len(entries), len(notes))
		return err
	}
	return cmd
}

func newQDataDefault() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "default MODEL",
		Short: "Print a complete QDATA file with comments, to edit",
		Long: `Print a complete QDATA file with comments. It holds the factory's values, but for
those that --set changes. The line's settings are commented out unless --set gives
them, so that loading the file leaves them as they are.`,
		Example: `  faceplate qdata default qterm2 > press.qdata
  faceplate qdata default qterm4 --set keypad=40`,
		Args: takes(1, 1),
	}
	settings := addSettings(cmd)
	cmd.ValidArgsFunction = completeQTerm
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, terminal, err := configureQTerm(cmd, settings, args[0])
		if err != nil {
			return err
		}
		_, err = io.WriteString(cmd.OutOrStdout(), terminal.Commented(config.Programmed(device.Memory{}).EEPROM))
		return err
	}
	return cmd
}

func newQDataRetrieve() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "retrieve MODEL",
		Short: "Print a panel's stored configuration as a QDATA file",
		Long: `Print a panel's stored configuration as a QDATA file, also while the panel runs.
The keypad is not stored: for a panel with 40 keys, give --set keypad=40.`,
		Example: `  faceplate qdata retrieve qterm2 > backup.qdata
  faceplate qdata retrieve qterm4 --name press-1 --state /var/lib/faceplate --set keypad=40`,
		Args: takes(1, 1),
	}
	settings, state := addSettings(cmd), addState(cmd)
	cmd.ValidArgsFunction = completeQTerm
	name := cmd.Flags().String("name", "", "the panel's `NAME` (default: the model's)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, terminal, err := configureQTerm(cmd, settings, args[0])
		if err != nil {
			return err
		}
		memory, err := state.read(*name, config.Model())
		if err != nil {
			return err
		}
		text, err := terminal.Retrieve(memory.EEPROM)
		if err != nil {
			return fmt.Errorf("panel %s cannot be retrieved: %w", cmp.Or(*name, terminal.Model), err)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), text)
		return err
	}
	return cmd
}

func configureQTerm(cmd *cobra.Command, settings *settingsFlag, model string) (device.Config, qdata.Terminal, error) {
	config, err := settings.configure(cmd, model)
	if err != nil {
		return config, qdata.Terminal{}, err
	}
	terminal, ok := qdata.TerminalOf(config)
	if !ok {
		return config, terminal, usagef("the %s has no QDATA: give a QTERM, such as %s",
			config.Model().Name, qdata.DefaultModel)
	}
	return config, terminal, nil
}

func completeQTerm(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var list []string
	for _, m := range catalog.Models() {
		config, _ := m.Configure("") // It cannot fail without settings.
		if _, ok := qdata.TerminalOf(config); ok && len(args) == 0 {
			list = append(list, cobra.CompletionWithDesc(m.Name, m.Title))
		}
	}
	return list, cobra.ShellCompDirectiveNoFileComp
}
