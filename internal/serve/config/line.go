package config

import (
	"net"
	"net/netip"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
)

// Kind is the transport of a line.
type Kind int

// The kinds of line.
const (
	Serial Kind = iota
	Pty
	Dial
	Listen
)

// Line is a line with the panels on it. A line with several panels is a bus.
type Line struct {
	Spec   string
	Kind   Kind
	Panels []*Panel
	// Aux says that it is the second port of its one panel.
	Aux bool
	// AutoAddress says that the system picks the address: a bare pty, or port 0.
	AutoAddress            bool
	RS485, DropEcho, Force *bool // nil if no panel sets it
	AckTimeout             time.Duration

	target   string // HOST:PORT or a path
	plain    bool   // it carries no handshake signals
	ackGiven bool   // a panel has its own ack_timeout
	at       int    // the line of the file that first names it
}

// Options returns the options to open the line with.
func (n *Line) Options() line.Options {
	return line.Options{
		RS485: isOn(n.RS485), DropEcho: isOn(n.DropEcho), Force: isOn(n.Force), AckTimeout: n.AckTimeout,
	}
}

func isOn(option *bool) bool { return option != nil && *option }

// parseLine parses a line spec and makes its path absolute. It returns nil after a fault.
func (l *loader) parseLine(text string, at int) *Line {
	spec, err := line.Parse(text)
	if !l.check(at, err) {
		return nil
	}
	n := &Line{Spec: spec.String(), plain: spec.Plain(), at: at}
	scheme, rest, _ := strings.Cut(n.Spec, ":")
	switch {
	case strings.HasSuffix(scheme, "-listen") && spec.OnNetwork():
		n.Kind, n.target, n.AutoAddress = Listen, strings.TrimPrefix(rest, "//"), strings.HasSuffix(rest, ":0")
	case spec.OnNetwork():
		n.Kind, n.target = Dial, rest
	case n.Spec == line.Default:
		n.Kind, n.AutoAddress = Pty, true
	case scheme == line.Default:
		n.Kind, n.target = Pty, l.resolve(rest)
		n.Spec = scheme + ":" + n.target
	default:
		if strings.HasPrefix(n.Spec, ".") {
			n.Spec = l.resolve(n.Spec)
		}
		n.target = n.Spec
	}
	return n
}

// identity returns the same text for all names of one port, such as a symlink and its target.
func (n *Line) identity() string {
	switch n.Kind {
	case Serial:
		if port, err := filepath.EvalSymlinks(n.target); err == nil {
			return port
		}
	case Pty:
		if dir, err := filepath.EvalSymlinks(filepath.Dir(n.target)); err == nil {
			return line.Default + ":" + filepath.Join(dir, filepath.Base(n.target))
		}
	case Dial:
		return n.target
	}
	return n.Spec
}

// reserve adds n to the config and returns it, or returns the earlier line with the same
// identity. It adds a fault and returns nil if that line cannot be shared.
func (l *loader) reserve(n *Line) *Line {
	if !n.AutoAddress {
		identity := n.identity()
		first := l.lines[identity]
		switch {
		case first == nil:
			l.lines[identity] = n
		case first.Aux || n.Aux:
			l.add(n.at, "%s is taken%s, and an aux line cannot be shared", n.Spec, l.onLine(first.at))
			return nil
		case n.Kind == Dial && n.Spec != first.Spec:
			l.add(n.at, "%s clashes with %s on line %d: a port speaks one protocol", n.Spec, first.Spec, first.at)
			return nil
		default:
			return first
		}
	}
	if n.Kind == Listen {
		l.reservePort(n.target, n.Spec, n.at)
	}
	l.Lines = append(l.Lines, n)
	return n
}

