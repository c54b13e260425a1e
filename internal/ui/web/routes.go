package web

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const apiRoot = "/api/"

type api struct {
	panels    *view.Directory
	guard     *guard
	allowSend bool
	viewers   *viewers
}

// Handler returns a handler for the API and the page. [Listen] adds connection limits and TLS.
func Handler(o netconfig.HTTP, panels *view.Directory) http.Handler {
	a := &api{panels: panels, guard: newGuard(o), allowSend: o.AllowsSend(), viewers: newViewers(connectionLimit(o))}
	mux := http.NewServeMux()
	guarded := func(pattern string, handler http.HandlerFunc) {
		required := operateAccess
		if strings.HasPrefix(pattern, http.MethodGet) {
			required = watchAccess
		}
		mux.HandleFunc(pattern, a.guard.require(required, handler))
	}
	guarded("GET /api/v1/panels", a.list)
	guarded("GET /api/v1/events", a.overviewEvents)
	guarded("GET /api/v1/panels/{name}", a.withPanel(snapshot))
	guarded("GET /api/v1/panels/{name}/screen.png", a.withPanel(screenPNG))
	guarded("GET /api/v1/panels/{name}/events", a.withPanel(a.panelEvents))
	guarded("POST /api/v1/panels/{name}/keys", a.withPanel(operation(keys)))
	guarded("POST /api/v1/panels/{name}/power", a.withPanel(operation(power)))
	guarded("POST /api/v1/panels/{name}/send", a.withPanel(a.send))
	guarded("POST /api/v1/panels/{name}/dismiss", a.withPanel(operation(dismiss)))
	guarded("GET /api/v1/panels/{name}/replay", a.withPanel(replayPosition))
	guarded("POST /api/v1/panels/{name}/replay", a.withPanel(controlReplay))
	for pattern, handler := range o.Routes {
		guarded(pattern, handler.ServeHTTP)
	}
	// These routes need no token. They reveal nothing about a panel, and the page must load before
	// it can ask for one.
	mux.HandleFunc("GET /api/v1/font", font)
	mux.HandleFunc("GET /page/{file...}", func(w http.ResponseWriter, r *http.Request) {
		if o.Setup == nil && strings.HasPrefix(r.PathValue("file"), setupFiles) {
			http.NotFound(w, r)
			return
		}
		servePage(w, r, r.PathValue("file"))
	})
	for _, pattern := range []string{"GET /{$}", "GET /panels/{name}", "GET /panels/{name}/kiosk"} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { servePage(w, r, "index.html") })
	}
	a.mountSetup(mux, o.Setup)
	mux.HandleFunc(apiRoot, noRoute(mux))
	return a.guard.protect(mux)
}

// noRoute responds to an unknown path or method with a JSON error, like the rest of the API.
func noRoute(mux *http.ServeMux) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			other := *r
			other.Method = method
			if _, pattern := mux.Handler(&other); pattern != apiRoot {
				allowed = append(allowed, method)
			}
		}
		if len(allowed) == 0 {
			writeError(w, http.StatusNotFound, errors.New("no such route: GET /api/v1/panels lists the panels"))
			return
		}
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		writeError(w, http.StatusMethodNotAllowed, fmt.Errorf("this route takes %s", strings.Join(allowed, " or ")))
	}
}

type panelHandler func(http.ResponseWriter, *http.Request, view.Panel)

func (a *api) withPanel(next panelHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		p, err := a.panels.Find(r.PathValue("name"))
		if err != nil {
			const longest = 1000 // the error lists every name, and there may be thousands
			writeError(w, http.StatusNotFound, fmt.Errorf("%.*s", longest, err))
			return
		}
		next(w, r, p)
	}
}
