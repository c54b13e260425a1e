//go:build unix

package backup

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives path the group and the owner of another file. Only root may change the owner.
func copyOwner(other fs.FileInfo, path string) {
	if stat, ok := other.Sys().(*syscall.Stat_t); ok {
		_ = os.Chown(path, -1, int(stat.Gid))
		_ = os.Chown(path, int(stat.Uid), -1)
	}
}
