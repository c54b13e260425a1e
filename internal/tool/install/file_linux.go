package install

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backup"
)

const (
	programMode = 0o755
	publicMode  = 0o644
	groupMode   = 0o640 // for what may be a secret
	privateMode = 0o600

	publicDirMode = 0o755
	stateDirMode  = 0o750 // as in the unit
)

// A file is to be written to the system.
type file struct {
	what, path string
	data       []byte
	mode       fs.FileMode
	own        func(f *os.File) error // sets the owner; nil leaves it to root
	backUp     bool
}

// put writes a file whole or not at all, unless it is already as it should be.
func (in *installation) put(f file) error {
	place := in.at(f.path)
	old, err := os.ReadFile(place)
	existed := err == nil
	switch {
	case !existed && !errors.Is(err, fs.ErrNotExist):
		return err
	case existed && bytes.Equal(old, f.data):
		return nil
	case existed && f.backUp:
		if err := in.backUp(f.path); err != nil {
			return err
		}
	}
	if !in.step(fmt.Sprintf("copy %s to %s", f.what, f.path)) {
		return nil
	}
	if err := f.writeTo(place); err != nil {
		return fmt.Errorf("cannot write %s: %w", f.path, err)
	}
	if !existed {
		in.undo = append(in.undo, func() error { return os.Remove(place) })
	}
	return nil
}

// writeTo renames a new file into place. That also works for a program that is running, and
// follows no symlink that the service's user may have put there.
func (f file) writeTo(place string) error {
	if err := makeDir(filepath.Dir(place)); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(place), ".install-")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(f.data)
	if err == nil && f.own != nil {
		err = f.own(temporary)
	}
	err = errors.Join(err, temporary.Chmod(f.mode), temporary.Sync(), temporary.Close())
	if err != nil {
		return err
	}
	return os.Rename(temporary.Name(), place)
}

// makeDir is os.MkdirAll without the umask, which could lock the service out.
func makeDir(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := makeDir(filepath.Dir(dir)); err != nil {
		return err
	}
	return errors.Join(os.Mkdir(dir, publicDirMode), os.Chmod(dir, publicDirMode))
}

// backUp gives a file a second name, under which it keeps its owner and its mode.
func (in *installation) backUp(path string) error {
	name, err := backup.Create(path, func(name string) error {
		if _, err := os.Lstat(in.at(name)); err == nil {
			return fs.ErrExist
		} else if !in.step(fmt.Sprintf("keep the present %s as %s", path, filepath.Base(name))) {
			return nil
		}
		return os.Link(in.at(path), in.at(name))
	})
	if err == nil && !in.DryRun {
		in.undo = append(in.undo, func() error { return os.Rename(in.at(name), in.at(path)) })
	}
	return err
}

// putBack undoes the changes to files, the latest first.
func (in *installation) putBack() (err error) {
	if len(in.undo) > 0 {
		in.step("put the files back as they were")
	}
	for _, undo := range slices.Backward(in.undo) {
		err = errors.Join(err, undo())
	}
	return err
}
