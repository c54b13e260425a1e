package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// The user area may hold anything, so it is private to its owner.
const (
	fileMode = 0o600
	dirMode  = 0o700
)

// errNotSynced marks a rename that took place but may not survive a power cut.
var errNotSynced = errors.New("the folder was not synced")

// syncFile is a variable so that a test can see each call.
var syncFile = (*os.File).Sync

// writers bounds the descriptors and threads that saves take at one time.
var writers = make(chan struct{}, MaxWriters)

// MaxWriters is how many files are written at once: enough for a disk to sync them in one go.
const MaxWriters = 16

// newLock uses a file of its own, because each save replaces the state file.
// It is never removed, which would let two processes lock two different files.
// The system releases the lock when a process dies.
func newLock(path string) *flock.Flock {
	return flock.New(path+".lock", flock.SetPermissions(fileMode))
}

func acquire(lock *flock.Flock, path string) error {
	if err := makeDir(filepath.Dir(path)); err != nil {
		return err
	}
	locked, err := lock.TryLock()
	if err == nil && !locked {
		err = fmt.Errorf("%s is %w", path, ErrInUse)
	}
	return err
}

// isCurrent reports whether a lock that is held is still on the file of its name,
// which it is not once the folder has been removed.
func isCurrent(lock *flock.Flock) bool {
	held, heldErr := lock.Stat()
	named, namedErr := os.Stat(lock.Path())
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

// makeDir is os.MkdirAll, with each new folder synced into its parent.
func makeDir(dir string) error {
	parent := filepath.Dir(dir)
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return err
	}
	if err := makeDir(parent); err != nil {
		return err
	}
	if err := os.Mkdir(dir, dirMode); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncDir(parent)
}

// replace writes a file whole or not at all. The caller holds the lock, so one
// temporary name will do, and crashes cannot pile up files.
func replace(path string, data []byte) error {
	writers <- struct{}{}
	defer func() { <-writers }()
	temporary := path + ".tmp"
	err := writeSynced(temporary, data)
	if err == nil {
		err = rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

func writeSynced(path string, data []byte) error {
	_ = os.Remove(path) // left by a crash; if it stays, O_EXCL reports it
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return err
	}
	if _, err = f.Write(data); err == nil {
		err = syncFile(f)
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}
