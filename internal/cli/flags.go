package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// settingsFlag is a repeatable flag of NAME=VALUE settings for a model.
type settingsFlag struct{ assignments []string }

// addSettings gives a command whose first argument is a model its --set flag.
func addSettings(cmd *cobra.Command) *settingsFlag {
	cmd.ValidArgsFunction = completeModel
	return addSettingsFlag(cmd, "set", "a setting as `NAME=VALUE`; repeat for more (see 'faceplate models MODEL')", 0)
}

// addSettingsFlag adds the settings of the model in argument modelArg.
func addSettingsFlag(cmd *cobra.Command, name, usage string, modelArg int) *settingsFlag {
	f := &settingsFlag{}
	cmd.Flags().StringArrayVar(&f.assignments, name, nil, usage)
	mustComplete(cmd, name, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) <= modelArg {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return settingCompletions(args[modelArg]), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	})
	return f
}

// configure checks the model and its settings, and prints the warnings about the files that they name.
func (f *settingsFlag) configure(cmd *cobra.Command, model string) (device.Config, error) {
	config, err := catalog.Configure(model, "", f.assignments...)
	if errors.As(err, new(*device.FileError)) {
		// Such errors begin with FILE:LINE, for an editor to jump to.
		cmd.PrintErrln(err)
		return config, errReported
	}
	if err != nil {
		return config, usageError{err}
	}
	printNotes(cmd, config.Notes())
	return config, nil
}

func printNotes(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		cmd.PrintErrln(note)
	}
}

func settingCompletions(model string) []string {
	m, err := catalog.Find(model)
	if err != nil {
		return nil
	}
	var list []string
	for _, s := range m.Settings {
		if len(s.Values) == 0 {
			list = append(list, s.Name+"=")
		}
		for _, value := range s.Values {
			list = append(list, s.Name+"="+value)
		}
	}
	return list
}

// completeModel completes the first argument as a model, and the others as files.
func completeModel(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var list []string
	for _, m := range catalog.Models() {
		list = append(list, cobra.CompletionWithDesc(m.Name, m.Title))
	}
	return list, cobra.ShellCompDirectiveNoFileComp
}

// choiceFlag is a flag that takes one of a few words.
type choiceFlag struct {
	name, value string
	values      []string
}

// addChoice adds a flag that takes one of values, by default the first.
func addChoice(cmd *cobra.Command, name, usage string, values ...string) *choiceFlag {
	f := &choiceFlag{name: name, value: values[0], values: values}
	cmd.Flags().Var(f, name, usage)
	mustComplete(cmd, name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	return f
}

func (f *choiceFlag) String() string { return f.value }
func (f *choiceFlag) Type() string   { return strings.Join(f.values, "|") }

func (f *choiceFlag) Set(word string) (err error) {
	f.value, err = suggest.Choose(f.name, word, f.values)
	return err
}

// limitFlag is a flag that takes a timeout, or "off".
type limitFlag time.Duration

func (f *limitFlag) Type() string { return "time" }

func (f *limitFlag) String() string {
	if *f == 0 {
		return device.Off
	}
	return time.Duration(*f).String()
}

func (f *limitFlag) Set(text string) error {
	limit, err := config.ParseLimit(text)
	*f = limitFlag(limit)
	return err
}

func mustComplete(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err) // It fails only for a flag that does not exist, which is a bug.
	}
}

// anyNumber as the upper limit of [takes] allows any number of arguments.
const anyNumber = -1

// takes checks the number of arguments, and puts the command's usage line in the error.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing: %s", cmd.UseLine())
		case most != anyNumber && len(args) > most:
			return fmt.Errorf("%q is one argument too many: %s", args[most], cmd.UseLine())
		}
		return nil
	}
}

// untilStopped returns a context that SIGINT, SIGTERM or a hang-up ends. A
// second signal ends the process at once.
func untilStopped(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // nohup ignores it, and that must stay so.
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
