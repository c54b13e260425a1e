package line

import (
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

const forms = "/dev/ttyUSB0, COM3, pty, pty:PATH, tcp://HOST:PORT, tcp-listen://HOST:PORT, " +
	"rfc2217://HOST:PORT or rfc2217-listen://HOST:PORT"

type kind int

const (
	serialKind kind = iota
	ptyKind
	dialKind
	listenKind
	remoteDialKind
	remoteListenKind
)

const ptyName = "pty"

// schemes names the kinds of line that are sockets.
var schemes = map[kind]string{
	dialKind:         "tcp",
	listenKind:       "tcp-listen",
	remoteDialKind:   "rfc2217",
	remoteListenKind: "rfc2217-listen",
}

var comPort = lazy.Regexp(`(?i)^(?:\\\\\.\\)?(COM[1-9][0-9]*):?$`)

// Spec names a line. Two spellings of one name give equal Specs.
type Spec struct {
	kind   kind
	target string // a device, a symlink or HOST:PORT
}

// Parse reads the name of a line: /dev/ttyUSB0, COM3, pty, pty:PATH,
// tcp://HOST:PORT, tcp-listen://HOST:PORT, rfc2217://HOST:PORT or
// rfc2217-listen://HOST:PORT.
func Parse(s string) (Spec, error) {
	spec, err := parse(strings.TrimSpace(s))
	if err != nil {
		return Spec{}, fmt.Errorf("line %q: %w; a line is %s", s, err, forms)
	}
	return spec, nil
}

func parse(s string) (Spec, error) {
	if s == "" {
		return Spec{}, errors.New("the name is empty")
	}
	if strings.ContainsFunc(s, unicode.IsControl) {
		return Spec{}, errors.New("the name holds a control character")
	}
	if match := comPort().FindStringSubmatch(s); match != nil {
		return Spec{serialKind, strings.ToUpper(match[1])}, nil
	}
	scheme, rest, hasColon := strings.Cut(s, ":")
	if strings.EqualFold(scheme, ptyName) {
		if !hasColon {
			return Spec{kind: ptyKind}, nil
		}
		if rest == "" {
			return Spec{}, errors.New("the path of the symlink is missing")
		}
		return Spec{ptyKind, filepath.Clean(rest)}, nil
	}
	for k, name := range schemes {
		if strings.EqualFold(scheme, name) {
			return parseTCP(k, rest)
		}
	}
	if strings.HasPrefix(rest, "//") {
		return Spec{}, fmt.Errorf("%q is no kind of line", scheme)
	}
	if !strings.ContainsAny(s, `/\`) {
		return Spec{}, errors.New("neither a kind of line nor the path of a serial port")
	}
	return Spec{serialKind, cleanDevicePath(s)}, nil
}

// cleanDevicePath keeps a leading "./", so that a file named pty is not read back as a pty line.
func cleanDevicePath(path string) string {
	path = filepath.Clean(path)
	if filepath.IsAbs(path) || strings.HasPrefix(path, `\`) {
		return path
	}
	return "." + string(filepath.Separator) + path
}

func parseTCP(k kind, rest string) (Spec, error) {
	address, ok := strings.CutPrefix(rest, "//")
	host, portText, err := net.SplitHostPort(strings.TrimSuffix(address, "/"))
	if !ok || err != nil || strings.ContainsAny(host, "/@ ") {
		return Spec{}, errors.New("want ://HOST:PORT after the kind, with an IPv6 host in brackets")
	}
	port, err := strconv.ParseUint(portText, 10, 16)
	dials := k == dialKind || k == remoteDialKind
	switch {
	case err != nil:
		return Spec{}, fmt.Errorf("the port %q is not a number up to 65535", portText)
	case dials && host == "":
		return Spec{}, errors.New("the host is missing")
	case dials && port == 0:
		return Spec{}, errors.New("only a listener can have port 0")
	}
	return Spec{k, net.JoinHostPort(strings.ToLower(host), strconv.FormatUint(port, 10))}, nil
}

// OnNetwork reports whether the line is a socket.
func (s Spec) OnNetwork() bool { return schemes[s.kind] != "" }

// Plain reports whether the line carries bytes and nothing else, as a pty and raw TCP do.
func (s Spec) Plain() bool {
	if s.kind == serialKind {
		device, _ := filepath.EvalSymlinks(s.target)
		return strings.HasPrefix(device, "/dev/pts/")
	}
	return s.kind == ptyKind || s.kind == dialKind || s.kind == listenKind
}

// String returns the canonical name, which [Parse] reads back.
func (s Spec) String() string {
	switch {
	case s.OnNetwork():
		return schemes[s.kind] + "://" + s.target
	case s.kind == ptyKind && s.target == "":
		return ptyName
	case s.kind == ptyKind:
		return ptyName + ":" + s.target
	}
	return s.target
}
