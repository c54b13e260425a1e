package ttyinfo

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// LockFile finds the lock file of a port that goes by any of the names, and its owner.
func (r Root) LockFile(names ...string) (file string, owner Process, locked bool) {
	for _, folder := range []string{"/run/lock", "/var/lock"} {
		for _, name := range names {
			file = folder + "/LCK.." + name
			if pid := lockOwner(r.Path(file)); pid != 0 {
				return file, r.Process(pid), true
			}
		}
	}
	return "", Process{}, false
}

// lockOwner reads a UUCP lock file (Filesystem Hierarchy Standard 5.9). It returns 0 if there
// is none, or if its process has ended.
func lockOwner(path string) (pid int) {
	// Anybody may write to the folder, so this could be a FIFO or a link to a device.
	file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK|unix.O_NOFOLLOW, 0)
	if err != nil {
		return 0
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return 0
	}
	const enough = 64
	content, _ := io.ReadAll(io.LimitReader(file, enough))
	pid = lockPID(content)
	if pid <= 0 || pid == os.Getpid() || errors.Is(unix.Kill(pid, 0), unix.ESRCH) {
		return 0
	}
	return pid
}

// lockPID reads a process ID as text or, as old programs write it, as four bytes. It returns 0 for neither.
func lockPID(content []byte) int {
	var pid int32
	if _, err := fmt.Sscan(string(content), &pid); err != nil || bytes.IndexByte(content, 0) >= 0 {
		if len(content) != binary.Size(pid) {
			return 0
		}
		pid = int32(binary.NativeEndian.Uint32(content))
	}
	return int(max(pid, 0))
}

// FlockOwner finds another process that has locked a file with flock, as Faceplate does with a
// port. Every user may read /proc/locks, so this also finds the programs of other users.
func (r Root) FlockOwner(stat *unix.Stat_t) (owner Process, locked bool) {
	device := uint64(stat.Dev) //nolint:unconvert // 32 bits on MIPS
	file := fmt.Sprintf("%02x:%02x:%d", unix.Major(device), unix.Minor(device), stat.Ino)
	locks, _ := os.ReadFile(r.Path("proc/locks"))
	for line := range strings.Lines(string(locks)) {
		// A line is "1: FLOCK ADVISORY WRITE PID FILE 0 EOF". That of a waiting process has "->" before the kind.
		fields := strings.Fields(line)
		if i := slices.Index(fields, file); i > 1 && fields[1] == "FLOCK" {
			if pid, err := strconv.Atoi(fields[i-1]); err == nil && pid != os.Getpid() {
				return r.Process(pid), true
			}
		}
	}
	return Process{}, false
}
