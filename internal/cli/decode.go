package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/decode"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
)

func newDecode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode MODEL [FILE|-]",
		Short: "Name each command in a capture",
		Long: `Decode prints a line for each command and each run of text in a file, or in
standard input: its offset, its bytes as a script would send them, its name and
parameters, and any warning after a "!". A "<" marks what the panel answers.`,
		Example: `  printf '\x1b@\x1f$\x05\x02Hello' | faceplate decode kube
  faceplate decode kube capture.bin --format json
  faceplate decode qterm2 monitor.log --input auto`,
		Args: takes(1, 2),
	}
	settings := addSettings(cmd)
	input := addInput(cmd, capture.Raw)
	format := addChoice(cmd, "format", "lines for reading, or an object a line", formatText, formatJSON)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		newPrinter := decode.NewTextPrinter
		if format.value == formatJSON {
			newPrinter = decode.NewJSONPrinter
		}
		printer := newPrinter(cmd.OutOrStdout())
		input.paused, input.quiet = func() { _ = printer.Flush() }, console.IsTerminal(cmd.OutOrStdout())
		in, err := input.open(cmd, args[1:], config.Model())
		if err != nil {
			return err
		}
		defer in.Close()
		return errors.Join(offline.Decode(in.job(config, settings), &printer.Decoder), printer.Flush())
	}
	return cmd
}
