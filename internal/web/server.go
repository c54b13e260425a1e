// Package web serves panels over HTTP.
package web

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/panel"
)

// DefaultAddress is where the server listens unless told otherwise.
const DefaultAddress = "127.0.0.1:8080"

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
}

// Listen serves the panels at address. With none, it takes [DefaultAddress] or,
// if that is in use, a free port.
func Listen(address string, panels []*panel.Panel) (*Server, error) {
	listener, err := listen(address)
	if err != nil {
		return nil, err
	}
	s := &Server{url: "http://" + listener.Addr().String(), http: &http.Server{
		Handler:        Handler(panels),
		MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout:    requestTimeout,
		WriteTimeout:   requestTimeout,
		IdleTimeout:    idleTimeout,
	}}
	go s.http.Serve(listener) //nolint:errcheck // it retries what can be retried, and ends with Close
	return s, nil
}

func listen(address string) (net.Listener, error) {
	if address == "" {
		listener, err := net.Listen("tcp", DefaultAddress)
		if err == nil {
			return listener, nil
		}
		address = "127.0.0.1:0"
	}
	if err := CheckAddress(address); err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot serve HTTP: %w; choose another address with --http, or --http off", err)
	}
	return listener, nil
}

// CheckAddress refuses an address that the server would not listen at.
func CheckAddress(address string) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return fmt.Errorf("the HTTP address %q is not HOST:PORT, such as %s", address, DefaultAddress)
	}
	if !isLoopback(host) {
		return errors.New("HTTP listens on loopback only, such as " + DefaultAddress)
	}
	return nil
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// URL returns the server's address, for a browser.
func (s *Server) URL() string { return s.url }

// Close lets requests finish for a moment, then stops the server.
func (s *Server) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), shutdownTimeout)
	defer cancel()
	if s.http.Shutdown(ctx) == nil {
		return nil
	}
	return s.http.Close()
}
