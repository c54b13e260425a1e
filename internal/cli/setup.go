package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/install"
	"github.com/faceplate-hmi/faceplate/internal/tool/setup"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

func newSetup() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "setup [FILE]",
		Short: "Replace a dead panel, step by step in the browser",
		Long: `Setup opens a page that finds the port, the line's settings, the model and the
key codes, and saves them in FILE for serve. FILE is ` + setup.DefaultFile + ` unless
you name another. If it exists, the page opens it to be changed.`,
		Example: `  faceplate setup
  faceplate setup press.toml`,
		Args:              takes(0, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	flags := addWeb(cmd)
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the address")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !flags.web.Enabled() {
			return usagef("setup is a web page, so it needs --http")
		}
		s, err := flags.start(cmd)
		if err != nil {
			return err
		}
		defer s.close()
		server, err := setup.New(setup.Options{
			File: append(args, setup.DefaultFile)[0], Views: &s.views, Log: s.log,
			Saved: func(i install.Instruction) {
				s.console.Printf("Saved. When the checks are done: %s\n  %s\n", i.Text, console.Printable(i.Command))
			},
		})
		if errors.As(err, new(config.Faults)) {
			cmd.PrintErrln(err) // they begin with FILE:LINE, for an editor to jump to
			cmd.PrintErrln("Correct the file, or give setup the name of a new one.")
			return errReported
		}
		if err := s.Own(server, err); err != nil {
			return err
		}
		flags.web.Setup = server
		address, err := s.serve()
		if err != nil {
			return err
		}
		address += web.SetupPage
		s.console.Printf("%s\n%s\nOpen the page in a browser. Stop setup with Ctrl-C.\n",
			labelled("page", address), labelled("file", server.Path()))
		if !*noBrowser {
			openBrowser(address)
		}
		<-s.ctx.Done()
		return nil
	}
	return cmd
}
