package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

// acceptModelsInWords lets cmd and its subcommands take a model such as KUBE DL
// without quotes, wherever their usage line begins with one.
func acceptModelsInWords(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		acceptModelsInWords(sub)
	}
	operands := strings.Fields(cmd.Use)[1:]
	// Count the operands at the start of the usage line that are models.
	models := slices.IndexFunc(append(operands, ""), func(operand string) bool {
		return !slices.Contains([]string{"MODEL", "[MODEL]", "FROM", "TO"}, operand)
	})
	if models == 0 {
		return
	}
	check, run := cmd.Args, cmd.RunE
	join := func(args []string) []string {
		if len(args) < 2 {
			return args
		}
		m, err := catalog.Find(args[0])
		asPrinted := err == nil && strings.HasSuffix(m.Title, " "+args[0]+" "+args[1])
		// Leave arguments alone that are valid as they are: "show kube DL" shows the text DL.
		if err == nil && !asPrinted && check(cmd, args) == nil && models == 1 && !isMissingFile(cmd, args[1]) {
			return args
		}
		return joinModels(args, models)
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error { return check(cmd, join(args)) }
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return run(cmd, join(args)) }
}

// joinModels joins the words of each of the first count model names into one argument.
func joinModels(args []string, count int) []string {
	for i := 0; i < count && i < len(args); i++ {
		if _, n := names.LeadingModel(args[i:], catalog.Models()); n > 1 {
			args = slices.Concat(args[:i], []string{strings.Join(args[i:i+n], " ")}, args[i+n:])
		}
	}
	return args
}

// isMissingFile reports whether cmd would take arg for an optional file that is not there.
func isMissingFile(cmd *cobra.Command, arg string) bool {
	_, err := os.Stat(arg)
	return err != nil && strings.Contains(cmd.Use, "[FILE")
}
