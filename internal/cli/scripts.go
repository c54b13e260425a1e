package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
)

func newTest() *cobra.Command {
	var verbose bool
	cmd := &cobra.Command{
		Use:   "test SCRIPT...",
		Short: "Run .panel scripts against simulated panels",
		Long: `Run scripts on virtual time. A folder stands for the *.panel files in and below it.
Each "device" line starts a case; the lines of a script are:

  ` + strings.Join(script.Forms(), "\n  ") + `

BYTES are "text", names such as ESC or CR, and numbers such as 27 or 0x1B.
The exit status is 1 if a case fails or a script cannot be read.`,
		Example: `  faceplate test examples/manuals.panel
  faceplate test --verbose tests/`,
		Args: takes(1, anyNumber),
		ValidArgsFunction: cobra.FixedCompletions(
			[]string{strings.TrimPrefix(script.Extension, ".")}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			out := cmd.OutOrStdout()
			passed, failed := 0, 0
			noted := map[string]bool{} // many cases may load the same file
			runner := script.Runner{Models: catalog.Models(), Note: func(note string) {
				if !noted[note] {
					noted[note] = true
					cmd.PrintErrln(note)
				}
			}}
			for result := range runner.Run(paths...) {
				if result.Failure == "" {
					passed++
				} else {
					failed++
				}
				if verbose || result.Failure != "" {
					fmt.Fprintln(out, result)
				}
			}
			if _, err := fmt.Fprintf(out, "%d passed, %d failed\n", passed, failed); err != nil {
				return err
			}
			if failed > 0 {
				return errReported
			}
			return nil
		},
	}
	cmd.Flags().BoolVarP(&verbose, "verbose", "v", false, "also list the cases that pass")
	return cmd
}
