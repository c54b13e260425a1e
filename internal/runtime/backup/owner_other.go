//go:build !unix

package backup

import "io/fs"

// copyOwner does nothing, since a new file gets the access rules of its folder.
func copyOwner(fs.FileInfo, string) {}
