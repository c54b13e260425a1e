package web

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/picture"
	"github.com/faceplate-hmi/faceplate/internal/suggest"
	"github.com/faceplate-hmi/faceplate/internal/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxSendBytes is what one request may send as the host.
const maxSendBytes = 4096

// What can be done to a key.
const (
	actionPress = "press"
	actionDown  = "down"
	actionUp    = "up"
)

var errSendOff = errors.New("sending as the host is switched off on this server")

// panelEntry is one item of the panel list.
type panelEntry struct {
	Name  string `json:"name"`
	Model string `json:"model"`
	view.Status
}

func entriesOf(panels []view.Panel) []panelEntry {
	entries := make([]panelEntry, len(panels))
	for i, p := range panels {
		entries[i] = panelEntry{Name: p.Name(), Model: p.Model().Name, Status: p.Status()}
	}
	return entries
}

func (a *api) list(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, http.StatusOK, entriesOf(a.panels.All()))
}

func snapshot(w http.ResponseWriter, _ *http.Request, p view.Panel) {
	if isLive(w, p) {
		writeJSON(w, http.StatusOK, p.Snapshot())
	}
}

func screenPNG(w http.ResponseWriter, _ *http.Request, p view.Panel) {
	if isLive(w, p) {
		w.Header().Set("Content-Type", "image/png")
		w.Header().Set("Cache-Control", "no-store")
		_ = picture.WritePNG(w, p.Model(), p.Snapshot()) // it fails only if the client has gone
	}
}

// isLive refuses a screen that nothing in the answer would show to be stale.
func isLive(w http.ResponseWriter, p view.Panel) bool {
	stale := p.Status().Stale
	if stale {
		writeError(w, http.StatusServiceUnavailable, errors.New("the panel is out of reach, so its screen is unknown"))
	}
	return !stale
}

// operation answers with the snapshot after act, or with act's error.
func operation(act func(view.Panel, *http.Request) error) panelHandler {
	return func(w http.ResponseWriter, r *http.Request, p view.Panel) {
		if err := act(p, r); err != nil {
			writeRefusal(w, err)
		} else {
			writeJSON(w, http.StatusOK, p.Snapshot())
		}
	}
}

func writeRefusal(w http.ResponseWriter, err error) {
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		writeError(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the body is over %d bytes", maxBodyBytes))
	case errors.Is(err, view.ErrNotAllowed), errors.Is(err, errSendOff):
		writeError(w, http.StatusForbidden, err)
	case errors.Is(err, panel.ErrClosed):
		writeError(w, http.StatusServiceUnavailable, err)
	default:
		writeError(w, http.StatusBadRequest, err)
	}
}

func actionOf(word string) (string, error) {
	if word == "" {
		return actionPress, nil
	}
	return suggest.Choose("action", word, []string{actionPress, actionDown, actionUp})
}

func keys(p view.Panel, r *http.Request) error {
	var body struct{ Key, Action string }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	action, err := actionOf(body.Action)
	switch {
	case err != nil:
		return err
	case action == actionPress:
		return p.Press(body.Key)
	}
	return p.SetKey(body.Key, action == actionDown)
}

func power(p view.Panel, r *http.Request) error {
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

func (a *api) send(p view.Panel, r *http.Request) error {
	if !a.allowSend {
		return errSendOff
	}
	var body struct{ Bytes string }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	chunks, err := wire.ParseNotation(body.Bytes)
	if err != nil {
		return err
	}
	size := 0
	for _, c := range chunks {
		size += len(c.Data)
	}
	if size == 0 || size > maxSendBytes {
		return fmt.Errorf("give 1 to %d bytes, not %d", maxSendBytes, size)
	}
	return p.Send(chunks)
}
