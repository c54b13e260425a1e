// Package store keeps a panel's EEPROM in a file, so that neither a crash nor a
// power cut loses a write that was acknowledged. It also keeps the screen that a
// panel resumes after a clean stop. Package session connects both to a running panel.
package store

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backup"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// ErrInUse says that another store has the same file open.
var ErrInUse = errors.New("in use by another running panel")

// ContentError is a file that is damaged, too new or another model's.
type ContentError struct{ Err error }

func (e *ContentError) Error() string { return e.Err.Error() }
func (e *ContentError) Unwrap() error { return e.Err }

// Needed reports whether the model has anything to store.
func Needed(m *device.Model) bool {
	for _, s := range m.Settings {
		if s.Stored {
			return true
		}
	}
	return m.CheckStored != nil
}

// Read returns what a file holds. It takes no lock, as a file is only ever
// replaced whole. If nothing is stored, the error is [fs.ErrNotExist].
func Read(path string, m *device.Model) (device.Memory, error) {
	text, err := textfile.Read(path, maxSize)
	if err != nil {
		return device.Memory{}, err
	}
	memory, err := decode(path, text, m)
	if err != nil {
		return device.Memory{}, &ContentError{err}
	}
	return memory, nil
}

// Store is one panel's file, locked against other writers. It holds one
// descriptor and no goroutine. It is not safe for concurrent use.
type Store struct {
	path    string
	model   *device.Model
	lock    *flock.Flock
	lockErr error // why the lock is not held
	memory  device.Memory
}

// Open locks and reads a file, which need not exist. A disk that cannot be
// written is no error: see [Store.Unwritable].
func Open(path string, m *device.Model) (*Store, error) {
	s := &Store{path: path, model: m, lock: newLock(path)}
	s.lockErr = acquire(s.lock, path)
	if errors.Is(s.lockErr, ErrInUse) {
		return nil, s.lockErr
	}
	var err error
	s.memory, err = s.read()
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Store) read() (device.Memory, error) {
	memory, err := Read(s.path, s.model)
	if errors.Is(err, fs.ErrNotExist) {
		return device.Memory{}, nil
	}
	return memory, err
}

// Memory returns what is on the disk.
func (s *Store) Memory() device.Memory { return s.memory }

// Unwritable returns why the store could not be locked for writing, or nil.
// Each Save tries again.
func (s *Store) Unwritable() error { return s.lockErr }

// Save replaces the file, and returns once the new one is on the disk. After an
// error the file keeps its old contents. A file that already holds memory is left alone.
func (s *Store) Save(memory device.Memory) error {
	data, err := encode(memory, s.model)
	if err != nil {
		return fmt.Errorf("%s: %w", s.path, err)
	}
	// If the folder was removed, the lock is on a deleted file and must be taken again.
	if s.lockErr == nil && !isCurrent(s.lock) {
		s.lockErr = errors.Join(fs.ErrNotExist, s.lock.Unlock())
	}
	if s.holds(memory) && s.isOnDisk() {
		return nil
	}
	if s.lockErr != nil {
		s.lockErr = s.relock()
		if s.lockErr != nil {
			return s.lockErr
		}
	}
	if err := replace(s.path, data); err != nil {
		if errors.Is(err, errNotSynced) {
			// The host is told that the write failed, so the new value must not appear at the next start.
			old, _ := encode(s.memory, s.model)
			_ = replace(s.path, old)
		}
		return err
	}
	s.memory = memory
	return nil
}

// relock takes the lock that Open could not. It fails if another process has changed the
// file meanwhile, because saving would overwrite that change.
func (s *Store) relock() error {
	if err := acquire(s.lock, s.path); err != nil {
		return err
	}
	now, err := s.read()
	if err == nil && now.EEPROM != nil && !s.holds(now) { // A deleted file is simply written again.
		err = fmt.Errorf("%s has changed since this panel started: restart it", s.path)
	}
	if err != nil {
		return errors.Join(err, s.lock.Unlock())
	}
	return nil
}

func (s *Store) isOnDisk() bool {
	now, err := s.read()
	return err == nil && s.holds(now)
}

// holds reports whether memory would give the same file as the last one read or saved.
func (s *Store) holds(memory device.Memory) bool {
	ours, _ := encode(s.memory, s.model)
	theirs, _ := encode(memory, s.model)
	return bytes.Equal(ours, theirs)
}

// CheckWritable returns why this user could not save to path, or nil. It takes no
// lock and leaves nothing behind, so it works while a panel is running.
func CheckWritable(path string) error {
	lock, err := os.Open(path + ".lock")
	if err == nil {
		err = lock.Close()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// Save creates missing folders, so test the nearest one that exists.
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		probe, err := os.CreateTemp(dir, ".check-*")
		if err == nil {
			return errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
			return fmt.Errorf("%s: %w", dir, errors.Unwrap(err))
		}
	}
}

// Close releases the lock. The store must not be used afterwards.
func (s *Store) Close() error { return s.lock.Close() }

// Reset renames a file to a backup without reading it, and returns its new path, or ""
// if there is no file. It overwrites no earlier backup.
func Reset(path string) (moved string, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	lock := newLock(path)
	if err := acquire(lock, path); err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, lock.Close()) }()
	return backup.Create(path, func(name string) error {
		_, err := os.Lstat(name)
		if errors.Is(err, fs.ErrNotExist) {
			return rename(path, name)
		}
		return cmp.Or(err, fs.ErrExist)
	})
}
