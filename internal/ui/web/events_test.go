package web

import (
	"context"
	"encoding/base64"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

type viewer struct {
	*websocket.Conn
	t *testing.T
}

func connect(t *testing.T, o Options, panels *view.Directory, path, token string) viewer {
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

func (v viewer) say(message string) {
	v.t.Helper()
	must(v.t, v.Write(v.t.Context(), websocket.MessageText, []byte(message)))
}

// hear reads on to a message that holds text, and returns all that it has read.
func (v viewer) hear(text string) (heard string) {
	v.t.Helper()
	ctx, cancel := context.WithTimeout(v.t.Context(), await.Patience)
	defer cancel()
	for {
		_, data, err := v.Read(ctx)
		if err != nil {
			v.t.Fatalf("no message holds %s: %v", text, err)
		}
		heard += string(data)
		if strings.Contains(string(data), text) {
			return heard
		}
	}
}

func TestEventsFollowThePanel(t *testing.T) {
	panels, p := listed(t, "apt1000g")
	p.Receive(wire.Chunk{Data: []byte("Earlier")})
	v := connect(t, Options{}, panels, "/api/v1/panels/p/events?traffic=1", "")
	v.hear(`"may":{"press":true,"hold":true,"power":true,"send":true}`)
	v.hear(`"name":"F1"`)
	v.hear(`"bytes":"\"Earlier\""`)
	p.Receive(wire.Chunk{Data: []byte("\x0cLater")})
	v.hear(`"rows":["Later `)

	v.say(`{"type":"key","key":"f1","action":"down"}`)
	v.hear(`"from_panel":true,"bytes":"\"A`)
	v.say(`{"type":"key","key":"dip4","action":"down"}`)
	v.say(`{"type":"key","key":"F9"}`)
	v.hear("unknown apt1000g key")
	must(t, v.CloseNow())
	await.Equal(t, "what is held after the viewer left", []string{"dip4"}, func() []string { return panels.Get("p").Keypad().Held })
}

func TestHelloDescribesThisPanel(t *testing.T) {
	panels, _ := listed(t, "resizable", "rows=24", "cols=80")
	hello := connect(t, Options{}, panels, "/api/v1/panels/p/events", "").hear(`"type":"hello"`)
	for _, want := range []string{`"rows":24,"cols":80`, `"shift_key":"2nd"`} {
		if !strings.Contains(hello, want) {
			t.Errorf("no %s in %s", want, hello)
		}
	}
}

func TestAViewerCannotPressKeys(t *testing.T) {
	panels, _ := listed(t, "qterm2")
	v := connect(t, Options{Token: operatorToken, ViewToken: viewerToken}, panels, "/api/v1/panels/p/events", viewerToken)
	v.hear(`"may":{"press":false,"hold":false,"power":false,"send":false}`)
	v.say(`{"type":"key","key":"k00"}`)
	v.hear(`"type":"error"`)
	if entries := panels.Get("p").Traffic().Since(0); len(entries) > 0 {
		t.Errorf("the panel saw %v", entries)
	}
}

func TestAnOversizedMessageEndsTheSocket(t *testing.T) {
	panels, _ := listed(t, "qterm2")
	v := connect(t, Options{}, panels, "/api/v1/panels/p/events", "")
	v.say(strings.Repeat(" ", maxMessageBytes+1))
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
	panels, p := listed(t, "qterm2")
	v := connect(t, Options{}, panels, "/api/v1/events", "")
	v.hear(`"panels":[{"name":"p","model":"qterm2"`)
	v.say(`{"type":"watch","names":["p","gone"]}`)
	v.hear(`"screens":{"p":`)
	p.Receive(wire.Chunk{Data: []byte("News")})
	v.hear(`"rows":["News `)
}

func TestASilentViewerLetsGoAndItsLateMessagesAreDropped(t *testing.T) {
	t.Parallel()
	panels, _ := listed(t, "qterm2")
	p := panels.Get("p")
	v := connect(t, Options{}, panels, "/api/v1/panels/p/events", "")
	v.say(`{"type":"key","key":"shift","action":"down"}`)
	v.hear(`"held":["k53"]`)
	v.hear(`"held":[]`)
	time.Sleep(10 * time.Millisecond) // beats are rounded
	seen := len(p.Traffic().Since(0))
	v.say(`{"type":"key","key":"k00","beat":0}`)
	v.hear(`too long to arrive","delivery":"lost"`)
	v.say(`{"type":"power","off":true,"beat":0}`)
	v.hear("too long to arrive")
	if entries := p.Traffic().Since(int64(seen)); len(entries) > 0 {
		t.Errorf("the panel saw %v", entries)
	}
	v.say(`{"type":"power","off":true}`)
	v.hear(`"off":true`)
}

func TestASocketTellsEachDelivery(t *testing.T) {
	panels := stage(t, &staged{outcome: panel.Outcome{Fate: panel.Waiting, Reason: "why"}})
	v := connect(t, Options{}, panels, "/api/v1/panels/p/events", "")
	v.hear(`"may_dismiss":true`)
	v.say(`{"type":"key","key":"k00"}`)
	v.hear(`{"type":"delivery","key":"k00","delivery":"waiting","reason":"why"}`)
	v.say(`{"type":"key","key":"k00","need_host":true}`)
	v.hear(`no host is connected","delivery":"lost"`)
}

func TestAReleaseWaitsForNoDelivery(t *testing.T) {
	v := connect(t, Options{}, stage(t, &staged{}), "/api/v1/panels/p/events?traffic=1", "")
	v.say(`{"type":"key","key":"k00","action":"down"}`)
	v.say(`{"type":"key","key":"k00","action":"up"}`)
	v.say(`{"type":"key","key":"k01"}`)
	if heard := v.hear("k01 up"); strings.Contains(heard, `"delivery"`) {
		t.Errorf("the keys waited: %s", heard)
	}
}

func TestTheViewTokenLearnsNoKey(t *testing.T) {
	panels, p := listed(t, "apt1000g")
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
		o := Options{Token: operatorToken, ViewToken: viewerToken}
		v := connect(t, o, panels, "/api/v1/panels/p/events?traffic=1", token)
		heard := v.hear("the host's fault")
		for _, secret := range secrets {
			if told := strings.Contains(heard, secret); told != (token == operatorToken) {
				t.Errorf("%s is told %s: %v", token, secret, told)
			}
		}
	}
}
