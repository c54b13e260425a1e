package web

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/picture"
)

const (
	subprotocol     = "faceplate"
	maxSockets      = 1024
	maxMessageBytes = 64 << 10
	beatInterval    = 500 * time.Millisecond
	// sendTimeout is how long a viewer may take no message before it is dropped.
	sendTimeout = 10 * time.Second
)

// request is a message from a viewer.
type request struct {
	Type   string   `json:"type"`
	Key    string   `json:"key"`
	Action string   `json:"action"`
	Beat   *int64   `json:"beat"`
	Names  []string `json:"names"`
}

// The types of message that go both ways or come from a viewer.
const (
	typeBeat  = "beat"
	typeKey   = "key"
	typeWatch = "watch"
)

type beatMessage struct {
	Type string `json:"type"`
	Beat int64  `json:"beat"` // the socket's age in milliseconds
}

type errorMessage struct {
	Type  string `json:"type"`
	Error string `json:"error"`
}

// modelInfo is what a page needs to draw a model.
type modelInfo struct {
	Name       string             `json:"name"`
	Title      string             `json:"title"`
	Rows       int                `json:"rows"`
	Cols       int                `json:"cols"`
	Glass      device.Glass       `json:"glass"`
	Palette    picture.Palette    `json:"palette"`
	Indicators []device.Indicator `json:"indicators"`
	Aux        string             `json:"aux,omitempty"`
}

func describe(m *device.Model) modelInfo {
	return modelInfo{m.Name, m.Title, m.Rows, m.Cols, m.Glass, picture.PaletteOf(m.Glass), m.Indicators, m.Aux}
}

// socket is a viewer's connection. Any failure ends its context.
type socket struct {
	ctx    context.Context
	end    context.CancelFunc
	conn   *websocket.Conn
	opened time.Time
}

// withSocket upgrades a request, and closes the socket when serve returns.
func (a *api) withSocket(w http.ResponseWriter, r *http.Request, serve func(*socket)) {
	defer a.sockets.Add(-1)
	if a.sockets.Add(1) > maxSockets {
		writeError(w, http.StatusServiceUnavailable, fmt.Errorf("%d viewers are already connected", maxSockets))
		return
	}
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{Subprotocols: []string{subprotocol}})
	if err != nil {
		return // Accept has answered
	}
	defer conn.CloseNow() //nolint:errcheck // the viewer is given up either way
	conn.SetReadLimit(maxMessageBytes)
	s := &socket{conn: conn, opened: time.Now()}
	s.ctx, s.end = context.WithCancel(r.Context())
	defer s.end()
	serve(s)
}

// converse runs talk, and beside it gives each request to handle, until the socket ends.
func (s *socket) converse(talk func(), handle func(request) error) {
	go func() {
		defer s.end()
		talk()
	}()
	for {
		_, data, err := s.conn.Read(s.ctx)
		if err != nil {
			return
		}
		var r request
		if err = json.Unmarshal(data, &r); err == nil {
			err = handle(r)
		}
		if err != nil {
			send(s, errorMessage{"error", err.Error()})
		}
	}
}

func (s *socket) age() time.Duration { return time.Since(s.opened) }

func (s *socket) beat() { send(s, beatMessage{typeBeat, s.age().Milliseconds()}) }

func send[T any](s *socket, message T) {
	ctx, cancel := context.WithTimeout(s.ctx, sendTimeout)
	defer cancel()
	data, err := json.Marshal(message)
	if err != nil || s.conn.Write(ctx, websocket.MessageText, data) != nil {
		s.end()
	}
}
