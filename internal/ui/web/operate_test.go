package web

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestAPostedKeyReportsItsDelivery(t *testing.T) {
	for _, c := range []struct {
		delivery panel.DeliveryStatus
		remote   bool
		status   int
		want     string
	}{
		{panel.Sent, false, 200, `"rows":[`},
		{panel.Waiting, false, 200, `"delivery":"waiting","reason":"why"`},
		{panel.Lost, false, 200, `"delivery":"lost","reason":"why"`},
		{panel.Lost, true, 503, `{"error":"why","delivery":"lost"`},
		{panel.Unconfirmed, false, 503, `{"error":"why","delivery":"unconfirmed"`},
	} {
		outcome := panel.Outcome{Delivery: c.delivery, Reason: "why"}
		panels := listScripted(t, &scripted{outcome: outcome, remote: c.remote})
		press := exchange{"POST /api/v1/panels/p/keys", "", `{"key":"k00"}`, c.status, c.want}
		press.check(t, Handler(netconfig.HTTP{}, panels))
	}
}

func TestARequestWhoseBodyComesLateDoesNothing(t *testing.T) {
	t.Parallel()
	p := &scripted{outcome: panel.Outcome{Delivery: panel.Sent}}
	address := serve(t, netconfig.HTTP{}, listScripted(t, p))
	bodies := map[string]string{"keys": `{"key":"k00"}`, "power": `{"off":true}`, "dismiss": "{}"}
	conns := map[string]net.Conn{}
	for route, body := range bodies {
		head := strings.Replace(postHead(route, body), "\r\n", "\r\nExpect: 100-continue\r\n", 1)
		conns[route] = dial(t, address, head)
		expectAnswer(t, conns[route], http.StatusContinue, "")
	}
	time.Sleep(panel.MaxKeyAge + time.Millisecond)
	for route, body := range bodies {
		_, err := io.WriteString(conns[route], body)
		must(t, err)
		expectAnswer(t, conns[route], http.StatusServiceUnavailable, "too long to arrive")
	}
	if entries := p.Traffic().Since(0); len(entries) > 0 || p.dismissed.Load() {
		t.Errorf("the panel saw %v, or a dismissal", entries)
	}

	// The age of one request is not held against the next.
	_, err := io.WriteString(conns["keys"], postHead("keys", bodies["keys"])+bodies["keys"])
	must(t, err)
	expectAnswer(t, conns["keys"], http.StatusOK, `"delivery":"sent"`)
}

func TestOnlyAnOperatorDismisses(t *testing.T) {
	p := &scripted{cautions: []panel.Caution{{Kind: panel.NoHost}, {Kind: panel.Incomplete}}}
	handler := Handler(netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken}, listScripted(t, p))
	for _, c := range []struct {
		token  string
		status int
	}{{viewerToken, 403}, {operatorToken, 200}} {
		exchange{"POST /api/v1/panels/p/dismiss", "Authorization: Bearer " + c.token, "", c.status, ""}.
			check(t, handler)
		if p.dismissed.Load() != (c.status == 200) {
			t.Errorf("%s: dismissed is %v", c.token, p.dismissed.Load())
		}
	}
}

func TestAStaleScreenIsRefused(t *testing.T) {
	handler := Handler(netconfig.HTTP{}, listScripted(t, &scripted{stale: true}))
	for _, path := range []string{"", "/screen.png"} {
		exchange{"GET /api/v1/panels/p" + path, "", "", http.StatusServiceUnavailable, "out of reach"}.check(t, handler)
	}
}

func TestAScreenNamesItsCautionsInAHeader(t *testing.T) {
	panels := listScripted(t, &scripted{cautions: []panel.Caution{{Kind: panel.NoHost}, {Kind: panel.Incomplete}}})
	for _, path := range []string{"", "/screen.png"} {
		answer := httptest.NewRecorder()
		request := httptest.NewRequest(http.MethodGet, "http://localhost/api/v1/panels/p"+path, nil)
		Handler(netconfig.HTTP{}, panels).ServeHTTP(answer, request)
		if got := answer.Header().Get("Faceplate-Cautions"); got != "no-host, incomplete" {
			t.Errorf("%q has the cautions %q", path, got)
		}
	}
}

// slowLine takes as long over bytes as 4,096 do at 1200 baud.
type slowLine struct{ view.Panel }

func (slowLine) Send([]wire.Chunk) error {
	time.Sleep(34 * time.Second)
	return nil
}

// onePipe is a listener with one connection, which runs on synctest's clock.
type onePipe struct {
	net.Listener
	conns chan net.Conn
	close func()
}

func (l onePipe) Accept() (net.Conn, error) {
	if c, ok := <-l.conns; ok {
		return c, nil
	}
	return nil, net.ErrClosed
}

func (l onePipe) Close() error { l.close(); return nil }

func TestASlowSendIsAnswered(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		running, _ := startPanel(t, "qterm2")
		panels := &view.Directory{}
		panels.Add(slowLine{running.Get("p")})
		client, accepted := net.Pipe()
		conns := make(chan net.Conn, 1)
		conns <- accepted
		server := &http.Server{
			Handler: Handler(netconfig.HTTP{}, panels), ReadTimeout: requestTimeout, WriteTimeout: requestTimeout,
		}
		defer server.Close()
		listener := onePipe{conns: conns, close: sync.OnceFunc(func() { close(conns) })}
		go server.Serve(listener) //nolint:errcheck // it ends with Close
		const body = `{"bytes":"7"}`
		_, err := io.WriteString(client, postHead("send", body)+body)
		must(t, err)
		expectAnswer(t, client, http.StatusOK, "rows")
	})
}
