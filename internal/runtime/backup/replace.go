package backup

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace is [WriteFile] for a regular file that another program may read at any time. The file
// has either its old contents or the new ones, even after a crash. It and its backup keep its
// permissions and, as far as the system allows, its owner. A symbolic link is followed.
func Replace(path string, data []byte) (backup string, err error) {
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		path = target
	}
	info, err := os.Stat(path)
	switch {
	case err == nil:
		backup, err = keepCopy(path, info)
	case errors.Is(err, fs.ErrNotExist):
		info, err = nil, nil
	}
	if err != nil {
		return "", err
	}
	temporary := path + "." + rand.Text() + ".tmp"
	err = writeLike(info, temporary, data)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return backup, err
	}
	syncDir(filepath.Dir(path))
	return backup, nil
}

// keepCopy makes the backup. It opens the file for writing too, since a rename would otherwise
// replace a file that its owner has made read-only.
func keepCopy(path string, info fs.FileInfo) (string, error) {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return "", err
	}
	defer f.Close()
	old, err := io.ReadAll(f)
	if err != nil || len(old) == 0 {
		return "", err
	}
	return Create(path, func(name string) error { return writeLike(info, name, old) })
}

// writeLike creates a file with the permissions and the owner of another, unless that is nil.
func writeLike(other fs.FileInfo, path string, data []byte) error {
	if other == nil {
		return writeNew(path, data, fileMode)
	}
	if err := writeNew(path, data, other.Mode().Perm()); err != nil {
		return err
	}
	copyOwner(other, path)
	_ = os.Chmod(path, other.Mode().Perm()) // It undoes the umask. FAT has no permissions to set.
	return nil
}

// syncDir makes a rename durable where the system can sync a folder, which Windows cannot.
func syncDir(dir string) {
	f, err := os.Open(dir)
	if err == nil {
		_ = f.Sync()
		_ = f.Close()
	}
}
