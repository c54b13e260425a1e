package web

import (
	"errors"
	"net/http"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/ui/picture"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// cautionsHeader lists the kinds of caution on a response whose body is only the screen.
const cautionsHeader = "Faceplate-Cautions"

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
	if checkLive(w, p) {
		writeJSON(w, http.StatusOK, p.Snapshot())
	}
}

func screenPNG(w http.ResponseWriter, _ *http.Request, p view.Panel) {
	if checkLive(w, p) {
		w.Header().Set("Content-Type", "image/png")
		w.Header().Set("Cache-Control", "no-store")
		_ = picture.WritePNG(w, p.Model(), p.Snapshot()) // it fails only if the client has gone
	}
}

// checkLive responds with an error and returns false if the screen is stale, because neither a
// snapshot nor a picture can show that. Otherwise it sets [cautionsHeader] if there are cautions.
func checkLive(w http.ResponseWriter, p view.Panel) bool {
	status := p.Status()
	if status.Stale {
		writeError(w, http.StatusServiceUnavailable, errors.New("the panel is out of reach, so its screen is unknown"))
		return false
	}
	if len(status.Cautions) > 0 {
		w.Header().Set(cautionsHeader, strings.Join(status.CautionKinds(), ", "))
	}
	return true
}
