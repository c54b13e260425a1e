// Package cli is the faceplate command: its flags, its help texts and what it prints.
// Each command has a file that checks the flags and calls the package that does the
// work, which is under internal/tool, or is session or serve.
//
// Results go to standard output, and logs and warnings to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailed
	exitUsage
)

// version is set by the linker in a release.
var version string

// errReported makes a command fail without a message, because it has already printed one.
var errReported = errors.New("failed")

// usageError is a mistake in the command line. It gives exitUsage and a pointer to the help.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Main runs the process's command line and returns its exit status.
func Main() int {
	if mousetrap.StartedByExplorer() {
		cobra.MousetrapHelpText = "" // Otherwise cobra refuses to run.
		return runFromExplorer(os.Args[1:], os.Stdin, os.Stderr, func(args []string) int {
			os.Args = append(os.Args[:1], args...)
			return run(context.Background())
		})
	}
	return run(context.Background())
}

func run(ctx context.Context) int {
	root := newRoot()
	if runtime.GOOS == "windows" {
		expandWildcardsIn(root)
	}
	// cobra does not mark its own usage errors, so any error before the command starts counts as one.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errReported):
		return exitFailed
	case !started || errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "faceplate: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitUsage
	}
	fmt.Fprintf(os.Stderr, "faceplate: %v\n", err)
	return exitFailed
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "faceplate",
		Short: "A serial operator terminal in software",
		Long: `Faceplate behaves like a serial text panel, so that a machine or a till runs
against it unchanged. It has never been tried against real hardware, and it is
not a safety device.`,
		Example: `  faceplate demo
  faceplate run kube
  faceplate models`,
		Version:       buildVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		newSetup(),
		newDemo(),
		newRun(),
		newServe(),
		newInstall(),
		newBridge(),
		newModels(),
		newPorts(),
		newRender(),
		newDecode(),
		newDetect(),
		newImport(),
		newReplay(),
		newTest(),
		newTap(),
		newQData(),
		newShow(),
		newSend(),
		newMessages(),
		newTerminfo(),
	)
	acceptModelsInWords(root)
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "completion" {
			cmd.Example = "  source <(faceplate completion bash)"
		}
		if cmd.HasSubCommands() && !cmd.Runnable() {
			cmd.RunE = needSubcommand
		}
	}
	return root
}

// needSubcommand returns a usage error for a missing or unknown subcommand. Without it,
// cobra would print the help and exit with 0.
func needSubcommand(cmd *cobra.Command, args []string) error {
	var names []string
	for _, sub := range cmd.Commands() {
		names = append(names, sub.Name())
	}
	if len(args) == 0 {
		return usagef("%s needs one of: %s", cmd.Name(), strings.Join(names, ", "))
	}
	return usageError{suggest.Unknown(cmd.Name()+" command", args[0], names)}
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
