package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// mostListed is how many lines serve prints the address of.
const mostListed = 20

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
		c, err := config.Load(args[0], readToken)
		switch {
		case err != nil:
		case *onlyCheck:
			err = checkPlant(cmd, c)
		default:
			err = servePlant(cmd, c)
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

func readToken(file string, viewOnly bool) (string, error) {
	if viewOnly {
		return readSecret(file, viewTokenVariable)
	}
	return readSecret(file, tokenVariable)
}

// statePath returns a panel's state file, or "" if it has none.
func statePath(c *config.Config, p *config.Panel) (string, error) {
	if c.State == config.StateNone || !store.Needed(p.Device.Model()) {
		return "", nil
	}
	dir, err := stateFolder(c)
	if err != nil {
		return "", err
	}
	return store.Path(dir, p.Name), nil
}

func stateFolder(c *config.Config) (string, error) {
	dir, err := (&stateFlag{dir: c.State}).folder()
	if err != nil {
		err = fmt.Errorf(`%w: give state = "DIR" or state = "none" in %s`, errors.Unwrap(err), c.Path)
	}
	return dir, err
}

// checkPlant takes no lock, so it works beside a running service.
func checkPlant(cmd *cobra.Command, c *config.Config) error {
	for _, note := range c.Notes {
		cmd.PrintErrln(note)
	}
	stored := map[*config.Panel]device.Memory{}
	sound := true
	tell := func(text string) { cmd.PrintErrln(console.Printable(text)) }
	for _, p := range c.Panels {
		path, err := statePath(c, p)
		if err != nil {
			tell(fmt.Sprintf("warning: the EEPROM of %s cannot be read: %v", p.Name, err))
		}
		if path == "" {
			continue
		}
		stored[p], err = store.Read(path, p.Device.Model())
		exists := !errors.Is(err, fs.ErrNotExist)
		_, noFolder := os.Stat(filepath.Dir(path))
		switch unwritable := store.CheckWritable(path); {
		case err != nil && exists:
			tell(fmt.Sprintf("the EEPROM of %s cannot be read, so the panel would stay off its line: %v", p.Name, err))
			sound = false
		case unwritable != nil && noFolder == nil:
			tell(fmt.Sprintf("the EEPROM of %s cannot be written by this user: %v", p.Name, unwritable))
			sound = false
		case unwritable != nil: // the file may be meant for another machine
			tell(fmt.Sprintf("warning: the EEPROM of %s cannot be written by this user: %v", p.Name, unwritable))
		}
	}
	if !sound {
		return errReported
	}
	if err := c.CheckStored(func(p *config.Panel) device.Memory { return stored[p] }); err != nil {
		return err
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", console.Printable(c.Path), plantSize(c))
	return err
}

func servePlant(cmd *cobra.Command, c *config.Config) error {
	s := newSession(cmd, &viewFlags{web: c.Web})
	defer s.close()
	s.log = slog.New(slog.NewTextHandler(s.console, nil))
	if c.LogJSON {
		s.log = slog.New(slog.NewJSONHandler(s.console, nil))
	}
	for _, note := range c.Notes {
		s.log.Warn(note)
	}
	p := &plant{session: s, config: c, members: map[*config.Panel]*member{}}
	address, err := p.start()
	if err != nil {
		return err
	}
	s.console.Printf("%s", p.summary(address))
	s.log.Info("serving", "panels", len(c.Panels), "version", buildVersion())
	<-s.ctx.Done()
	s.log.Info("stopping")
	return nil
}

func plantSize(c *config.Config) string {
	count := func(n int, noun string) string {
		if n != 1 {
			noun += "s"
		}
		return fmt.Sprint(n, " ", noun)
	}
	return count(len(c.Panels), "panel") + " on " + count(len(c.Lines), "line")
}

// summary says where the hosts connect, and where the page is.
func (p *plant) summary(address string) string {
	lines := []string{plantSize(p.config)}
	for _, l := range p.lines[:min(len(p.lines), mostListed)] {
		label, who := "line", l.Panels[0].Name
		if l.Aux {
			label = "aux"
		}
		if len(l.Panels) > 1 {
			who = fmt.Sprintf("a bus of %d: %s to %s", len(l.Panels), who, l.Panels[len(l.Panels)-1].Name)
		}
		switch {
		case len(l.panels) == 0:
			who += "; not opened, see the log"
		case l.opened.Load() == nil:
			who += "; not open yet"
		}
		lines = append(lines, fact(label, fmt.Sprintf("%s (%s)", l.address(), who)))
	}
	if more := len(p.lines) - mostListed; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	if address != "" {
		lines = append(lines, fact("page", address+"/"), fact("http", address+"/api/v1/panels"))
	}
	return strings.Join(lines, "\n") + "\n"
}
