//go:build unix && !linux

package line

import "syscall"

// readNow reads a descriptor that never makes its reader wait.
func readNow(fd uintptr, p []byte) (int, error) { return syscall.Read(int(fd), p) }
