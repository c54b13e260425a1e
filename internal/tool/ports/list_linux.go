package ports

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
)

// A survey is one look at the system.
type survey struct {
	root      ttyinfo.Root
	account   account
	processes []ttyinfo.Process
	holders   map[uint64]ttyinfo.Process
}

// A node is a port's file in /dev.
type node struct {
	name   string // such as ttyUSB0
	device uint64
	stat   unix.Stat_t
}

func systemPorts() ([]Port, error) { return portsUnder(ttyinfo.System, currentAccount{}) }

func portsUnder(root ttyinfo.Root, user account) (list []Port, err error) {
	entries, err := os.ReadDir(root.Path("sys/class/tty"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("cannot list the serial ports, since /sys/class/tty is missing, as in some containers")
	} else if err != nil {
		return nil, fmt.Errorf("cannot list the serial ports: %w", err)
	}
	s := survey{root: root, account: user, processes: root.Processes()}
	s.holders = root.Holders(s.processes)
	for _, entry := range entries {
		if port, exists := s.port(entry.Name()); exists {
			list = append(list, port)
		}
	}
	return append(list, s.takenByBrltty()...), nil
}

func (s survey) port(name string) (port Port, exists bool) {
	folder := s.root.Path("sys/class/tty", name)
	hardware := ttyinfo.HardwareAt(folder)
	// The kernel makes ttyS0 and more whether or not there is a UART, and gives those without one this type.
	const unknownUART = "0"
	n := node{name: name}
	if hardware.Folder == "" || attribute(folder, "type") == unknownUART ||
		unix.Stat(s.root.Path("dev", name), &n.stat) != nil {
		return Port{}, false
	}
	var major, minor uint32
	if _, err := fmt.Sscanf(attribute(folder, "dev"), "%d:%d", &major, &minor); err != nil {
		return Port{}, false
	}
	n.device = unix.Mkdev(major, minor)

	byID, byPath := s.link("/dev/serial/by-id/*", name), s.link("/dev/serial/by-path/*", name)
	if hardware.USB {
		adapter := usbDeviceAbove(hardware.Folder)
		port = describeAdapter(adapter)
		port.Plugged = s.created(cmp.Or(byPath, "/dev/"+name))
		if s.hasTwin(adapter) {
			byID = ""
		}
	}
	port.Path, port.Driver = "/dev/"+name, hardware.Driver
	// A Raspberry Pi's /dev/serial0 is the UART on its pins, whichever of its UARTs that is.
	port.Name = cmp.Or(byID, byPath, s.link("/dev/serial[0-9]", name), port.Path)
	port.Problem = s.problem(n, hardware.USB)
	return port, true
}

// attribute reads a small file of sysfs. It returns "" if that fails.
func attribute(folder, name string) string {
	content, _ := os.ReadFile(filepath.Join(folder, name))
	return strings.TrimSpace(string(content))
}

// glob returns the paths under the root that match. The root's own name is no pattern.
func (s survey) glob(pattern string) []string {
	matches, _ := fs.Glob(os.DirFS(string(s.root)), strings.TrimPrefix(pattern, "/"))
	return matches
}

// link returns the first symlink that matches the pattern and leads to the port, or "".
func (s survey) link(pattern, name string) string {
	for _, link := range s.glob(pattern) {
		if ttyinfo.LinkName(string(s.root), link) == name {
			return "/" + link
		}
	}
	return ""
}

// created returns when udev made a link, or when a port's mode was last set. A port's own
// modification time would not do, since each write changes it.
func (s survey) created(path string) time.Time {
	var stat unix.Stat_t
	switch {
	case unix.Lstat(s.root.Path(path), &stat) != nil:
		return time.Time{}
	case stat.Mode&unix.S_IFMT == unix.S_IFLNK:
		return time.Unix(stat.Mtim.Unix())
	}
	return time.Unix(stat.Ctim.Unix())
}

// usbDeviceAbove returns the sysfs folder of the USB device to which an interface or a port belongs.
func usbDeviceAbove(folder string) string {
	for attribute(folder, "idVendor") == "" && folder != filepath.Dir(folder) {
		folder = filepath.Dir(folder)
	}
	return folder
}

func describeAdapter(folder string) Port {
	return Port{
		USB:     true,
		Maker:   cmp.Or(attribute(folder, "manufacturer"), chipMakers[attribute(folder, "idVendor")]),
		Product: attribute(folder, "product"),
	}
}

// hasTwin reports whether another adapter has the same name in /dev/serial/by-id, as those without
// a serial number do. That name then leads to either of them.
func (s survey) hasTwin(adapter string) bool {
	identity := func(folder string) (id [5]string) {
		for i, name := range []string{"idVendor", "idProduct", "manufacturer", "product", "serial"} {
			id[i] = attribute(folder, name)
		}
		return id
	}
	own := identity(adapter)
	for _, other := range s.glob("/sys/bus/usb/devices/*") {
		if filepath.Base(other) != filepath.Base(adapter) && identity(s.root.Path(other)) == own {
			return true
		}
	}
	return false
}
