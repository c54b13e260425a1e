package web

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	operatorToken = "operator-0123456789"
	viewerToken   = "viewer-0123456789"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func init() { catalog.Register(resizable.Model) }

// startPanel starts a panel named p.
func startPanel(t *testing.T, model string, settings ...string) (*view.Directory, *panel.Panel) {
	t.Helper()
	config, err := catalog.Configure(model, "", settings...)
	must(t, err)
	p, err := panel.New(panel.Options{Name: "p", Config: config})
	must(t, err)
	t.Cleanup(p.Close)
	panels := &view.Directory{}
	panels.Add(view.Of(p, view.Options{History: true}))
	return panels, p
}

type exchange struct {
	request, header, body string
	status                int
	want                  string
}

func (e exchange) check(t *testing.T, handler http.Handler) {
	t.Helper()
	method, path, _ := strings.Cut(e.request, " ")
	request := httptest.NewRequest(method, "http://127.0.0.1:8080"+path, strings.NewReader(e.body))
	answer := httptest.NewRecorder()
	if name, value, _ := strings.Cut(e.header, ": "); name == "Host" {
		request.Host = value
	} else if name != "" {
		request.Header.Set(name, value)
	}
	handler.ServeHTTP(answer, request)
	if answer.Code != e.status || !strings.Contains(answer.Body.String(), e.want) {
		t.Errorf("%s %s %.40s: %d %.200s, want %d with %s",
			e.request, e.header, e.body, answer.Code, answer.Body, e.status, e.want)
	}
	if answer.Header().Get("Content-Security-Policy") == "" {
		t.Errorf("%s has no content security policy", e.request)
	}
}

func TestAPI(t *testing.T) {
	panels, p := startPanel(t, "kube")
	p.Receive(wire.Chunk{Data: []byte("Coffee")})
	handler := Handler(netconfig.HTTP{}, panels)
	for _, e := range []exchange{
		{"GET /api/v1/panels", "", "", http.StatusOK, `"name":"p","model":"kube"`},
		{"GET /api/v1/panels/p", "", "", http.StatusOK, `"rows":["Coffee              ",`},
		{"GET /api/v1/panels/p/screen.png", "", "", http.StatusOK, "\x89PNG"},
		{"GET /api/v1/panels/q", "", "", http.StatusNotFound, `unknown panel \"q\". Valid: p`},
		{"GET /api/v1/panels/p/keys", "", "", http.StatusMethodNotAllowed, `{"error":"this route takes POST"}`},
		{"PUT /api/v1/panels/p/replay", "", "", http.StatusMethodNotAllowed, "GET or POST"},
		{"POST /api/v1/panels/p/key", "", "", http.StatusNotFound, `{"error":"no such route`},
		{"GET /api/v1/font", "", "", http.StatusOK, `" ":[0,0,0,0,0,0,0,0]`},
		{"GET /panels/p/kiosk", "", "", http.StatusOK, "<title>"},
		{"GET /page/missing.js", "", "", http.StatusNotFound, ""},
		{"POST /api/v1/panels/p/keys", "", `{"key":"F1"}`, http.StatusBadRequest, "unknown kube key"},
		{"POST /api/v1/panels/p/keys", "", `{"key":"F1","action":"hit"}`, http.StatusBadRequest, "press, down, up"},
		{"POST /api/v1/panels/p/keys", "", `{"button":"F1"}`, http.StatusBadRequest, "button"},
		{"POST /api/v1/panels/p/keys", "", strings.Repeat(" ", maxBodyBytes+1),
			http.StatusRequestEntityTooLarge, "65536"},
		{"POST /api/v1/panels/p/send", "", `{"bytes":"FF \"Tea\""}`, http.StatusOK, `"Tea  `},
		{"POST /api/v1/panels/p/send", "", `{"bytes":"FF Tea"}`, http.StatusBadRequest, "column 4"},
		{"POST /api/v1/panels/p/send", "", `{"bytes":"` + strings.Repeat("0 ", maxSendBytes+1) + `"}`,
			http.StatusBadRequest, "4096"},
		{"POST /api/v1/panels/p/power", "", `{} {"off":true}`, http.StatusBadRequest, "more than one"},
		{"POST /api/v1/panels/p/power", "", `{"off":true}`, http.StatusOK, `"off":true`},
		{"POST /api/v1/panels/p/power", "", "", http.StatusOK, "CDC20X2"},
	} {
		e.check(t, handler)
	}
}

