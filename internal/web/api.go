package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/suggest"
	"github.com/faceplate-hmi/faceplate/internal/textfile"
)

const maxBodyBytes = 64 << 10

type api struct{ panels []*panel.Panel }

// Handler returns the HTTP API of the panels.
func Handler(panels []*panel.Panel) http.Handler {
	a := &api{panels: panels}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /api/v1/panels", a.list)
	mux.HandleFunc("GET /api/v1/panels/{name}", a.withPanel(snapshot))
	mux.HandleFunc("POST /api/v1/panels/{name}/keys", a.withPanel(keys))
	mux.HandleFunc("POST /api/v1/panels/{name}/power", a.withPanel(power))
	return http.NewCrossOriginProtection().Handler(mux)
}

// panelEntry is one item of the panel list.
type panelEntry struct {
	Name      string `json:"name"`
	Model     string `json:"model"`
	Line      string `json:"line"`
	Connected bool   `json:"connected"`
	Aux       string `json:"aux,omitempty"`
	Warnings  int64  `json:"warnings"`
}

func (a *api) list(w http.ResponseWriter, _ *http.Request) {
	entries := make([]panelEntry, len(a.panels))
	for i, p := range a.panels {
		s := p.Status()
		entries[i] = panelEntry{
			Name: p.Name(), Model: p.Config().Model().Name,
			Line: s.Line.Address, Connected: s.Line.Connected, Aux: s.Aux.Address, Warnings: s.Warnings,
		}
	}
	writeJSON(w, http.StatusOK, entries)
}

// withPanel answers with the snapshot after act, or with act's error.
func (a *api) withPanel(act func(*panel.Panel, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		p, err := suggest.Find("panel", r.PathValue("name"), a.panels, (*panel.Panel).Name)
		if err != nil {
			writeError(w, http.StatusNotFound, err)
			return
		}
		r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
		switch err := act(p, r); {
		case err == nil:
			writeJSON(w, http.StatusOK, p.Snapshot())
		case errors.As(err, new(*http.MaxBytesError)):
			writeError(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the body is over %d bytes", maxBodyBytes))
		case errors.Is(err, panel.ErrClosed):
			writeError(w, http.StatusServiceUnavailable, err)
		default:
			writeError(w, http.StatusBadRequest, err)
		}
	}
}

func snapshot(*panel.Panel, *http.Request) error { return nil }

func keys(p *panel.Panel, r *http.Request) error {
	const press, down, up = "press", "down", "up"
	body := struct{ Key, Action string }{Action: press}
	if err := readJSON(r, &body); err != nil {
		return err
	}
	action, err := suggest.Choose("action", body.Action, []string{press, down, up})
	switch {
	case err != nil:
		return err
	case action == press:
		return p.Press(body.Key)
	}
	return p.SetKey(body.Key, action == down)
}

func power(p *panel.Panel, r *http.Request) error {
	var body struct {
		Hold []string
		Off  bool
	}
	if err := readJSON(r, &body); err != nil {
		return err
	}
	if body.Off {
		return p.PowerOff()
	}
	return p.PowerCycle(body.Hold...)
}

// readJSON leaves body as it is for a request that has none.
func readJSON[T any](r *http.Request, body *T) error {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(textfile.NewReader(bytes.NewReader(data)))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(body); err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("the body is not the JSON that this route takes: %w", err)
	}
	return nil
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has gone
}

func writeError(w http.ResponseWriter, status int, err error) {
	writeJSON(w, status, map[string]string{"error": err.Error()})
}
