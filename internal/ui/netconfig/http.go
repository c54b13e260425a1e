package netconfig

import (
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// DefaultAddress is where the server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:8080"

// Off is the address that switches the web server off.
const Off = "off"

// The environment variables that hold the tokens if no file does. A token is never a
// command-line argument, because every user of the machine can read those.
const (
	TokenVariable     = "FACEPLATE_TOKEN"
	ViewTokenVariable = "FACEPLATE_VIEW_TOKEN"
)

// The limits on the length of a token.
const (
	minTokenLength = 16
	maxTokenLength = 1024
)

// ErrNeedsToken is the error for settings with which anyone on the network could operate the panels.
var ErrNeedsToken = errors.New("serving HTTP beyond loopback needs a token")

// HTTP says where the web server listens and who may use it.
type HTTP struct {
	// Address is HOST:PORT or [Off]. If it is empty, the server uses [DefaultAddress]
	// or, if that is taken, a free port.
	Address string
	// Token lets its holder operate the panels, and ViewToken only watch them.
	// With neither, everyone may operate.
	Token, ViewToken string
	// CertFile and KeyFile switch TLS on.
	CertFile, KeyFile string
	// Hosts are further names by which the server may be called.
	Hosts []string
	// Send lets an operator send bytes as the host. If nil, that is allowed only on loopback.
	Send *bool
	// Routes are further handlers by their pattern. A GET needs the right to watch,
	// and anything else the right to operate.
	Routes map[string]http.Handler
	// Setup serves the routes of "faceplate setup", all of which need the right to operate.
	// If it is nil, neither they nor their page exist.
	Setup http.Handler
	// OtherFiles is how many descriptors the rest of the process may need, if that
	// is more than one panel does. HTTP connections leave them free.
	OtherFiles uint64
}

// ReadToken returns the token in a file or, if path is "", in an environment variable.
func ReadToken(path, variable string) (string, error) {
	if path == "" {
		return strings.TrimSpace(os.Getenv(variable)), nil
	}
	const maxSize = 4 << 10
	text, err := textfile.Read(path, maxSize)
	text = strings.TrimSpace(text)
	if err == nil && text == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return text, err
}

// Enabled reports whether there is to be a web server.
func (o HTTP) Enabled() bool { return !strings.EqualFold(o.Address, Off) }

// Check returns an error for settings that are malformed or unsafe.
func (o HTTP) Check() error {
	if o.Address != "" {
		_, port, err := net.SplitHostPort(o.Address)
		_, portErr := strconv.ParseUint(port, 10, 16)
		if err != nil || portErr != nil {
			return fmt.Errorf("the HTTP address %q is not HOST:PORT, such as %s", o.Address, DefaultAddress)
		}
	}
	for _, token := range []string{o.Token, o.ViewToken} {
		if token != "" && (len(token) < minTokenLength || len(token) > maxTokenLength ||
			strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' })) {
			return fmt.Errorf("a token is %d to %d ASCII characters without a blank, "+
				"such as the output of: openssl rand -hex 16", minTokenLength, maxTokenLength)
		}
	}
	switch {
	case !o.IsLoopback() && o.Token == "" && o.ViewToken == "":
		return ErrNeedsToken
	case o.Token != "" && o.Token == o.ViewToken:
		return errors.New("the view-only token must differ from the operator's")
	case (o.CertFile == "") != (o.KeyFile == ""):
		return errors.New("TLS needs both a certificate and its key")
	}
	return nil
}

// IsLoopback reports whether only this machine can reach the server.
func (o HTTP) IsLoopback() bool {
	host, _, _ := net.SplitHostPort(o.Address)
	return o.Address == "" || IsLoopbackHost(host)
}

// IsLoopbackHost reports whether a name or an IP address means this machine.
func IsLoopbackHost(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// AllowsSend reports whether an operator may send bytes as the host.
func (o HTTP) AllowsSend() bool {
	if o.Send != nil {
		return *o.Send
	}
	return o.IsLoopback()
}

// WarnIfUnencrypted logs a warning if tokens would cross the network in clear text.
func (o HTTP) WarnIfUnencrypted(log *slog.Logger) {
	if !o.IsLoopback() && o.CertFile == "" {
		log.Warn("HTTP is open to the network without TLS, so anyone on the path can read the token")
	}
}

// LoadTLS reads the certificate and its key. It returns nil if TLS is off.
func (o HTTP) LoadTLS() (*tls.Config, error) {
	if o.CertFile == "" {
		return nil, nil
	}
	pair, failure := LoadKeyPair(o.CertFile, o.KeyFile)
	switch {
	case failure == nil:
		return &tls.Config{Certificates: []tls.Certificate{pair}}, nil
	case failure.Pair != nil:
		return nil, fmt.Errorf("%s and %s are no certificate and key in PEM: %w", o.CertFile, o.KeyFile, failure.Pair)
	}
	return nil, errors.Join(failure.Cert, failure.Key)
}
