package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
)

func newDetect() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "detect [FILE|-]",
		Short: "Tell which panel a capture is meant for",
		Long: `Detect reads what a host has sent, and prints its best guess of the model and
settings, and then the evidence for and against each command table. If the capture
does not tell, the first line begins with "cannot tell" and the exit status is 1.

With --line, it listens to a live line and finds the baud rate and format too. It
never transmits, and asks for a restart if the machine draws only at its start.`,
		Example: `  faceplate detect capture.bin
  faceplate detect monitor.log
  faceplate detect samples.sr
  faceplate detect line.jsonl --format json
  faceplate detect --line /dev/ttyUSB0`,
		Args: takes(0, 1),
	}
	input := addInput(cmd, capture.Auto)
	format := addChoice(cmd, "format", "a report for reading, or one object", formatText, formatJSON)
	live := addLiveLine(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if live.isGiven(cmd) {
			return live.detect(cmd, args, format.value)
		}
		in, err := input.open(cmd, args, nil)
		if err != nil {
			return err
		}
		defer in.Close()
		result, err := offline.Detect(in.Source, input.form.value == string(capture.Raw))
		if err != nil {
			return err
		}
		if format.value == formatJSON {
			err = newJSONEncoder(cmd.OutOrStdout()).Encode(result)
		} else {
			next := nextCommands(&result, args, input.repeated(cmd, in.Imported))
			_, err = fmt.Fprint(cmd.OutOrStdout(), result.String(), next)
		}
		if err == nil && result.Guess == nil {
			return errReported
		}
		return err
	}
	return cmd
}

// nextCommands suggests what to run on the same capture.
func nextCommands(r *detect.Result, args []string, flags string) string {
	file := "FILE"
	if len(args) > 0 && args[0] != stdio {
		file = shellWord(args[0])
	}
	file += flags
	switch {
	case r.Guess != nil:
		return fmt.Sprintf("\nTry next:\n  faceplate render %[1]s %[2]s\n  faceplate decode %[1]s %[2]s\n",
			r.Guess, file)
	case r.Inconclusive.Reason == detect.HexDump:
		return fmt.Sprintf("\nTry next:\n  faceplate detect %s --input hex\n", file)
	}
	return ""
}

var bareWord = lazy.Regexp(`^[\w./:@+,=-]+$`)

// shellWord quotes a file's name so that it can be pasted into a command line.
func shellWord(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return quoteForShell(name)
}

func quoteForShell(name string) string {
	if bareWord().MatchString(name) {
		return name
	}
	return "'" + strings.ReplaceAll(console.Printable(name), "'", `'\''`) + "'"
}
