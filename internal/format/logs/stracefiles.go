package logs

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

const processLimit = 1 << 16

// fileKind says how likely a descriptor is to be the serial line. A larger value is more likely.
type fileKind int

const (
	otherFile   fileKind = iota // a file on a disk, a pipe or the like
	standardOut                 // descriptors 0 to 2, which the shell may have sent to the port
	unknownFile                 // the trace does not show how it was opened
	connection                  // perhaps to a device server
	serialPort
)

// file is what a descriptor stands for. Opening the same path again gives an equal file.
type file struct {
	name string
	kind fileKind
}

var (
	serialPath = lazy.Regexp(`^/dev/(?:tty[A-Za-z]|pts/|ptmx|serial|rfcomm|cu\.)`)
	// straceAddress is the port and the address in a call of connect.
	straceAddress = lazy.Regexp(`sin6?_port=htons\((\d+)\).*?"([^"]*)"`)
)

// descriptors follows what each process has open. A trace does not tell threads from processes, so
// a descriptor that one of them has not opened itself is the one that any opened last.
type descriptors struct {
	byProcess map[string]map[string]file
	latest    map[string]file
}

// find returns the file of a descriptor. Path is what strace -y says of it, or empty.
func (d *descriptors) find(pid, fd, path string) file {
	if f, known := d.byProcess[pid][fd]; known {
		return f
	}
	if f, known := d.latest[fd]; known {
		return f
	}
	isStandard := atoi(fd) <= 2
	switch f := fileAt(path); {
	case isStandard && (path == "" || f.kind == otherFile || strings.HasPrefix(f.name, "/dev/pts/")):
		return file{"descriptor " + fd, standardOut}
	case path != "":
		return f
	}
	return file{"descriptor " + fd, unknownFile}
}

func fileAt(path string) file {
	// With -xx, even a path is in escapes.
	if plain, _, err := unquote(nil, `"`+path+`"`); err == nil {
		path = string(plain)
	}
	path, _, _ = strings.Cut(path, "<") // -yy adds the device's numbers
	switch {
	case serialPath().MatchString(path):
		return file{path, serialPort}
	case strings.HasPrefix(path, "TCP"), strings.HasPrefix(path, "socket:"):
		return file{path, connection}
	}
	return file{path, otherFile}
}

// follow notes what a successful call, other than a read or a write, does to the descriptors.
func (d *descriptors) follow(pid, call, fd, path, result, text string) {
	switch call {
	case "open", "openat", "openat2", "creat":
		_, path, _ = strings.Cut(text, `"`)
		path, _, _ = strings.Cut(path, `"`)
		f := fileAt(path)
		if f.kind == otherFile && strings.Contains(text, "O_NOCTTY") && strings.Contains(text, "O_RDWR") {
			f.kind = serialPort // a link of the user's own, such as one to a pty
		} else if f.kind == otherFile && !strings.Contains(text, "O_RDONLY") && f.name != "/dev/null" {
			f.kind = standardOut // it may still be such a link
		}
		d.set(pid, result, f)
	case "socket", "eventfd", "eventfd2", "memfd_create":
		d.set(pid, result, file{call, otherFile})
	case "accept", "accept4":
		d.set(pid, result, file{"the connection on descriptor " + result, connection})
	case "connect":
		const dns = "53"
		if address := straceAddress().FindStringSubmatch(text); address != nil && address[1] != dns {
			d.set(pid, fd, file{fileAt(address[2]).name + ":" + address[1], connection})
		}
	case "dup", "dup2", "dup3":
		d.set(pid, result, d.find(pid, fd, path))
	case "fcntl", "fcntl64":
		if strings.Contains(text, "F_DUPFD") {
			d.set(pid, result, d.find(pid, fd, path))
		}
	case "clone", "clone3", "fork", "vfork":
		for _, stream := range []string{"0", "1", "2"} {
			_, childHasOwn := d.byProcess[result][stream]
			if f, known := d.byProcess[pid][stream]; known && !childHasOwn {
				d.set(result, stream, f)
			}
		}
	case "close":
		if f, own := d.byProcess[pid][fd]; own && d.latest[fd] == f {
			delete(d.latest, fd)
		}
		delete(d.byProcess[pid], fd)
	}
}

func (d *descriptors) set(pid, fd string, f file) {
	if d.latest == nil {
		d.latest, d.byProcess = map[string]file{}, map[string]map[string]file{}
	}
	if d.byProcess[pid] == nil {
		d.byProcess[pid] = map[string]file{}
	}
	d.byProcess[pid][fd] = f
	if atoi(fd) > 2 { // a child's standard streams are not those of the others
		d.latest[fd] = f
	}
}

func (d *descriptors) exit(pid string) { delete(d.byProcess, pid) }
