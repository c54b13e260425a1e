package line

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// A symlink is the PATH of pty:PATH. Pty numbers are reused, so the link alone does not
// show whether the process that made it is still running. That process therefore records
// the target in a file beside the link, and keeps the file locked.
type symlink struct {
	path, target string
	record       *os.File
	checked      bool // warnIfHidden has run
}

func makeSymlink(path, target string) (*symlink, error) {
	removeStaleLink(target)
	absolute, err := filepath.Abs(path)
	s := &symlink{path: absolute, target: target}
	if err == nil {
		err = s.lock()
	}
	if err == nil {
		err = s.create()
		if err != nil {
			s.unlock()
		}
	}
	if errors.Is(err, os.ErrPermission) || errors.Is(err, os.ErrNotExist) {
		err = fmt.Errorf("%w: choose a folder that exists and that you can write to", rootCause(err))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make the symlink %s: %w", path, err)
	}
	_ = os.Symlink(s.path, backlinkOf(target)) // if this fails, a stale link stays until its path is reused
	return s, nil
}

// backlinkOf returns the path of a symlink in the temporary folder that points to our link to pts.
func backlinkOf(pts string) string {
	return filepath.Join(os.TempDir(), fmt.Sprintf(".faceplate-%d-pts-%s", os.Geteuid(), filepath.Base(pts)))
}

// removeStaleLink removes a link to pts that a killed Faceplate has left behind. The
// kernel reuses the lowest free pty number, so that link would connect a host to the wrong
// panel.
func removeStaleLink(pts string) {
	backlink := backlinkOf(pts)
	var stat unix.Stat_t
	if unix.Lstat(backlink, &stat) != nil || int(stat.Uid) != os.Geteuid() {
		return
	}
	if path, err := os.Readlink(backlink); err == nil {
		stale := &symlink{path: path, target: pts}
		if _, err := os.Lstat(stale.recordPath()); err == nil && stale.lock() == nil {
			_ = stale.remove() // a link that cannot be removed must not stop this panel
		}
	}
	os.Remove(backlink)
}

func (s *symlink) recordPath() string {
	dir, name := filepath.Split(s.path)
	return dir + "." + name + ".faceplate"
}

func (s *symlink) lock() error {
	for {
		file, err := os.OpenFile(s.recordPath(), os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o600)
		if err != nil {
			return err
		}
		err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
		var held unix.Stat_t
		if err == nil {
			err = unix.Fstat(int(file.Fd()), &held)
		}
		if err == nil && held.Nlink > 0 { // otherwise its owner removed it after we opened it
			s.record = file
			return nil
		}
		file.Close()
		if errors.Is(err, unix.EWOULDBLOCK) {
			return errors.New("a running Faceplate is using it: stop that one or choose another path")
		} else if err != nil {
			return err
		}
	}
}

func (s *symlink) unlock() {
	os.Remove(s.record.Name())
	s.record.Close()
}

func (s *symlink) create() error {
	if err := s.removeStale(); err != nil {
		return err
	}
	if err := s.record.Truncate(0); err != nil {
		return err
	}
	if _, err := s.record.WriteAt([]byte(s.target), 0); err != nil {
		return err
	}
	return os.Symlink(s.target, s.path)
}

// removeStale removes a link at our path, but only if it is dangling or a Faceplate made it.
func (s *symlink) removeStale() error {
	old, err := os.Readlink(s.path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil
	case errors.Is(err, unix.EINVAL):
		return errors.New("something else is there, and it is not a symlink: move it or choose another path")
	case err != nil:
		return err
	}
	recorded, err := io.ReadAll(io.LimitReader(s.record, unix.PathMax))
	if err != nil {
		return err
	}
	_, err = os.Stat(s.path)
	if dangling := errors.Is(err, os.ErrNotExist); dangling || old == s.target || old == string(recorded) {
		return os.Remove(s.path)
	}
	return fmt.Errorf("it is another program's symlink to %s: remove it or choose another path", old)
}

// remove deletes the link, unless something else has replaced it.
func (s *symlink) remove() error {
	defer s.unlock()
	if path, _ := os.Readlink(backlinkOf(s.target)); path == s.path {
		os.Remove(backlinkOf(s.target))
	}
	if target, _ := os.Readlink(s.path); target != s.target {
		return nil
	}
	return os.Remove(s.path)
}
