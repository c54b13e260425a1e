package web

import (
	"context"
	"encoding/base64"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/internal/await"
	"github.com/faceplate-hmi/faceplate/internal/view"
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

// hear reads on to a message that holds text.
func (v viewer) hear(text string) {
	v.t.Helper()
	ctx, cancel := context.WithTimeout(v.t.Context(), await.Patience)
	defer cancel()
	for {
		_, data, err := v.Read(ctx)
		if err != nil {
			v.t.Fatalf("no message holds %s: %v", text, err)
		}
		if strings.Contains(string(data), text) {
			return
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

func TestASilentViewerLetsGoAndItsLateKeysAreDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		panels, _ := listed(t, "qterm2")
		p, start := panels.Get("p"), time.Now()
		h := newHand(p, p.Abilities(), func() time.Duration { return time.Since(start) })
		holds := func() bool { synctest.Wait(); return slices.Contains(p.Keypad().Held, "k53") }

		must(t, h.handle(request{Type: typeKey, Key: "shift", Action: actionDown, Beat: new(int64(0))}))
		for range 10 {
			time.Sleep(beatInterval)
			must(t, h.handle(request{Type: typeBeat, Beat: new(h.now().Milliseconds())}))
		}
		if !holds() {
			t.Fatal("the key was let go while the viewer answered")
		}
		lastBeat := h.now().Milliseconds()
		if time.Sleep(patience + time.Millisecond); holds() {
			t.Fatal("the key is still down")
		}
		if err := h.handle(request{Type: typeKey, Key: "shift", Action: actionDown, Beat: &lastBeat}); err == nil || holds() {
			t.Error("a late key was taken")
		}
	})
}
