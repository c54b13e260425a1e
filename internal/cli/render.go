package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/offline"
	"github.com/faceplate-hmi/faceplate/internal/ui/picture"
)

// The values of --format.
const (
	formatText = "text"
	formatJSON = "json"
	formatPNG  = "png"
)

func newRender() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "render MODEL [FILE|-]",
		Short: "Show the screen that a capture leaves",
		Long: `Render gives a factory-new panel the bytes of a file, or of standard input, and
prints its screen. The file may also be a recording or, with --input auto, another
tool's log or a logic analyser's samples. Warnings go to standard error and leave
the exit status at 0.`,
		Example: `  printf '\x0cTotal   12.50' | faceplate render kube
  faceplate render kube capture.bin --set emulation=cd5220 --format json
  faceplate render qterm2 capture.bin --format png > screen.png`,
		Args: takes(1, 2),
	}
	settings := addSettings(cmd)
	input := addInput(cmd, capture.Raw)
	format := addChoice(cmd, "format", "the bare rows, the whole snapshot, or a picture",
		formatText, formatJSON, formatPNG)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		if format.value == formatPNG && console.IsTerminal(cmd.OutOrStdout()) {
			return usagef("a PNG cannot be shown on a terminal: add > screen.png")
		}
		in, err := input.open(cmd, args[1:], config.Model())
		if err != nil {
			return err
		}
		defer in.Close()
		d, err := offline.Render(in.job(config, settings))
		if err != nil {
			return err
		}
		return writeSnapshot(cmd.OutOrStdout(), format.value, d)
	}
	return cmd
}

func writeSnapshot(w io.Writer, format string, d *device.Device) error {
	s := d.Snapshot()
	switch format {
	case formatJSON:
		return newJSONEncoder(w).Encode(s)
	case formatPNG:
		return picture.WritePNG(w, d.Config().Model(), s)
	}
	_, err := fmt.Fprintln(w, strings.Join(s.Rows, "\n"))
	return err
}

func newJSONEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}
