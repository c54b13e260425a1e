package web

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func TestSetupIsAbsentUnlessItIsAskedFor(t *testing.T) {
	for want, o := range map[int]netconfig.HTTP{
		http.StatusNotFound: {},
		http.StatusOK:       {Setup: http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})},
	} {
		for _, path := range []string{SetupPage, SetupAPI + "/state", "/page/setup/main.js", "/page/setup%2Fmain.js"} {
			answer := httptest.NewRecorder()
			r := httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil)
			Handler(o, &view.Directory{}).ServeHTTP(answer, r)
			if answer.Code != want {
				t.Errorf("%s: status %d, want %d", path, answer.Code, want)
			}
		}
	}
}

func TestSetupIsForTheOperatorAlone(t *testing.T) {
	length := JSON(func(_ *http.Request, text string) (int, error) { return len(text), nil })
	handler := Handler(netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken, Setup: length}, &view.Directory{})
	text := func(size int) string { return `"` + strings.Repeat("x", size) + `"` }
	for name, c := range map[string]struct {
		token, host, origin, body string
		want                      int
	}{
		"the operator":   {token: operatorToken, want: http.StatusOK},
		"no token":       {want: http.StatusUnauthorized},
		"a watcher":      {token: viewerToken, want: http.StatusForbidden},
		"another origin": {token: operatorToken, origin: "http://other.test", want: http.StatusForbidden},
		"another host":   {token: operatorToken, host: "other.test", want: http.StatusMisdirectedRequest},
		"bad JSON":       {token: operatorToken, body: "{", want: http.StatusBadRequest},
		"a file":         {token: operatorToken, body: text(2 * maxBodyBytes), want: http.StatusOK},
		"too much":       {token: operatorToken, body: text(maxSetupBodyBytes), want: http.StatusBadRequest},
	} {
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			r := httptest.NewRequest(method, SetupAPI+"/state", strings.NewReader(c.body))
			r.Host = cmp.Or(c.host, "localhost")
			r.Header.Set("Authorization", "Bearer "+c.token)
			if c.origin != "" {
				r.Header.Set("Origin", c.origin)
			}
			answer := httptest.NewRecorder()
			handler.ServeHTTP(answer, r)
			if answer.Code != c.want {
				t.Errorf("%s, %s: got %d %s, want %d", name, method, answer.Code, answer.Body, c.want)
			}
		}
	}
}
