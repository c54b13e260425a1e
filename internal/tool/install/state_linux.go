package install

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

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
	in.carried = map[string]bool{}
	for _, p := range in.config.Panels {
		if in.from != in.at(in.to) && isLocked(store.Path(in.from, p.Name)) {
			return fmt.Errorf("the panel %s is still running: stop that Faceplate with Ctrl-C, and try again", p.Name)
		}
		if err := in.planEEPROM(p); err != nil {
			return err
		}
	}
	return nil
}

// planEEPROM decides whether a panel's EEPROM is copied. The service's own stays unless the user says
// otherwise, since it has what the machine has stored, and the file's codes are programmed onto it.
func (in *installation) planEEPROM(p *config.Panel) error {
	if !store.Needed(p.Device.Model()) {
		return nil
	}
	from := store.Path(in.from, p.Name)
	own, ownErr := os.ReadFile(from)
	present, presentErr := os.ReadFile(in.at(store.Path(in.to, p.Name)))
	switch {
	case errors.Is(ownErr, fs.ErrNotExist):
		in.note("%s has no EEPROM of %s to carry over", in.from, p.Name)
	case errors.Is(presentErr, fs.ErrNotExist) || in.ReplaceState || in.changesModel(p):
		if _, err := store.Read(from, p.Device.Model()); err != nil {
			return fmt.Errorf("the EEPROM of %s cannot be carried over: %w", p.Name, err)
		}
		in.carried[p.Name] = true
	case presentErr != nil:
		return presentErr
	case !bytes.Equal(own, present):
		in.note("the EEPROM of %s stays as the service has it, and gets what is new in the file; "+
			"--replace-state takes the one in %s instead", p.Name, in.from)
	}
	return nil
}

// changesModel reports whether the service has a panel of that name with another model.
func (in *installation) changesModel(p *config.Panel) bool {
	return slices.ContainsFunc(in.old.Panels, func(old config.PanelOutline) bool {
		return old.Name == p.Name && old.Model != p.Device.Model().Name
	})
}

// isLocked reports whether a running panel has the state file. Unlike [store.Open], it leaves no
// file of root's in the user's folder.
func isLocked(path string) bool {
	lock := flock.New(path+".lock", flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// setAsideUnfit takes away an EEPROM of the service that the check would refuse, if its panel changes
// its model or gets another EEPROM.
func (in *installation) setAsideUnfit() error {
	for _, p := range in.config.Panels {
		path, model := store.Path(in.to, p.Name), p.Device.Model()
		if in.to == "" || !in.changesModel(p) && !in.carried[p.Name] {
			continue
		}
		if _, err := store.Read(in.at(path), model); !errors.As(err, new(*store.ContentError)) {
			continue
		}
		err := in.backUp(path)
		if err == nil && in.step(fmt.Sprintf("remove %s, which a %s cannot use", path, model.Name)) {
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
		if in.carried[p.Name] {
			err := in.carry("the EEPROM of "+p.Name, store.Path(in.from, p.Name), store.Path(in.to, p.Name))
			if err != nil {
				return err
			}
		}
		from, to := store.ScreenPath(in.from, p.Name), store.ScreenPath(in.to, p.Name)
		if p.Resume && isNewer(from, in.at(to)) { // The later screen is the one that the machine drew last.
			if err := in.carry("the screen of "+p.Name, from, to); err != nil {
				return err
			}
		}
	}
	return nil
}

// isNewer reports whether the file at path exists, and the other is missing or was written before it.
func isNewer(path, other string) bool {
	info, err := os.Stat(path)
	otherInfo, otherErr := os.Stat(other)
	return err == nil && (otherErr != nil || info.ModTime().After(otherInfo.ModTime()))
}

// carry copies a state file to the service.
func (in *installation) carry(what, from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return in.put(file{
		what: what + " from " + in.from, path: to, data: data, mode: privateMode, backUp: true,
		own: func(f *os.File) error { return f.Chown(in.owner.uid, in.owner.gid) },
	})
}
