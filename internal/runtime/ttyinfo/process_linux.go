package ttyinfo

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/sys/unix"
)

// Root is the folder that holds proc and run. Only a test takes another one than [System].
type Root string

// System is the running system.
const System Root = "/"

// Path returns the place of an absolute path under the root.
func (r Root) Path(parts ...string) string { return filepath.Join(string(r), filepath.Join(parts...)) }

func (r Root) procFile(pid int, name string) []byte {
	content, _ := os.ReadFile(r.Path("proc", strconv.Itoa(pid), name))
	return content
}

// A Process is a running program. Its name is "" if that is hidden from us.
type Process struct {
	PID  int
	Name string
}

// Process returns the process with this ID.
func (r Root) Process(pid int) Process {
	return Process{pid, strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, string(r.procFile(pid, "comm")))}
}

func (p Process) String() string {
	if p.Name == "" {
		return fmt.Sprint("process ", p.PID)
	}
	return fmt.Sprintf("%s (process %d)", p.Name, p.PID)
}

// IsLogin reports whether the process shows a login prompt.
func (p Process) IsLogin() bool { return strings.HasSuffix(p.Name, "getty") || p.Name == "login" }

// InUnit reports whether the process belongs to a systemd unit, such as "cron.service".
func (r Root) InUnit(p Process, unit string) bool {
	return bytes.Contains(r.procFile(p.PID, "cgroup"), []byte("/"+unit+"\n"))
}

// Processes returns all processes that we can see, except our own.
func (r Root) Processes() (list []Process) {
	entries, _ := os.ReadDir(r.Path("proc"))
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil && pid != os.Getpid() {
			list = append(list, r.Process(pid))
		}
	}
	return list
}

// Holders returns, by device number, one of the processes that use each character device.
// Only root sees the open files of other users.
func (r Root) Holders(processes []Process) map[uint64]Process {
	holders := map[uint64]Process{}
	for _, p := range processes {
		for _, device := range append(r.openDevices(p.PID), r.terminalOf(p.PID)) {
			if _, known := holders[device]; !known && device != 0 {
				holders[device] = p
			}
		}
	}
	return holders
}

// terminalOf returns a process's controlling terminal, which every user may read, or 0.
func (r Root) terminalOf(pid int) uint64 {
	const ttyField = 4 // tty_nr of proc(5), counted from the end of the name
	stat := r.procFile(pid, "stat")
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= ttyField {
		return 0
	}
	device, _ := strconv.ParseUint(string(fields[ttyField]), 10, 64)
	return device
}

func (r Root) openDevices(pid int) (devices []uint64) {
	folder := r.Path("proc", strconv.Itoa(pid), "fd")
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		link := filepath.Join(folder, entry.Name())
		// A stat of any other file could hang on a dead network mount.
		if target, _ := os.Readlink(link); !strings.HasPrefix(target, "/dev/") {
			continue
		}
		if device, ok := DeviceNumber(link); ok {
			devices = append(devices, device)
		}
	}
	return devices
}

// IsConsole reports whether the device is the kernel's console.
func (r Root) IsConsole(device uint64) bool {
	consoles, _ := os.ReadFile(r.Path("proc/consoles")) // its lines end in MAJOR:MINOR
	return bytes.Contains(consoles, fmt.Appendf(nil, " %d:%d\n", unix.Major(device), unix.Minor(device)))
}

// HasLoginMode reports whether a port has the group and mode that a login prompt gives it. That
// shows even where the process is hidden, as it is from the systemd service.
func HasLoginMode(stat *unix.Stat_t) bool {
	const ttyGroup = 5 // on every common distribution
	return stat.Gid == ttyGroup && stat.Mode&unix.S_IRGRP == 0
}

// StopLogin returns the command that ends the login prompt on a port, given its kernel name.
func StopLogin(name string) string {
	return fmt.Sprintf("sudo systemctl mask --now serial-getty@%s.service", name)
}
