// Package web serves the panels of a [view.Directory] over HTTP: the JSON API, the WebSockets, and
// the page embedded from the folder page. docs/reference/http.md describes the routes and messages.
//
// The server estimates when each request was sent (arrival.go), and refuses one that is too old. A
// key press that was delayed therefore never reaches the machine.
package web

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
	"github.com/faceplate-hmi/faceplate/internal/runtime/tcpport"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	maxHeaderBytes  = 16 << 10
	requestTimeout  = 10 * time.Second
	idleTimeout     = 2 * time.Minute
	shutdownTimeout = time.Second
)

// Server is a listening HTTP server.
type Server struct {
	http *http.Server
	url  string
	stop context.CancelFunc
}

// Serve starts a server that closes with the session, and returns its URL. If o switches
// HTTP off, it returns "".
func Serve(s *session.Session, o netconfig.HTTP, panels *view.Directory, logger *slog.Logger) (string, error) {
	if !o.Enabled() {
		return "", nil
	}
	server, err := Listen(o, panels, logger)
	if err := s.Own(server, err); err != nil {
		return "", err
	}
	o.WarnIfUnencrypted(logger)
	return server.URL(), nil
}

// Listen starts serving the panels in the background, until [Server.Close].
func Listen(o netconfig.HTTP, panels *view.Directory, logger *slog.Logger) (*Server, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	config, err := o.LoadTLS()
	if err != nil {
		return nil, err
	}
	listener, err := listen(o.Address)
	if err != nil {
		return nil, err
	}
	address := url.URL{Scheme: "http", Host: reachable(listener.Addr().(*net.TCPAddr))}
	ctx, stop := context.WithCancel(context.Background())
	listener = &limitedListener{
		Listener: listener, limit: connectionLimit(o), stalls: stall.Watch(ctx), open: map[*conn]bool{},
	}
	if config != nil {
		listener, address.Scheme = tls.NewListener(listener, config), "https"
		o.Hosts = append(o.Hosts, config.Certificates[0].Leaf.DNSNames...)
	}
	s := &Server{url: address.String(), stop: stop, http: &http.Server{
		Handler:        Handler(o, panels),
		BaseContext:    func(net.Listener) context.Context { return ctx },
		ConnContext:    withConn,
		ConnState:      trackIdle,
		ErrorLog:       log.New(errorLog{logger}, "", 0),
		MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout:    requestTimeout,
		WriteTimeout:   requestTimeout,
		IdleTimeout:    idleTimeout,
	}}
	go s.http.Serve(listener) //nolint:errcheck // it retries what can be retried, and ends with Close
	return s, nil
}

// listen opens address. For "" it tries [DefaultAddress], and then any free loopback port.
func listen(address string) (net.Listener, error) {
	if address == "" {
		listener, err := net.Listen("tcp", netconfig.DefaultAddress)
		if err == nil {
			return listener, nil
		}
		address = "127.0.0.1:0"
	}
	listener, err := net.Listen("tcp", address)
	if tcpport.Busy(err) {
		return nil, fmt.Errorf("cannot serve HTTP: %w; stop the program that has the port, "+
			"or choose another address, or off", err)
	} else if err != nil {
		return nil, fmt.Errorf("cannot serve HTTP: %w; choose another address, or off", err)
	}
	return listener, nil
}

// reachable returns an address that a local browser can open, even if the server listens on all
// interfaces.
func reachable(address *net.TCPAddr) string {
	if address.IP.IsUnspecified() {
		return fmt.Sprint("127.0.0.1:", address.Port)
	}
	return address.String()
}

// errorLog passes net/http's errors to the logger. It drops failed TLS handshakes, with which any
// client could flood the log.
type errorLog struct{ log *slog.Logger }

func (l errorLog) Write(p []byte) (int, error) {
	if !bytes.Contains(p, []byte("TLS handshake error")) {
		l.log.Error(string(bytes.TrimSpace(p)))
	}
	return len(p), nil
}

// URL returns the server's address, for a browser.
func (s *Server) URL() string { return s.url }

// Close ends the WebSockets, gives running requests a second to finish, and stops the server.
func (s *Server) Close() error {
	s.stop()
	ctx, cancel := context.WithTimeout(context.Background(), shutdownTimeout)
	defer cancel()
	if err := s.http.Shutdown(ctx); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return s.http.Close()
}