func TestOtherSitesAreKeptOut(t *testing.T) {
	panels, _ := startPanel(t, "qterm2")
	handler := Handler(netconfig.HTTP{Hosts: []string{"Kiosk.Example"}}, panels)
	for _, e := range []exchange{
		{"GET /api/v1/panels", "Origin: http://127.0.0.1:8080", "", http.StatusOK, ""},
		{"GET /api/v1/panels", "Origin: http://other.example", "", http.StatusForbidden, "another origin"},
		{"GET /api/v1/panels/p/events", "Origin: http://127.0.0.1:9999", "", http.StatusForbidden, ""},
		{"POST /api/v1/panels/p/keys", "Origin: null", `{"key":"k00"}`, http.StatusForbidden, ""},
		{"GET /", "Host: other.example:8080", "", http.StatusMisdirectedRequest, "--http-host"},
		{"GET /", "Host: 127.0.0.1.other.example", "", http.StatusMisdirectedRequest, ""},
		{"GET /", "Host: 192.0.2.1:8080", "", http.StatusMisdirectedRequest, ""},
		{"GET /", "Host: localhost:8080", "", http.StatusOK, ""},
		{"GET /", "Host: [::1]:8080", "", http.StatusOK, ""},
		{"GET /", "Host: kiosk.example", "", http.StatusOK, ""},
	} {
		e.check(t, handler)
	}
}

func TestTokens(t *testing.T) {
	panels, _ := startPanel(t, "qterm2")
	open := netconfig.HTTP{Address: ":8080", Token: operatorToken, ViewToken: viewerToken}
	const operator, viewer = "Authorization: Bearer " + operatorToken, "Authorization: Bearer " + viewerToken
	for _, e := range []exchange{
		{"GET /api/v1/panels", "", "", http.StatusUnauthorized, "token"},
		{"GET /api/v1/panels/p/screen.png", "Authorization: Bearer wrong", "", http.StatusUnauthorized, ""},
		{"GET /api/v1/panels/p/events", "", "", http.StatusUnauthorized, ""},
		{"GET /api/v1/events", "", "", http.StatusUnauthorized, ""},
		{"GET /api/v1/panels/p?token=" + operatorToken, "", "", http.StatusUnauthorized, ""},
		{"GET /api/v1/panels/p", viewer, "", http.StatusOK, "rows"},
		{"POST /api/v1/panels/p/keys", viewer, `{"key":"k00"}`, http.StatusForbidden, "only watch"},
		{"POST /api/v1/panels/p/power", viewer, "", http.StatusForbidden, "only watch"},
		{"POST /api/v1/panels/p/keys", operator, `{"key":"k00"}`, http.StatusOK, ""},
		{"POST /api/v1/panels/p/send", operator, `{"bytes":"7"}`, http.StatusForbidden, "switched off"},
		{"GET /", "Host: 192.0.2.1:8080", "", http.StatusOK, ""},
		{"GET /", "Host: other.example", "", http.StatusMisdirectedRequest, ""},
	} {
		e.check(t, Handler(open, panels))
	}
	open.Send = new(true)
	exchange{"POST /api/v1/panels/p/send", operator, `{"bytes":"7"}`, http.StatusOK, ""}.check(t, Handler(open, panels))
	exchange{"POST /api/v1/panels/p/send", "", `{"bytes":"7"}`, http.StatusForbidden, ""}.
		check(t, Handler(netconfig.HTTP{Send: new(false)}, panels))
	exchange{"POST /api/v1/panels/p/power", "", "", http.StatusUnauthorized, ""}.
		check(t, Handler(netconfig.HTTP{ViewToken: viewerToken}, panels))
}

func TestUnsafeOptionsAreRefused(t *testing.T) {
	for want, o := range map[string]netconfig.HTTP{
		"needs a token":   {Address: "0.0.0.0:8080"},
		"not HOST:PORT":   {Address: "8080"},
		"16 to":           {Token: "short"},
		"must differ":     {Token: operatorToken, ViewToken: operatorToken},
		"and its key":     {CertFile: "cert.pem"},
		"beyond loopback": {Address: ":8080"},
	} {
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", o, err, want)
		}
	}
}

func TestTLS(t *testing.T) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	template := &x509.Certificate{DNSNames: []string{"panel.example"}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	must(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	must(t, err)
	text := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})...)
	file := filepath.Join(t.TempDir(), "both.pem")
	must(t, os.WriteFile(file, text, 0o600))

	o := netconfig.HTTP{Address: "127.0.0.1:0", CertFile: file, KeyFile: file}
	server, err := Listen(o, &view.Directory{}, slog.New(slog.DiscardHandler))
	must(t, err)
	defer server.Close()
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(text)
	request, err := http.NewRequest(http.MethodGet, server.URL()+"/api/v1/panels", nil)
	must(t, err)
	request.Host = "panel.example"
	config := &tls.Config{RootCAs: roots, ServerName: request.Host}
	answer, err := (&http.Transport{TLSClientConfig: config, DisableKeepAlives: true}).RoundTrip(request)
	must(t, err)
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusOK || answer.TLS == nil {
		t.Errorf("%s answers %s", server.URL(), answer.Status)
	}
}
