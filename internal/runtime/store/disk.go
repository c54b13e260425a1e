package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// A host may store secrets in the EEPROM, so only the owner can read the files.
const (
	fileMode = 0o600
	dirMode  = 0o700
)

// errNotSynced marks a rename that took place but may not survive a power cut.
var errNotSynced = errors.New("the folder was not synced")

// syncFile is a variable so that a test can see each call.
var syncFile = (*os.File).Sync

// writers is a semaphore that limits the descriptors and threads that saves use at one time.
var writers = make(chan struct{}, MaxWriters)

// MaxWriters is how many files are written at once. A disk can combine their syncs.
const MaxWriters = 16

// newLock returns a lock on a separate file, because each save replaces the state file.
// The lock file is never removed, or two processes could lock two different files.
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

// isCurrent reports whether the locked file is still the one at the lock's path.
// It is not if someone has removed the folder.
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

// replace writes a file whole or not at all. The caller holds the lock, so the
// temporary name can be fixed, and crashes leave at most one stray file.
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
	_ = os.Remove(path) // A crash may have left it. If this fails, so does O_EXCL.
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err == nil {
		err = syncFile(f)
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}
