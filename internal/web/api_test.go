package web

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestAPI(t *testing.T) {
	config, err := catalog.Configure("kube", "")
	if err != nil {
		t.Fatal(err)
	}
	p, err := panel.New(panel.Options{Name: "till", Config: config})
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	p.Receive(wire.Chunk{Data: []byte("Coffee")})
	handler := Handler([]*panel.Panel{p})

	for _, c := range []struct {
		request, body string
		status        int
		want          string
	}{
		{"GET /api/v1/panels", "", http.StatusOK, `"name":"till","model":"kube"`},
		{"GET /api/v1/panels/till", "", http.StatusOK, `"rows":["Coffee              ",`},
		{"GET /api/v1/panels/tilt", "", http.StatusNotFound, `did you mean \"till\"`},
		{"POST /api/v1/panels/till/keys", `{"key":"F1"}`, http.StatusBadRequest, "unknown kube key"},
		{"POST /api/v1/panels/till/keys", `{"key":"F1","action":"hit"}`, http.StatusBadRequest, "press, down, up"},
		{"POST /api/v1/panels/till/keys", `{"button":"F1"}`, http.StatusBadRequest, "button"},
		{"POST /api/v1/panels/till/keys", strings.Repeat(" ", maxBodyBytes+1), http.StatusRequestEntityTooLarge, "65536"},
		{"POST /api/v1/panels/till/power", `{"off":true}`, http.StatusOK, `"off":true`},
		{"POST /api/v1/panels/till/power", "", http.StatusOK, "CDC20X2"},
	} {
		method, path, _ := strings.Cut(c.request, " ")
		answer := httptest.NewRecorder()
		handler.ServeHTTP(answer, httptest.NewRequest(method, "http://127.0.0.1:8080"+path, strings.NewReader(c.body)))
		if answer.Code != c.status || !strings.Contains(answer.Body.String(), c.want) {
			t.Errorf("%s %.40s: %d %s, want %d with %s", c.request, c.body, answer.Code, answer.Body, c.status, c.want)
		}
	}
}
