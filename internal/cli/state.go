package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// stateFlag is --state, and --factory-reset where a command has it.
type stateFlag struct {
	dir   string
	reset bool
}

func addState(cmd *cobra.Command) *stateFlag {
	f := &stateFlag{}
	cmd.Flags().Var(f, "state", "the `DIR` that keeps the EEPROM, or none (default: the user's state directory)")
	return f
}

func (f *stateFlag) String() string { return f.dir }
func (f *stateFlag) Type() string   { return "dir" }

func (f *stateFlag) Set(dir string) error {
	if dir == "" {
		return errors.New("give a directory, or none")
	}
	f.dir = dir
	return nil
}

// withReset adds --factory-reset.
func (f *stateFlag) withReset(cmd *cobra.Command) *stateFlag {
	cmd.Flags().BoolVar(&f.reset, "factory-reset", false,
		"start from factory values, and keep the old EEPROM as a backup")
	return f
}

// path returns a panel's state file, or "" if it has none. An empty name means the model's.
func (f *stateFlag) path(name string, m *device.Model) (string, error) {
	if !store.Uses(f.dir, m) {
		return "", nil
	}
	dir, err := f.folder()
	if err != nil {
		return "", err
	}
	return store.Path(dir, cmp.Or(name, m.Name)), nil
}

func (f *stateFlag) folder() (string, error) {
	dir, err := store.Dir(f.dir)
	if err != nil {
		return "", fmt.Errorf("%w: give --state DIR or --state none", err)
	}
	return dir, nil
}

// read returns what a panel has stored, even while it is running.
func (f *stateFlag) read(name string, m *device.Model) (device.Memory, error) {
	if !store.Needed(m) {
		return device.Memory{}, usagef("the %s stores nothing", m.Name)
	}
	if f.dir == store.NoDir {
		return device.Memory{}, usagef("--state none has nothing to read")
	}
	path, err := f.path(name, m)
	if err != nil {
		return device.Memory{}, err
	}
	memory, err := store.Read(path, m)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("panel %s has stored nothing: there is no %s; check --name and --state",
			cmp.Or(name, m.Name), path)
	}
	return memory, err
}

// addStoredPanel starts a panel on its state file, which stays locked until the
// session is closed.
func (s *foreground) addStoredPanel(f *stateFlag, o panel.Options, viewOptions view.Options) (*panel.Panel, error) {
	path, err := f.path(o.Name, o.Config.Model())
	if err != nil {
		return nil, err
	}
	if path == "" {
		return s.addPanel(o, viewOptions)
	}
	if f.reset {
		old, err := store.Reset(path)
		if err != nil {
			return nil, withStateHint(err)
		}
		if old != "" {
			s.log.Info("back to factory values; the old EEPROM is in " + old)
		}
	}
	if err := s.OpenState(path, &o); err != nil {
		return nil, withStateHint(err)
	}
	if o.StoreFault != nil {
		s.log.Warn(fmt.Sprintf("the EEPROM cannot be written, so the host's writes will fail: %v", o.StoreFault))
	}
	session.WarnOfStoredROM(s.log, o)
	s.addSummary("state", path)
	if settings := storedSettings(o.Config, o.Memory); len(settings) > 0 {
		s.addSummary("stored", strings.Join(settings, ", "))
	}
	return s.addPanel(o, viewOptions)
}

func withStateHint(err error) error {
	if errors.Is(err, store.ErrInUse) {
		return fmt.Errorf("%w; give this one another --name", err)
	}
	if errors.As(err, new(*store.ContentError)) {
		return fmt.Errorf("%w\nThe file is untouched. "+
			"Use another --name, or --factory-reset to move it to a backup", err)
	}
	return err
}

// storedSettings lists the settings that a reader of the command line might not
// expect: those that differ from their default, or from what was asked for.
func storedSettings(c device.Config, stored device.Memory) []string {
	var list []string
	memory := c.Programmed(stored)
	for _, setting := range c.Model().Settings {
		value, written := memory.EEPROM[setting.Name]
		if !setting.Stored || !written {
			continue
		}
		asked, wasAsked := memory.Given[setting.Name]
		switch {
		case wasAsked && asked != value:
			list = append(list, fmt.Sprintf("%s=%s (saved since --set %[1]s=%[3]s)", setting.Name, value, asked))
		case value != setting.Default || value != string(c.Get(setting.Name)):
			list = append(list, setting.Name+"="+value)
		}
	}
	return list
}
