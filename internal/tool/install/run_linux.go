package install

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

const (
	service     = "faceplate.service"
	serviceUser = "faceplate"
	configDir   = "/etc/faceplate"
	configFile  = configDir + "/faceplate.toml"
	stateDir    = "/var/lib/faceplate"
	runtimeDir  = "/run/faceplate"
)

// An installation is one call of [Run].
type installation struct {
	Options
	system

	config       *config.Config
	outline, old *config.Outline // of the file, and of the service's present config
	prefix       string          // of the service's programs: /usr or /usr/local
	owner        account
	copies       []*config.Reference // the files that go beside the config
	from, to     string              // the state folders; "" if there are none
	carried      map[string]bool     // the panels whose EEPROM is to be copied, by name
	kioskURL     string
	undo         []func() error
}

// Run makes the service run the panels of a file. If the service rejects the file or does not
// start with it, Run puts back the config and the EEPROMs that were there.
func Run(o Options) error {
	s, err := thisSystem()
	if err != nil {
		return err
	}
	if !s.exists("/run/systemd/system") { // see sd_booted(3)
		return fmt.Errorf("%w, which does not run here: have this system start 'faceplate serve %s' at boot",
			errNoSystemd, shellWord(o.File))
	}
	const root = 0
	if os.Geteuid() != root && !o.DryRun {
		return fmt.Errorf("only root can install a service: %s", Command(o.File).Command)
	}
	err = s.install(o)
	if errors.Is(err, fs.ErrPermission) && os.Geteuid() != root {
		return fmt.Errorf("%w: put sudo before the command", err)
	}
	return err
}

func (s system) install(o Options) error {
	in := &installation{Options: o, system: s}
	// Everything that can refuse the file comes before the first change.
	err := inOrder(in.load, in.checkUnit, in.compare, in.planState, in.checkLines, in.planKiosk, in.setUpService)
	if err != nil {
		return err
	}
	in.undo = nil // The user and the units do no harm if the rest fails.
	if err := inOrder(in.copyConfig, in.setAsideUnfit, in.check); err != nil {
		return errors.Join(err, in.putBack())
	}
	wasRunning := in.isActive()
	if err := inOrder(in.stop, in.carryState, in.start); err != nil {
		err = errors.Join(err, in.stop(), in.putBack())
		if wasRunning {
			err = errors.Join(err, in.do("start the service as it was", "systemctl", "start", service))
		}
		return err
	}
	return inOrder(in.enable, in.enableKiosk, in.finish)
}

func inOrder(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// step says what comes next, and reports whether it is really to be done.
func (in *installation) step(what string) bool {
	if in.DryRun {
		what = "would " + what
	}
	in.Say(what)
	return !in.DryRun
}

func (in *installation) note(format string, args ...any) {
	in.Say("note: " + fmt.Sprintf(format, args...))
}

// do runs a command as a step.
func (in *installation) do(what string, command ...string) error {
	if !in.step(what) {
		return nil
	}
	if output, err := in.run(command...); err != nil {
		return fmt.Errorf("cannot %s: %s: %w", what, strings.Join(command, " "), withOutput(err, output))
	}
	return nil
}

func withOutput(err error, output string) error {
	if output == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, output)
}

func (in *installation) load() (err error) {
	in.config, err = config.Load(in.File)
	if err != nil {
		return err
	}
	if len(in.config.Panels) == 0 {
		return fmt.Errorf("%s has no panel", in.File)
	}
	for _, note := range in.config.Notes {
		in.note("%s", note)
	}
	in.outline, err = config.ReadOutline(in.File)
	if err == nil {
		in.planCopies()
	}
	return err
}

func (in *installation) check() error {
	if !in.step("check the config as the service would read it") {
		return nil
	}
	output, err := in.run(in.prefix + "/sbin/faceplate-check")
	if err != nil {
		return fmt.Errorf("the service cannot use %s, and is left as it was: %w", in.File, withOutput(err, output))
	}
	for line := range strings.Lines(output) {
		in.Say("  " + strings.TrimSpace(line))
	}
	return nil
}

func (in *installation) isActive() bool {
	_, err := in.run("systemctl", "is-active", "--quiet", service)
	return err == nil
}

// stop comes before the EEPROMs are copied, since the service writes its own until it ends.
func (in *installation) stop() error { return in.do("stop the service", "systemctl", "stop", service) }

func (in *installation) start() error {
	err := in.do("start the service", "systemctl", "start", service)
	if err != nil || in.DryRun {
		return err
	}
	in.awaitStart()
	if !in.isActive() {
		log, _ := in.run("journalctl", "--unit", service, "--lines", "10", "--output", "cat", "--no-pager")
		return withOutput(errors.New("the service ended straight after its start"), log)
	}
	return nil
}

func (in *installation) enable() error {
	return in.do("have the service start at every boot", "systemctl", "enable", service)
}

func (in *installation) finish() error {
	if in.DryRun {
		in.Say("Nothing was changed.")
		return nil
	}
	in.Say(fmt.Sprintf("The service runs %s. Its log: journalctl -u faceplate -f", in.config.Summary()))
	if in.config.Web.Enabled() {
		in.Say("Its page: " + pageURL(in.config.Web) + "/")
	}
	return nil
}