// joinLine puts a panel on the line that it names.
func (l *loader) joinLine(p *Panel, keys panelKeys, ackTimeout time.Duration) {
	n := l.parseLine(keys.Line, p.source.lineOf("line"))
	if n == nil {
		return
	}
	rs485, handshake := isOn(keys.RS485), p.configured.Port.Handshake
	switch {
	case rs485 && n.Kind != Serial:
		l.add(p.source.lineOf("rs485"), "rs485 needs a serial port, and %s is none", n.Spec)
	case rs485 && handshake:
		l.add(p.source.lineOf("rs485"), "rs485 needs RTS, which this panel is set to use for its handshake")
	case handshake && n.plain:
		l.add(n.at, "this panel is set to wait for CTS, which %s does not carry: "+
			"use a serial port or rfc2217-listen://HOST:PORT", n.Spec)
	}
	n = l.reserve(n)
	if n != nil {
		n.Panels = append(n.Panels, p)
		l.mergeAckTimeout(p, n, ackTimeout)
		l.mergeOption(p, "force_port", &n.Force, keys.ForcePort)
		l.mergeOption(p, "rs485", &n.RS485, keys.RS485)
		l.mergeOption(p, "drop_echo", &n.DropEcho, keys.DropEcho)
	}
}

// mergeOption sets an option of the line. Any panel of a bus may give it, but they must agree.
func (l *loader) mergeOption(p *Panel, key string, option **bool, given *bool) {
	switch {
	case given == nil || p.source.hasFault(key):
	case *option == nil:
		*option = given
	case **option != *given:
		l.add(p.source.lineOf(key), "%s is %t here, and %t for an earlier panel on this bus", key, *given, **option)
	}
}

func (l *loader) mergeAckTimeout(p *Panel, n *Line, timeout time.Duration) {
	given := p.source.find("ack_timeout") != nil
	switch {
	case given && n.ackGiven && n.AckTimeout != timeout:
		l.add(p.source.lineOf("ack_timeout"), "ack_timeout is %v here, and %v for an earlier panel on this bus",
			timeout, n.AckTimeout)
	case !n.ackGiven:
		n.AckTimeout, n.ackGiven = timeout, given
	}
}

func (l *loader) addAux(p *Panel, keys panelKeys) {
	if n := l.parseLine(keys.Aux, p.source.lineOf("aux")); n != nil {
		n.Aux, n.Panels, n.Force = true, []*Panel{p}, keys.ForcePort
		l.reserve(n)
	}
}

// listener is the line or the web server that has reserved a TCP port.
type listener struct {
	what string
	at   int
}

type listenAddress struct {
	host string
	port int
}

// Two hosts of a [listenAddress] are special. everyHost is the wildcard address. someHost
// indexes a port's first listener on any address, which a later wildcard would overlap.
const everyHost, someHost = "", "/"

// reservePort adds a fault if another listener has the port on an overlapping address.
func (l *loader) reservePort(address, what string, at int) {
	host, portText, _ := net.SplitHostPort(address)
	port, _ := strconv.Atoi(portText)
	if port == 0 {
		return
	}
	host = canonicalHost(host)
	overlapping := []listenAddress{{host, port}, {everyHost, port}}
	if host == everyHost {
		overlapping = []listenAddress{{someHost, port}}
	}
	for _, candidate := range overlapping {
		if other, taken := l.listeners[candidate]; taken {
			l.add(at, "%s needs port %d, which %s has on line %d", what, port, other.what, other.at)
			return
		}
	}
	l.listeners[listenAddress{host, port}] = listener{what, at}
	if _, taken := l.listeners[listenAddress{someHost, port}]; !taken {
		l.listeners[listenAddress{someHost, port}] = listener{what, at}
	}
}

func canonicalHost(host string) string {
	ip, err := netip.ParseAddr(host)
	switch {
	case strings.EqualFold(host, "localhost"):
		return "127.0.0.1"
	case err != nil:
		return strings.ToLower(host)
	case ip.IsUnspecified():
		return everyHost
	default:
		return ip.Unmap().String()
	}
}
