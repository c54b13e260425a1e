package recording

import (
	"fmt"
	"os"
)

// FileMode makes a recording, or a file made from one, private. Its keys may include a PIN.
const FileMode = 0o600

// Empty truncates a file and gives it [FileMode]. A pipe or a device is left as it is.
// If the mode cannot be set, as on a FAT stick or for another user's file, it calls warn.
func Empty(f *os.File, warn func(string)) error {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return err
	}
	if err := f.Chmod(FileMode); err != nil {
		warn(fmt.Sprintf("others may be able to read the keys in %s: %v", f.Name(), err))
	}
	return f.Truncate(0)
}
