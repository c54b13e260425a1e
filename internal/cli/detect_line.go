package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/listen"
	"github.com/faceplate-hmi/faceplate/line"
)

// liveLineFlags are the flags of detect that go with --line.
type liveLineFlags struct {
	line    *lineFlag
	timeout time.Duration
	force   bool
}

var liveLineFlagNames = []string{"line", "timeout", "force-port"}

func addLiveLine(cmd *cobra.Command) *liveLineFlags {
	f := &liveLineFlags{line: addLine(cmd, "line", "", "listen to this `LINE`"), timeout: listen.DefaultTimeout}
	cmd.Flags().Var((*limitFlag)(&f.timeout), "timeout", "with --line, answer after this long at the latest, or off")
	addForcePort(cmd, &f.force)
	return f
}

func (*liveLineFlags) isGiven(cmd *cobra.Command) bool {
	return slices.ContainsFunc(liveLineFlagNames, cmd.Flags().Changed)
}

func (f *liveLineFlags) check(cmd *cobra.Command, args []string) (err error) {
	if f.line.spec == "" {
		return usagef("--timeout and --force-port need --line")
	}
	if len(args) > 0 {
		return usagef("give either a file or --line")
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name != "format" && !slices.Contains(liveLineFlagNames, flag.Name) {
			err = usagef("--%s is for a file, and not for --line", flag.Name)
		}
	})
	return err
}

func (f *liveLineFlags) detect(cmd *cobra.Command, args []string, format string) error {
	if err := f.check(cmd, args); err != nil {
		return err
	}
	signal.Ignore(syscall.SIGPIPE) // the port must get its settings back even if nobody reads our output
	ctx, stop := untilStopped(cmd)
	defer stop()
	if f.timeout > 0 {
		ctx, stop = context.WithTimeout(ctx, f.timeout)
		defer stop()
	}
	port, err := line.OpenMonitor(f.line.spec, f.force)
	if err != nil {
		return err
	}
	progress := searchPrinter{Progress: console.NewProgress(cmd.ErrOrStderr())}
	fmt.Fprintf(progress, "Listening to %s. Nothing is sent. Ctrl-C gives the answer so far.\n",
		console.Printable(port.Address()))
	outcome, err := listen.Run(ctx, port, progress.print)
	progress.Clear()
	closeErr := port.Close()
	if err != nil && outcome.Bytes == 0 {
		return errors.Join(err, closeErr)
	}
	err = errors.Join(err, closeErr, f.print(cmd.OutOrStdout(), &outcome, format))
	if err == nil && outcome.Guess == nil {
		return errReported
	}
	return err
}

func (f *liveLineFlags) print(out io.Writer, o *listen.Outcome, format string) error {
	if format == formatJSON {
		return newJSONEncoder(out).Encode(o)
	}
	// The search's notes belong with the answer, ahead of the evidence.
	answer, evidence, _ := strings.Cut(strings.TrimSpace(o.String()), "\n\n")
	var lines []string
	if o.Guess != nil && o.Line != nil {
		lines = append(lines, fmt.Sprintf("The line is set to %v.", o.Line))
	}
	parts := []string{strings.Join(slices.Concat([]string{answer}, lines, o.Notes), "\n")}
	if evidence != "" {
		parts = append(parts, evidence)
	}
	if o.Guess != nil {
		next := fmt.Sprintf("faceplate tap %v --line %s", o.Guess, quoteForShell(f.line.spec))
		parts = append(parts, "Try next:\n  "+next)
	}
	_, err := fmt.Fprintln(out, strings.Join(parts, "\n\n"))
	return err
}

// searchPrinter prints a line for each step of a search. On a terminal, it also counts the bytes.
type searchPrinter struct {
	*console.Progress
	last listen.Progress
	best string
}

func (p *searchPrinter) print(now listen.Progress) {
	if now.Best != p.last.Best && now.Best.Guess != nil && now.Best.Headline() != p.best {
		p.best = now.Best.Headline()
		fmt.Fprintln(p, "So far:", p.best)
	}
	if now.Trying != p.last.Trying {
		fmt.Fprintln(p, "Trying", now.Trying)
	}
	switch now.Restarts {
	case p.last.Restarts:
	case 1:
		fmt.Fprintln(p, "The line is quiet. Restart the machine now, or make its screen change.")
	default:
		fmt.Fprintln(p, "Restart the machine again, or make its screen change.")
	}
	p.Show("%d bytes", now.Bytes)
	p.last = now
}
