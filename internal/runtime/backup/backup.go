// Package backup keeps a file's old contents as FILE.1.bak, or under the next free
// number. It is for commands that replace something that a user could not recreate.
package backup

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

const fileMode = 0o666 // less the umask, as for any file that a user creates

// Create calls write with one backup name after another, for as long as it returns
// [fs.ErrExist]. It returns the name that was used.
func Create(path string, write func(name string) error) (string, error) {
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.%d.bak", path, n)
		err := write(name)
		if err == nil {
			return name, nil
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
	}
}

// WriteFile writes data to a file. If the file has other contents, it first copies them
// to a backup. It returns the backup's name, even if the write then fails, or "".
func WriteFile(path string, data []byte) (backup string, err error) {
	var old []byte
	info, statErr := os.Stat(path)
	if statErr == nil && info.Mode().IsRegular() { // Reading a pipe or a terminal would block.
		old, err = os.ReadFile(path)
		if err != nil || bytes.Equal(old, data) {
			return "", err
		}
	}
	if len(old) > 0 {
		backup, err = Create(path, func(name string) error { return writeNew(name, old, fileMode) })
		if err != nil {
			return "", err
		}
	}
	return backup, os.WriteFile(path, data, fileMode)
}

// writeNew creates a file that must not exist, and returns once it is on the disk.
func writeNew(path string, data []byte, mode fs.FileMode) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Sync(), f.Close())
}
