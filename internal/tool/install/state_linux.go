package install

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// planState finds the two state folders, and checks the EEPROMs that are to be carried over.
func (in *installation) planState() error {
	if in.config.State == store.NoDir {
		return nil
	}
	in.from, in.to = in.FromState, stateDir
	if _, err := os.Stat(in.from); in.from != "" && err != nil {
		return fmt.Errorf("cannot take the EEPROMs from there: %w", err)
	}
	switch state := in.outline.State; {
	case state == nil:
	case inSystemFolder(state.Written):
		in.to = filepath.Clean(state.Written)
	default:
		in.note("the service cannot write to %s, so its copy of the file says state = %q", state.Path, stateDir)
		in.from, state.Written = cmp.Or(in.from, state.Path), stateDir
	}
	if old := in.old.State; old != nil && filepath.Clean(old.Path) != in.to {
		in.note("the service's EEPROMs have been in %s; --from-state carries them over from there", old.Path)
	}
	if in.from == "" {
		caller, err := in.account(in.caller)
		if err != nil {
			return fmt.Errorf("%w: say with --from-state where the EEPROMs are", err)
		}
		in.from = userStateDir(caller.home)
	}
	for _, p := range in.config.Panels {
		path := store.Path(in.from, p.Name)
		if in.from != in.at(in.to) && isLocked(path) {
			return fmt.Errorf("the panel %s is still running: stop that Faceplate with Ctrl+C, and try again", p.Name)
		}
		if _, err := store.Read(path, p.Device.Model()); hasEEPROM(p) && err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("the EEPROM of %s cannot be carried over: %w", p.Name, err)
		}
	}
	return nil
}

func hasEEPROM(p *config.Panel) bool { return store.Needed(p.Device.Model()) }

// isLocked reports whether a running panel has the state file. Unlike [store.Open], it leaves no
// file of root's in the user's folder.
func isLocked(path string) bool {
	lock := flock.New(path+".lock", flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// setAsideOtherModels takes away the EEPROM of a panel that keeps its name and changes its model,
// since the new model would refuse it.
func (in *installation) setAsideOtherModels() error {
	oldModels := map[string]string{}
	for _, p := range in.old.Panels {
		oldModels[p.Name] = p.Model
	}
	for _, p := range in.config.Panels {
		path, model := store.Path(in.to, p.Name), p.Device.Model()
		if in.to == "" || cmp.Or(oldModels[p.Name], model.Name) == model.Name {
			continue
		}
		if _, err := store.Read(in.at(path), model); !errors.As(err, new(*store.ContentError)) {
			continue
		}
		err := in.backUp(path)
		if err == nil && in.step(fmt.Sprintf("remove %s, which is for a %s", path, oldModels[p.Name])) {
			err = os.Remove(in.at(path))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *installation) carryState() error {
	if in.to == "" {
		return nil
	}
	if !in.exists(in.to) && in.step("create "+in.to) {
		dir := in.at(in.to)
		err := errors.Join(makeDir(dir), os.Chmod(dir, stateDirMode), os.Chown(dir, in.owner.uid, in.owner.gid))
		if err != nil {
			return err
		}
	}
	for _, p := range in.config.Panels {
		if hasEEPROM(p) {
			found, err := in.carry("the EEPROM of "+p.Name, store.Path(in.from, p.Name), store.Path(in.to, p.Name))
			if err != nil {
				return err
			} else if !found {
				in.note("%s has no EEPROM of %s to carry over", in.from, p.Name)
			}
		}
		if p.Resume {
			from, to := store.ScreenPath(in.from, p.Name), store.ScreenPath(in.to, p.Name)
			if _, err := in.carry("the screen of "+p.Name, from, to); err != nil {
				return err
			}
		}
	}
	return nil
}

// carry copies a state file, unless the service's is newer: a second installation must not undo
// what the machine has stored since the first.
func (in *installation) carry(what, from, to string) (found bool, err error) {
	source, err := os.Stat(from)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return true, err
	}
	if present, err := os.Stat(in.at(to)); err == nil && present.ModTime().After(source.ModTime()) {
		in.note("%s stays as the service has it, which is newer than %s", what, from)
		return true, nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return true, err
	}
	return true, in.put(file{
		what: what + " from " + in.from, path: to, data: data, mode: privateMode,
		modified: source.ModTime(), backUp: true,
		own: func(f *os.File) error { return f.Chown(in.owner.uid, in.owner.gid) },
	})
}
