package web

import (
	"net/http"
	"strings"
)

// The paths of "faceplate setup". [netconfig.HTTP.Setup] sees its requests without SetupAPI.
const (
	SetupPage = "/setup"
	SetupAPI  = "/api/v1/setup"
)

// maxSetupBodyBytes leaves room for the files that the setup page uploads.
const maxSetupBodyBytes = 32 << 20

// setupFiles is the folder of the setup page, among the page's files.
const setupFiles = "setup/"

// mountSetup adds the setup page and its routes, if there are any.
func (a *api) mountSetup(mux *http.ServeMux, routes http.Handler) {
	if routes == nil {
		return
	}
	mux.HandleFunc("GET "+SetupPage, func(w http.ResponseWriter, r *http.Request) {
		servePage(w, r, setupFiles+"index.html")
	})
	mux.HandleFunc(SetupAPI+"/", a.guard.require(operateAccess, http.StripPrefix(SetupAPI, routes).ServeHTTP))
}

func (g *guard) bodyLimit(r *http.Request) int64 {
	if g.options.Setup != nil && strings.HasPrefix(r.URL.Path, SetupAPI+"/") {
		return maxSetupBodyBytes
	}
	return maxBodyBytes
}

// JSON returns a route that takes an In and answers with an Out, or with the error and status 400.
// An empty body gives the zero In.
func JSON[In, Out any](do func(*http.Request, In) (Out, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		defer keepOpen(r)()
		var in In
		var out Out
		err := readJSON(r, &in)
		if err == nil {
			out, err = do(r, in)
		}
		if err != nil {
			writeError(w, http.StatusBadRequest, err)
			return
		}
		writeJSON(w, http.StatusOK, out)
	}
}
