package web

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

type viewer struct {
	*websocket.Conn
	t *testing.T
}

func connect(t *testing.T, o netconfig.HTTP, panels *view.Directory, path, token string) viewer {
	t.Helper()
	server := httptest.NewServer(Handler(o, panels))
	t.Cleanup(server.Close)
	conn, _, err := websocket.Dial(t.Context(), server.URL+path, &websocket.DialOptions{ //nolint:bodyclose // Dial does
		Subprotocols: []string{subprotocol, tokenProtocol + base64.RawURLEncoding.EncodeToString([]byte(token))},
	})
	must(t, err)
	conn.SetReadLimit(-1)
	t.Cleanup(func() { _ = conn.CloseNow() })
	return viewer{conn, t}
}

func (v viewer) send(message string) {
	v.t.Helper()
	must(v.t, v.Write(v.t.Context(), websocket.MessageText, []byte(message)))
}

// readUntil reads messages until one contains text, and returns all that it has read.
func (v viewer) readUntil(text string) (received string) {
	v.t.Helper()
	ctx, cancel := context.WithTimeout(v.t.Context(), await.Patience)
	defer cancel()
	for {
		_, data, err := v.Read(ctx)
		if err != nil {
			v.t.Fatalf("no message holds %s: %v", text, err)
		}
		received += string(data)
		if strings.Contains(string(data), text) {
			return received
		}
	}
}

func TestEventsFollowThePanel(t *testing.T) {
	panels, p := startPanel(t, "apt1000g")
	p.Receive(wire.Chunk{Data: []byte("Earlier")})
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events?traffic=1", "")
	v.readUntil(`"may":{"press":true,"hold":true,"power":true,"send":true}`)
	v.readUntil(`"name":"F1"`)
	v.readUntil(`"bytes":"\"Earlier\""`)
	p.Receive(wire.Chunk{Data: []byte("\x0cLater")})
	v.readUntil(`"rows":["Later `)

	v.send(`{"type":"key","key":"f1","action":"down"}`)
	v.readUntil(`"from_panel":true,"bytes":"\"A`)
	v.send(`{"type":"key","key":"dip4","action":"down"}`)
	v.send(`{"type":"key","key":"F9"}`)
	v.readUntil("unknown apt1000g key")
	must(t, v.CloseNow())
	await.Equal(t, "what is held after the viewer left", []string{"dip4"}, func() []string {
		return panels.Get("p").Keypad().Held
	})
}

func TestHelloDescribesThisPanel(t *testing.T) {
	panels, _ := startPanel(t, "resizable", "rows=24", "cols=80")
	hello := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events", "").readUntil(`"type":"hello"`)
	for _, want := range []string{`"rows":24,"cols":80`, `"shift_key":"2nd"`} {
		if !strings.Contains(hello, want) {
			t.Errorf("no %s in %s", want, hello)
		}
	}
}

func TestTheViewTokenOperatesNothing(t *testing.T) {
	panels, _ := startPanel(t, "qterm2")
	o := netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken}
	v := connect(t, o, panels, "/api/v1/panels/p/events", viewerToken)
	v.readUntil(`"may":{"press":false,"hold":false,"power":false,"send":false}`)
	v.send(`{"type":"key","key":"k00"}`)
	v.readUntil(`"type":"error"`)
	v.send(`{"type":"power","off":true}`)
	v.readUntil(`"type":"error"`)
	if entries := panels.Get("p").Traffic().Since(0); len(entries) > 0 {
		t.Errorf("the panel saw %v", entries)
	}
}

func TestAKeyIsNotHeldOnAPanelThatTakesOnlyPresses(t *testing.T) {
	v := connect(t, netconfig.HTTP{}, listScripted(t, &scripted{remote: true}), "/api/v1/panels/p/events", "")
	v.send(`{"type":"key","key":"k00","action":"down"}`)
	v.readUntil(view.ErrNotAllowed.Error())
}

func TestClosingASocketReleasesItsKeys(t *testing.T) {
	panels, p := startPanel(t, "qterm2")
	must(t, p.PowerOff()) // without power, held keys do not time out
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events", "")
	v.send(`{"type":"key","key":"k00","action":"down"}`)
	v.readUntil(`"held":["k00"]`)
	must(t, v.CloseNow())
	await.Equal(t, "the number of held keys", 0, func() int { return len(panels.Get("p").Keypad().Held) })
}

// The page iterates over the indicators, so they must not be null.
func TestAModelWithoutIndicatorsHasAnEmptyList(t *testing.T) {
	data, err := json.Marshal(describe(&device.Model{}))
	if err != nil || !strings.Contains(string(data), `"indicators":[]`) {
		t.Errorf("got %s, %v", data, err)
	}
}

