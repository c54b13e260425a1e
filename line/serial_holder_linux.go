package line

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/sys/unix"
)

// This file finds out who else uses a port. It never opens the port, since that would raise DTR.

const forceHint = "; or override this check with --force-port (force_port in a config file)"

var lockFolders = []string{"/run/lock", "/var/lock"}

// A process is a program that uses a port. Its name is "" if that is hidden from us.
type process struct {
	pid  int
	name string
}

func processOf(pid int) process {
	name, _ := os.ReadFile(fmt.Sprintf("/proc/%d/comm", pid))
	return process{pid, strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, string(name))}
}

func (p process) String() string {
	if p.name == "" {
		return fmt.Sprint("process ", p.pid)
	}
	return fmt.Sprintf("%s (process %d)", p.name, p.pid)
}

// deviceNumber returns the number of the character device at path.
func deviceNumber(path string) (device uint64, ok bool) {
	var stat unix.Stat_t
	err := unix.Stat(path, &stat)
	return uint64(stat.Rdev), err == nil && stat.Mode&unix.S_IFMT == unix.S_IFCHR //nolint:unconvert // 32 bits on MIPS
}

// checkFree returns an error, with advice, if the kernel or another program uses the port.
func checkFree(path string, device uint64) error {
	if class := linkName(sysfsPath(device), "subsystem"); isPTYDevice(device) || class != "tty" && class != "" {
		return nil // other programs are expected to have a pty or /dev/null open
	}
	name := kernelName(path)
	consoles, _ := os.ReadFile("/proc/consoles")
	if isConsole(string(consoles), device) {
		return fmt.Errorf("it is the kernel's console, where messages and a login prompt appear: "+
			"take its console= off the kernel's command line and reboot "+
			"(on a Raspberry Pi, turn off the serial login shell in raspi-config)%s", forceHint)
	}
	holder, held := holderOf(device)
	switch {
	case held && (strings.HasSuffix(holder.name, "getty") || holder.name == "login"):
		return fmt.Errorf("%s runs a login on it: %s%s", holder, gettyAdvice(name), forceHint)
	case held && holder.name == processOf(os.Getpid()).name: // its exclusive lock cannot be overridden
		return fmt.Errorf("%s is holding it: stop that one, or choose another port", holder)
	case held:
		return fmt.Errorf("%s is holding it: close that program%s", holder, forceHint)
	}
	for _, folder := range lockFolders {
		for _, lock := range []string{name, filepath.Base(path)} {
			file := filepath.Join(folder, "LCK.."+lock)
			if owner, locked := lockOwner(file); locked {
				return fmt.Errorf("%s has locked it with %s: close that program%s", owner, file, forceHint)
			}
		}
	}
	return nil
}

// kernelName returns a name such as ttyUSB0, also for a link in /dev/serial/by-id.
func kernelName(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return filepath.Base(path)
}

func gettyAdvice(name string) string {
	return fmt.Sprintf("stop it with sudo systemctl mask --now serial-getty@%s.service", name)
}

// explainDenied returns the error for a port that we may not open. A login process may be
// hidden from us, as it is from the systemd service, but it shows by changing the port's
// group from dialout to tty.
func explainDenied(path string) error {
	const ttyGroup = 5 // on every common distribution
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil || stat.Gid != ttyGroup || stat.Mode&unix.S_IRGRP != 0 {
		return errDenied
	}
	if device, _ := deviceNumber(path); isPTYDevice(device) {
		return errDenied
	}
	return fmt.Errorf("permission denied, and its group is tty, so a login probably runs on it: %s",
		gettyAdvice(kernelName(path)))
}

// isConsole looks for the device in the text of /proc/consoles, whose lines end in MAJOR:MINOR.
func isConsole(consoles string, device uint64) bool {
	return strings.Contains(consoles, fmt.Sprintf(" %d:%d\n", unix.Major(device), unix.Minor(device)))
}

// lockOwner reads a UUCP lock file (Filesystem Hierarchy Standard 5.9). It ignores a lock
// whose process has ended.
func lockOwner(path string) (owner process, locked bool) {
	// Anybody may write to the folder, so this could be a FIFO or a link to a device.
	file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK|unix.O_NOFOLLOW, 0)
	if err != nil {
		return process{}, false
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return process{}, false
	}
	const enough = 64
	content, _ := io.ReadAll(io.LimitReader(file, enough))
	pid := lockPID(content)
	if pid <= 0 || pid == os.Getpid() || errors.Is(unix.Kill(pid, 0), unix.ESRCH) {
		return process{}, false
	}
	return processOf(pid), true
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

// holderOf finds another process that uses the device. Only root sees the open files of other users.
func holderOf(device uint64) (holder process, held bool) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err == nil && pid != os.Getpid() && (terminalOf(pid) == device || hasOpen(pid, device)) {
			return processOf(pid), true
		}
	}
	return process{}, false
}

// terminalOf returns a process's controlling terminal, which every user may read, or 0.
func terminalOf(pid int) uint64 {
	const ttyField = 4 // tty_nr of proc(5), counted from the end of the name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= ttyField {
		return 0
	}
	device, _ := strconv.ParseUint(string(fields[ttyField]), 10, 64)
	return device
}

func hasOpen(pid int, device uint64) bool {
	folder := fmt.Sprintf("/proc/%d/fd/", pid)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		// A stat of any other file could hang on a dead network mount.
		if target, _ := os.Readlink(folder + entry.Name()); !strings.HasPrefix(target, "/dev/") {
			continue
		}
		if open, ok := deviceNumber(folder + entry.Name()); ok && open == device {
			return true
		}
	}
	return false
}
