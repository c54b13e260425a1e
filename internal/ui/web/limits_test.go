package web

import (
	"context"
	"errors"
	"math"
	"net"
	"net/http"
	"os"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

// fewConnections makes the server use its lowest connection limit.
var fewConnections = netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken, OtherFiles: math.MaxUint64}

func TestStalledClientsLockNoOperatorOut(t *testing.T) {
	address := serve(t, fewConnections, listScripted(t, &scripted{outcome: panel.Outcome{Delivery: panel.Sent}}))
	open := func(token string) (*websocket.Conn, error) {
		url := "ws://" + address + "/api/v1/panels/p/events"
		conn, _, err := websocket.Dial(t.Context(), url, //nolint:bodyclose // Dial does
			&websocket.DialOptions{HTTPHeader: http.Header{"Authorization": {"Bearer " + token}}})
		if err == nil {
			t.Cleanup(func() { _ = conn.CloseNow() })
		}
		return conn, err
	}
	for watchers := 0; ; watchers++ {
		if _, err := open(viewerToken); err != nil {
			break
		} else if watchers == minConnections {
			t.Fatal("the sockets have no limit")
		}
	}
	conn, err := open(operatorToken)
	must(t, err)

	const body = `{"key":"k00"}`
	var stalled []net.Conn
	for range minConnections {
		stalled = append(stalled, dial(t, address, ""), dial(t, address, "GET /"))
		stalled = append(stalled, dial(t, address, postHead("keys", body)))
	}
	expectAnswer(t, dial(t, address, postHead("keys", body)+body), http.StatusOK, `"delivery":"sent"`)
	operator := viewer{conn, t}
	operator.send(`{"type":"key","key":"k00"}`)
	operator.readUntil(`"delivery":"sent"`)

	kept := 0
	for _, c := range stalled {
		must(t, c.SetReadDeadline(time.Now().Add(20*time.Millisecond)))
		if _, err := c.Read(make([]byte, 1)); errors.Is(err, os.ErrDeadlineExceeded) {
			kept++
		}
	}
	if kept > minConnections {
		t.Errorf("%d stalled connections are still open", kept)
	}
}

func TestOnlyASilentOperatorLosesItsPlace(t *testing.T) {
	v := &viewers{limit: 2, open: map[*socket]bool{}}
	operator := func(silence time.Duration) *socket {
		s := &socket{operator: true, opened: time.Now().Add(-silence)}
		s.ctx, s.end = context.WithCancel(t.Context())
		return s
	}
	const future = -await.Patience // stays active however slow the test is
	active, silent := operator(future), operator(time.Minute)
	if !v.add(active) || !v.add(silent) || !v.add(operator(future)) || v.add(operator(future)) {
		t.Error("there should have been room for exactly three")
	}
	if active.ctx.Err() != nil || silent.ctx.Err() == nil {
		t.Errorf("the active one has %v, the silent one %v", active.ctx.Err(), silent.ctx.Err())
	}
}
