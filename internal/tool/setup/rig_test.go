package setup

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// anyLine is a line that opens at once, and has no host.
const anyLine = "tcp-listen://127.0.0.1:0"

// rig is a server whose page is the test.
type rig struct {
	*Server
	t     *testing.T
	views view.Directory
}

// newRig starts setup on a file with the text, or on a missing file for "". The state folder is
// beside the file.
func newRig(t *testing.T, text string) *rig {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("STATE_DIRECTORY", filepath.Join(dir, "state"))
	path := filepath.Join(dir, DefaultFile)
	if text != "" {
		must(t, os.WriteFile(path, []byte(text), 0o600))
	}
	r := &rig{t: t}
	var err error
	r.Server, err = New(Options{File: path, Views: &r.views, Log: slog.New(slog.DiscardHandler)})
	must(t, err)
	t.Cleanup(func() { must(t, r.Close()) })
	return r
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r *rig) request(route, body string) *httptest.ResponseRecorder {
	method, path, _ := strings.Cut(route, " ")
	answer := httptest.NewRecorder()
	r.ServeHTTP(answer, httptest.NewRequest(method, path, strings.NewReader(body)))
	return answer
}

// call returns the answer of a route such as "GET /state", which must succeed.
func call[Out any](r *rig, route, body string) (out Out) {
	r.t.Helper()
	answer := r.request(route, body)
	if answer.Code != http.StatusOK {
		r.t.Fatalf("%s %s: %d %s", route, body, answer.Code, answer.Body)
	}
	must(r.t, json.NewDecoder(answer.Body).Decode(&out))
	return out
}

func (r *rig) change(path, body string) state {
	r.t.Helper()
	return call[state](r, "POST "+path, body)
}

func (r *rig) refuses(path, body, want string) {
	r.t.Helper()
	answer := r.request("POST "+path, body)
	var failure struct{ Error string }
	_ = json.NewDecoder(bytes.NewReader(answer.Body.Bytes())).Decode(&failure)
	if answer.Code != http.StatusBadRequest || !strings.Contains(failure.Error, want) {
		r.t.Errorf("%s %s: got %d %s, want a refusal with %q", path, body, answer.Code, answer.Body, want)
	}
}

func (r *rig) setLineTo(name string) {
	r.t.Helper()
	r.change("/line", `{"line": "`+name+`"}`)
}

func (r *rig) saved() []config.Entry {
	r.t.Helper()
	entries, err := config.ReadEntries(r.path)
	must(r.t, err)
	return entries
}

func (r *rig) awaitRow(panel, want string) {
	r.t.Helper()
	await.Equal(r.t, "the top row of "+panel, want, func() string {
		if p := r.views.Get(panel); p != nil {
			return strings.TrimSpace(p.Snapshot().Rows[0])
		}
		return "no such panel"
	})
}

// redrawingHost is a machine at 7e1 that keeps sending a text until it is idle.
type redrawingHost struct {
	*uart.Port
	idle atomic.Bool
}

// newMachine returns a machine, and the name of its line.
func newMachine(t *testing.T, baud int, text string) (*redrawingHost, string) {
	t.Helper()
	h := &redrawingHost{}
	settings := wire.Port{Baud: baud, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 1}}
	draw := func(int) []wire.Chunk {
		if h.idle.Load() {
			return nil
		}
		return []wire.Chunk{{Data: []byte(text)}}
	}
	host := uart.Host{Transmitter: uart.Transmitter{Port: settings}, Draw: draw, Every: 300 * time.Millisecond}
	h.Port = uart.NewPort(host, uart.Adapter{Errors: uart.Reported})
	return h, uart.Serve(t, h.Port).Line
}
