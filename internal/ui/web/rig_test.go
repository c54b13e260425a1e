package web

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// scripted is a running panel whose key outcomes and cautions the test chooses.
type scripted struct {
	view.Panel
	outcome   panel.Outcome // the zero value never becomes known
	remote    bool          // it has no traffic, and takes only whole presses
	stale     bool
	cautions  []panel.Caution
	dismissed atomic.Bool
}

func listScripted(t *testing.T, s *scripted) *view.Directory {
	t.Helper()
	running, _ := startPanel(t, "qterm2")
	s.Panel = running.Get("p")
	panels := &view.Directory{}
	panels.Add(s)
	return panels
}

func (s *scripted) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	_, err := s.Panel.MoveKey(m)
	return func(ctx context.Context) panel.Outcome {
		if s.outcome.Delivery == "" {
			<-ctx.Done()
		}
		return s.outcome
	}, err
}

func (s *scripted) Traffic() *view.Traffic {
	if s.remote {
		return nil
	}
	return s.Panel.Traffic()
}

func (s *scripted) Abilities() view.Abilities {
	if s.remote {
		return view.Abilities{Press: true}
	}
	return s.Panel.Abilities()
}

func (s *scripted) Status() view.Status {
	status := s.Panel.Status()
	status.Cautions, status.Stale = s.cautions, s.stale
	return status
}

func (s *scripted) Dismiss() error {
	s.dismissed.Store(true)
	return nil
}

// serve starts a real server, and returns its HOST:PORT.
func serve(t *testing.T, o netconfig.HTTP, panels *view.Directory) string {
	t.Helper()
	o.Address = "127.0.0.1:0"
	server, err := Listen(o, panels, slog.New(slog.DiscardHandler))
	must(t, err)
	t.Cleanup(func() { _ = server.Close() })
	return strings.TrimPrefix(server.URL(), "http://")
}

func dial(t *testing.T, address, text string) net.Conn {
	t.Helper()
	c, err := net.Dial("tcp", address)
	must(t, err)
	t.Cleanup(func() { _ = c.Close() })
	_, err = io.WriteString(c, text)
	must(t, err)
	return c
}

// postHead is the head of an operator's request to the panel p.
func postHead(route, body string) string {
	return fmt.Sprintf("POST /api/v1/panels/p/%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n"+
		"Content-Length: %d\r\n\r\n", route, operatorToken, len(body))
}

func expectAnswer(t *testing.T, c net.Conn, status int, want string) {
	t.Helper()
	answer, err := http.ReadResponse(bufio.NewReader(c), nil)
	must(t, err)
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	if err != nil || answer.StatusCode != status || !strings.Contains(string(body), want) {
		t.Errorf("got %s %s %v, want %d with %s", answer.Status, body, err, status, want)
	}
}
