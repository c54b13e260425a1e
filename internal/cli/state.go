package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/store"
)

const stateNone = "none"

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
	cmd.Flags().BoolVar(&f.reset, "factory-reset", false, "start from factory values, and keep the old EEPROM as a backup")
	return f
}

// path returns a panel's state file, or "" if it has none. An empty name is the model's.
func (f *stateFlag) path(name string, m *device.Model) (string, error) {
	if f.dir == stateNone || !store.Needed(m) {
		return "", nil
	}
	dir := f.dir
	if dir == "" {
		var err error
		if dir, err = store.DefaultDir(); err != nil {
			return "", fmt.Errorf("%w: give --state DIR or --state none", err)
		}
	}
	return store.Path(dir, cmp.Or(name, m.Name)), nil
}

// read returns what a panel has stored, also while it runs.
func (f *stateFlag) read(name string, m *device.Model) (device.Memory, error) {
	if !store.Needed(m) {
		return device.Memory{}, usagef("a %s stores nothing", m.Name)
	}
	if f.dir == stateNone {
		return device.Memory{}, usagef("--state none has nothing to read")
	}
	path, err := f.path(name, m)
	if err != nil {
		return device.Memory{}, err
	}
	memory, err := store.Read(path, m)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("panel %s has stored nothing: there is no %s; check --name and --state", cmp.Or(name, m.Name), path)
	}
	return memory, err
}
