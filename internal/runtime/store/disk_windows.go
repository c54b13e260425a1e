package store

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// A file cannot be replaced while a reader or a virus scanner has it open.
const (
	renameTries = 25
	renamePause = 20 * time.Millisecond
)

// rename returns once the new name is on the disk.
func rename(from, to string) error {
	err := moveWriteThrough(from, to)
	for try := 1; try < renameTries && isBusy(err); try++ {
		time.Sleep(renamePause)
		err = moveWriteThrough(from, to)
	}
	if err != nil {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: err}
	}
	return nil
}

func isBusy(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

func moveWriteThrough(from, to string) error {
	source, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	target, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	return windows.MoveFileEx(source, target, windows.MOVEFILE_REPLACE_EXISTING|windows.MOVEFILE_WRITE_THROUGH)
}

// syncDir has no counterpart on Windows, where rename writes through instead.
func syncDir(string) error { return nil }
