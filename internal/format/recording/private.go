package recording

import (
	"fmt"
	"os"
)

// FileMode is that of a recording and of what is made from one, since keys can spell a PIN.
const FileMode = 0o600

// Empty readies a file that may have existed for a recording's contents. A pipe or a
// device is left as it is. A file that cannot be made private, such as one on a FAT
// stick or another user's, goes to warn.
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
