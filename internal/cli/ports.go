package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
)

func newPorts() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ports",
		Short: "List the serial ports, and what keeps one from being used",
		Long: `List this computer's serial ports, without opening any. On Linux, each has its
lasting name, which belongs in --line and in a config file, and any problem with
its cure. To find an adapter, plug it in and run this again.`,
		Example: `  faceplate ports
  faceplate ports --format json`,
		Args:              takes(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	format := addChoice(cmd, "format", "how to print the result", "text", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		list, err := ports.List()
		switch {
		case err != nil:
			return err
		case format.value == "json":
			encoder := json.NewEncoder(cmd.OutOrStdout())
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)
			return encoder.Encode(list)
		case len(list) == 0:
			cmd.PrintErrln("No serial port was found. Plug the adapter in, or try another USB socket or cable.")
		}
		_, err = io.WriteString(cmd.OutOrStdout(), portList(list))
		return err
	}
	return cmd
}

// portList gives each port a paragraph. It wraps no line, so that names and commands can be copied.
func portList(list []ports.Port) string {
	var paragraphs []string
	for _, p := range list {
		text := cmp.Or(p.Path, "(no port)")
		if p.JustPlugged {
			text += "  <- just plugged in"
		}
		text += "\n"
		add := func(label, value string) {
			if value != "" {
				text += fmt.Sprintf("  %-12s  %s\n", label, console.Printable(value))
			}
		}
		add("maker", p.Maker)
		add("product", p.Product)
		if p.Name != p.Path {
			add("lasting name", p.Name)
		}
		add("driver", p.Driver)
		if !p.Plugged.IsZero() {
			add("plugged in", p.Plugged.Format("2006-01-02 15:04"))
		}
		if p.Problem != nil {
			label := "warning"
			if p.Problem.Blocks {
				label = "problem"
			}
			add(label, p.Problem.Text)
			add("cure", p.Problem.Cure)
			add("type", p.Problem.Command)
		}
		paragraphs = append(paragraphs, text)
	}
	return strings.Join(paragraphs, "\n")
}
