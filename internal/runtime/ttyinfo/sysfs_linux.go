package ttyinfo

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// DeviceNumber returns the number of the character device at path.
func DeviceNumber(path string) (device uint64, ok bool) {
	var stat unix.Stat_t
	err := unix.Stat(path, &stat)
	return uint64(stat.Rdev), err == nil && stat.Mode&unix.S_IFMT == unix.S_IFCHR //nolint:unconvert // 32 bits on MIPS
}

// SysfsPath returns the folder that describes a character device.
func SysfsPath(device uint64) string {
	return fmt.Sprintf("/sys/dev/char/%d:%d", unix.Major(device), unix.Minor(device))
}

// Hardware is the UART or the adapter behind a port. The zero value stands for a virtual terminal.
type Hardware struct {
	Folder string // in sysfs
	Driver string
	USB    bool
}

// HardwareAt finds the hardware from a port's folder in sysfs.
func HardwareAt(folder string) Hardware {
	parent, err := filepath.EvalSymlinks(filepath.Join(folder, "device"))
	if err != nil {
		return Hardware{}
	}
	// Since Linux 6.5, the serial core's own devices stand between a port and its UART.
	for LinkName(parent, "subsystem") == "serial-base" {
		parent = filepath.Dir(parent)
	}
	bus := LinkName(parent, "subsystem")
	return Hardware{Folder: parent, Driver: LinkName(parent, "driver"), USB: bus == "usb-serial" || bus == "usb"}
}

// LinkName returns the last element of a symlink's target, or "".
func LinkName(folder, link string) string {
	target, err := os.Readlink(filepath.Join(folder, link))
	if err != nil {
		return ""
	}
	return filepath.Base(target)
}

// KernelName returns a name such as ttyUSB0, also for a link in /dev/serial/by-id.
func KernelName(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return filepath.Base(path)
}
