package web

import (
	"net/http"
	"reflect"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/tool/replay"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// frameInterval is the least time between two updates to one viewer. The first change after a pause
// is sent at once.
const frameInterval = time.Second / 30

// helloMessage is the first message on a panel's WebSocket. docs/reference/http.md describes all messages.
type helloMessage struct {
	Type    string         `json:"type"`
	Name    string         `json:"name"`
	Model   modelInfo      `json:"model"`
	May     view.Abilities `json:"may"`
	Traffic bool           `json:"traffic"`
	// MayReplay says that the viewer may control the recording that is playing.
	MayReplay bool `json:"may_replay,omitempty"`
	// MayDismiss says that the viewer may end the caution that the screen is incomplete.
	MayDismiss bool `json:"may_dismiss,omitempty"`
}

type stateMessage struct {
	Type     string                `json:"type"`
	Snapshot device.Snapshot       `json:"snapshot"`
	Status   view.Status           `json:"status"`
	Held     []string              `json:"held"`
	Keys     []device.Key          `json:"keys,omitzero"`
	Styles   map[string]view.Style `json:"styles,omitempty"`
	Replay   *replay.Position      `json:"replay,omitempty"`
}

type trafficMessage struct {
	Type    string       `json:"type"`
	Entries []view.Entry `json:"entries"`
	Skipped int64        `json:"skipped,omitempty"`
}

// feed sends a panel's changes to one viewer. It reads the panel only when the previous message has
// been written, so a slow viewer skips states and nothing queues up for it.
type feed struct {
	socket  *socket
	panels  *view.Directory
	panel   view.Panel
	traffic *view.Traffic // nil unless the viewer asked for traffic
	state   stateMessage
	keypad  view.Keypad
	seq     int64
}

// panelEvents serves a panel's WebSocket.
func (a *api) panelEvents(w http.ResponseWriter, r *http.Request, p view.Panel) {
	a.withSocket(w, r, func(s *socket) {
		var may view.Abilities
		if s.operator {
			may = p.Abilities()
			may.Send = may.Send && a.allowSend
		}
		f := &feed{socket: s, panels: a.panels, panel: p}
		if r.URL.Query().Get("traffic") == "1" {
			f.traffic = p.Traffic()
		}
		o := newOperator(s, p, may)
		defer o.keys.ReleaseKeys()
		hello := helloMessage{
			Type: "hello", Name: p.Name(), Model: describe(p.Model()), May: may, Traffic: p.Traffic() != nil,
			MayReplay: s.operator && positionOf(p) != nil, MayDismiss: may.Dismiss,
		}
		hello.Model.Rows, hello.Model.Cols = p.Snapshot().Size()
		s.serve(func() {
			for f.run(hello) {
				f = &feed{socket: s, panels: a.panels, panel: p, traffic: p.Traffic()}
			}
		}, o.handle)
	})
}

// run sends messages until the socket ends. It returns true if the feed must start again, because a
// replay has restarted and replaced the traffic.
func (f *feed) run(hello helloMessage) (restart bool) {
	s, changed := f.socket, make(chan struct{}, 1)
	defer f.panel.Watch(changed)()
	if f.traffic != nil {
		defer f.traffic.Follow()()
	}
	send(s, hello)
	f.sendState()
	s.beat()
	f.sendTraffic()

	beats := time.NewTicker(beatInterval)
	defer beats.Stop()
	for f.traffic == nil || f.traffic == f.panel.Traffic() {
		select {
		case <-s.ctx.Done():
			return false
		case <-beats.C:
			if f.panels.Get(f.panel.Name()) != f.panel {
				s.end() // the viewer connects again, and gets the panel that has taken this one's place
				return false
			}
			// The page takes a beat to mean that its screen is current. Read the panel first, so
			// that the beats stop if the panel is stuck.
			f.sendState()
			s.beat()
		case <-changed:
			f.sendState()
			f.sendTraffic()
			time.Sleep(frameInterval)
		}
	}
	return true
}

// sendState sends the state if it has changed. The keys and their styles are included only if they
// have changed.
func (f *feed) sendState() {
	keypad := f.panel.Keypad()
	if !f.socket.operator {
		keypad.Held = []string{} // keys can spell a PIN
	}
	state := stateMessage{
		Type: "state", Snapshot: f.panel.Snapshot(), Status: f.panel.Status(),
		Held: keypad.Held, Replay: positionOf(f.panel),
	}
	sameKeys := f.keypad.Keys != nil && f.keypad.SameKeys(keypad)
	if sameKeys && reflect.DeepEqual(state, f.state) {
		return
	}
	f.state, f.keypad = state, keypad
	if !sameKeys {
		state.Keys, state.Styles = keypad.Keys, keypad.Styles
	}
	send(f.socket, state)
}

func (f *feed) sendTraffic() {
	if f.traffic == nil {
		return
	}
	if entries := f.traffic.Since(f.seq); len(entries) > 0 {
		if !f.socket.operator {
			for i, e := range entries {
				entries[i] = e.WithoutKeys()
			}
		}
		send(f.socket, trafficMessage{"traffic", entries, entries[0].Seq - f.seq - 1})
		f.seq = entries[len(entries)-1].Seq
	}
}
