package cli

// The tests in compat compile this file into both programs, because the help shows neither
// hidden flags nor the type of every flag.

import (
	"encoding/json"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func init() {
	if len(os.Args) != 2 || os.Args[1] != "list-flags" {
		return
	}
	type flag struct {
		Shorthand, Type, Default, WithoutValue string
		Required                               bool
	}
	commands := map[string]map[string]flag{}
	var list func(*cobra.Command)
	list = func(cmd *cobra.Command) {
		cmd.InitDefaultHelpCmd()
		cmd.InitDefaultHelpFlag()
		cmd.InitDefaultVersionFlag()
		flags := map[string]flag{}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			_, required := f.Annotations[cobra.BashCompOneRequiredFlag]
			flags[f.Name] = flag{f.Shorthand, f.Value.Type(), f.DefValue, f.NoOptDefVal, required}
		})
		commands[cmd.CommandPath()] = flags
		for _, alias := range cmd.Aliases {
			commands[cmd.Parent().CommandPath()+" "+alias] = flags
		}
		for _, sub := range cmd.Commands() {
			list(sub)
		}
	}
	list(newRoot())
	if err := json.NewEncoder(os.Stdout).Encode(commands); err != nil {
		panic(err)
	}
	os.Exit(0)
}
