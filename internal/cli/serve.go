package cli

import (
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/serve"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// maxListedLines is how many lines serve lists at the start. The rest are only counted.
const maxListedLines = 20

func newServe() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve CONFIG",
		Short: "Run many panels from a TOML file",
		Long: `Serve runs every [[panel]] of a TOML file until it is stopped, with one web
page, /healthz and /metrics. Panels that name the same line share it as a bus.

  [[panel]]
  name = "press-1"
  model = "qterm4"
  line = "/dev/ttyUSB0"
  set = { mode = "multidrop", address = 1 }`,
		Example: `  faceplate serve plant.toml
  faceplate serve --check plant.toml`,
		Args:              takes(1, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	onlyCheck := cmd.Flags().Bool("check", false, "only check the file, and open nothing")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c, err := config.Load(args[0])
		switch {
		case err != nil:
		case *onlyCheck:
			err = checkConfig(cmd, c)
		default:
			err = runServer(cmd, c)
		}
		if errors.As(err, new(config.Faults)) {
			// They begin with FILE:LINE, for an editor to jump to.
			cmd.PrintErrln(err)
			return errReported
		}
		return err
	}
	return cmd
}

func checkConfig(cmd *cobra.Command, c *config.Config) error {
	printNotes(cmd, c.Notes)
	err := serve.Check(c, func(text string) { cmd.PrintErrln(console.Printable(text)) })
	if errors.Is(err, serve.ErrBadState) {
		return errReported
	}
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", console.Printable(c.Path), c.Summary())
	}
	return err
}

func runServer(cmd *cobra.Command, c *config.Config) error {
	out := openConsole(cmd)
	defer out.Close()
	ctx, stop := untilStopped(cmd)
	defer stop()
	log := slog.New(slog.NewTextHandler(out, nil))
	if c.LogJSON {
		log = slog.New(slog.NewJSONHandler(out, nil))
	}
	for _, note := range c.Notes {
		log.Warn(note)
	}
	server, err := serve.Start(ctx, c, buildVersion(), log)
	if err != nil {
		return err
	}
	defer server.Close()
	out.Printf("%s\n%s", c.Summary(), serverAddresses(server))
	log.Info("serving", "panels", len(c.Panels), "version", buildVersion())
	<-ctx.Done()
	log.Info("stopping")
	return nil
}

// serverAddresses lists where the hosts connect and where the page is, one to a line.
func serverAddresses(server *serve.Server) string {
	var text strings.Builder
	lines := server.Lines()
	for _, l := range lines[:min(len(lines), maxListedLines)] {
		label, panels := "line", l.Panels[0].Name
		if l.Aux {
			label = "aux"
		}
		if len(l.Panels) > 1 {
			panels = fmt.Sprintf("a bus of %d: %s to %s", len(l.Panels), panels, l.Panels[len(l.Panels)-1].Name)
		}
		switch {
		case l.Unused:
			panels += "; not opened, see the log"
		case !l.Open:
			panels += "; not open yet"
		}
		fmt.Fprintln(&text, labelled(label, fmt.Sprintf("%s (%s)", l.Address, panels)))
	}
	if more := len(lines) - maxListedLines; more > 0 {
		fmt.Fprintf(&text, "and %d more\n", more)
	}
	if url := server.URL(); url != "" {
		fmt.Fprintln(&text, labelled("page", url+"/"))
		fmt.Fprintln(&text, labelled("http", url+"/api/v1/panels"))
	}
	return text.String()
}