func TestAnOversizedMessageEndsTheSocket(t *testing.T) {
	panels, _ := startPanel(t, "qterm2")
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events", "")
	v.send(strings.Repeat(" ", maxMessageBytes+1))
	ctx, cancel := context.WithTimeout(t.Context(), await.Patience)
	defer cancel()
	for err := error(nil); err == nil; {
		_, _, err = v.Read(ctx)
	}
	if ctx.Err() != nil {
		t.Error("the socket is still open")
	}
}

func TestOverviewSendsTheWatchedScreens(t *testing.T) {
	panels, p := startPanel(t, "qterm2")
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/events", "")
	v.readUntil(`"panels":[{"name":"p","model":"qterm2"`)
	v.send(`{"type":"watch","names":["p","gone"]}`)
	v.readUntil(`"screens":{"p":`)
	p.Receive(wire.Chunk{Data: []byte("News")})
	v.readUntil(`"rows":["News `)
	v.send(`{"type":"watch","names":["p"` + strings.Repeat(`,"p"`, maxWatched) + `]}`)
	v.readUntil("up to 256 panels")
}

func TestASilentViewersKeysAreReleasedAndItsLateMessagesDropped(t *testing.T) {
	t.Parallel()
	panels, _ := startPanel(t, "qterm2")
	p := panels.Get("p")
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events", "")
	v.send(`{"type":"key","key":"shift","action":"down"}`)
	v.readUntil(`"held":["k53"]`)
	v.readUntil(`"held":[]`)
	time.Sleep(10 * time.Millisecond) // beats are rounded
	seen := len(p.Traffic().Since(0))
	v.send(`{"type":"key","key":"k00","beat":0}`)
	v.readUntil(`too long to arrive","delivery":"lost"`)
	v.send(`{"type":"power","off":true,"beat":0}`)
	v.readUntil("too long to arrive")
	if entries := p.Traffic().Since(int64(seen)); len(entries) > 0 {
		t.Errorf("the panel saw %v", entries)
	}
	v.send(`{"type":"power","off":true}`)
	v.readUntil(`"off":true`)
}

func TestASocketReportsEachDelivery(t *testing.T) {
	panels := listScripted(t, &scripted{outcome: panel.Outcome{Delivery: panel.Waiting, Reason: "why"}})
	v := connect(t, netconfig.HTTP{}, panels, "/api/v1/panels/p/events", "")
	v.readUntil(`"may_dismiss":true`)
	v.send(`{"type":"key","key":"k00"}`)
	v.readUntil(`{"type":"delivery","key":"k00","delivery":"waiting","reason":"why"}`)
	v.send(`{"type":"key","key":"k00","need_host":true}`)
	v.readUntil(`no host is connected","delivery":"lost"`)
}

func TestAReleaseWaitsForNoDelivery(t *testing.T) {
	v := connect(t, netconfig.HTTP{}, listScripted(t, &scripted{}), "/api/v1/panels/p/events?traffic=1", "")
	v.send(`{"type":"key","key":"k00","action":"down"}`)
	v.send(`{"type":"key","key":"k00","action":"up"}`)
	v.send(`{"type":"key","key":"k01"}`)
	if received := v.readUntil("k01 up"); strings.Contains(received, `"delivery"`) {
		t.Errorf("the keys waited: %s", received)
	}
}

func TestTheViewTokenRevealsNoKey(t *testing.T) {
	panels, p := startPanel(t, "apt1000g")
	move := func(action panel.Action) {
		_, err := p.MoveKey(panel.KeyMove{Key: "F7", Action: action})
		must(t, err)
	}
	must(t, p.PowerCycle("F7"))
	move(panel.Up)
	move(panel.Down)
	p.Warn(device.Warning{Kind: device.Ignored, Text: "key F7 is ignored"})
	p.Warn(device.Warning{Kind: device.UnknownCommand, Text: "the host's fault"})
	secrets := []string{`"held":["F7"]`, "on F7", "F7 down", "F7 up", "key F7", `"from_panel":true,"bytes":"\"G`}
	for _, token := range []string{viewerToken, operatorToken} {
		o := netconfig.HTTP{Token: operatorToken, ViewToken: viewerToken}
		v := connect(t, o, panels, "/api/v1/panels/p/events?traffic=1", token)
		received := v.readUntil("the host's fault")
		for _, secret := range secrets {
			if told := strings.Contains(received, secret); told != (token == operatorToken) {
				t.Errorf("%s is told %s: %v", token, secret, told)
			}
		}
	}
}
