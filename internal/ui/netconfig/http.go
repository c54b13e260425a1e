package web

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// DefaultAddress is where the server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:8080"

// The length of a token.
const (
	minTokenLength = 16
	maxTokenLength = 1024
)

// ErrNeedsToken refuses a server that anyone on the network could operate.
var ErrNeedsToken = errors.New("serving HTTP beyond loopback needs a token")

// Options say where to serve, and whom.
type Options struct {
	// Address is HOST:PORT. If empty, it is [DefaultAddress] or, if that is in
	// use, a free port.
	Address string
	// Token lets its holder operate the panels, and ViewToken only watch them.
	// With neither, everyone may operate.
	Token, ViewToken string
	// CertFile and KeyFile switch TLS on.
	CertFile, KeyFile string
	// Hosts are further names by which the server may be called.
	Hosts []string
	// Send lets an operator send bytes as the host. If nil, that holds on loopback alone.
	Send *bool
	// Routes are further handlers by their pattern. A GET needs the right to watch,
	// and anything else the right to operate.
	Routes map[string]http.Handler
	// OtherFiles is how many descriptors the rest of the process may need, if that
	// is more than one panel does. HTTP connections leave them free.
	OtherFiles uint64
}

// Check refuses options that the server would not listen with.
func (o Options) Check() error {
	if o.Address != "" {
		_, port, err := net.SplitHostPort(o.Address)
		if _, notNumber := strconv.ParseUint(port, 10, 16); err != nil || notNumber != nil {
			return fmt.Errorf("the HTTP address %q is not HOST:PORT, such as %s", o.Address, DefaultAddress)
		}
	}
	for _, token := range []string{o.Token, o.ViewToken} {
		if token != "" && (len(token) < minTokenLength || len(token) > maxTokenLength ||
			strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' })) {
			return fmt.Errorf("a token is %d to %d ASCII characters without a blank, such as the output of: openssl rand -hex 16", minTokenLength, maxTokenLength)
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
func (o Options) IsLoopback() bool {
	host, _, _ := net.SplitHostPort(o.Address)
	return o.Address == "" || isLoopback(host)
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func (o Options) allowsSend() bool {
	if o.Send != nil {
		return *o.Send
	}
	return o.IsLoopback()
}

func (o Options) loadTLS() (*tls.Config, error) {
	if o.CertFile == "" {
		return nil, nil
	}
	const maxSize = 1 << 20
	certificate, err := textfile.Read(o.CertFile, maxSize)
	key, keyErr := textfile.Read(o.KeyFile, maxSize)
	if err := errors.Join(err, keyErr); err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair([]byte(certificate), []byte(key))
	if err != nil {
		return nil, fmt.Errorf("%s and %s are no certificate and key in PEM: %w", o.CertFile, o.KeyFile, err)
	}
	return &tls.Config{Certificates: []tls.Certificate{pair}}, nil
}
