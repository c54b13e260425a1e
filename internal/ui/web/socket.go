package web

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/picture"
)

const (
	subprotocol     = "faceplate"
	maxUnsentErrors = 64
	maxMessageBytes = 64 << 10
	beatInterval    = 500 * time.Millisecond
	// sendTimeout is how long a write to a viewer may block before the viewer is dropped.
	sendTimeout = 10 * time.Second
)

// request is a message from a viewer.
type request struct {
	Type     string   `json:"type"`
	Key      string   `json:"key"`
	Action   string   `json:"action"`
	Beat     *int64   `json:"beat"`
	Names    []string `json:"names"`
	NeedHost bool     `json:"need_host"`
	Hold     []string `json:"hold"`
	Off      bool     `json:"off"`
}

// These are the types of message that a viewer sends. The server sends beats too.
const (
	typeBeat  = "beat"
	typeKey   = "key"
	typePower = "power"
	typeWatch = "watch"
)

type beatMessage struct {
	Type string `json:"type"`
	Beat int64  `json:"beat"` // the socket's age in milliseconds
}

type errorMessage struct {
	Type  string `json:"type"`
	Error string `json:"error"`
	// Delivery is set if a key was refused.
	Delivery panel.DeliveryStatus `json:"delivery,omitempty"`
}

// modelInfo is what a page needs to draw a model.
type modelInfo struct {
	Name       string             `json:"name"`
	Title      string             `json:"title"`
	Rows       int                `json:"rows"`
	Cols       int                `json:"cols"`
	Glass      device.DisplayType `json:"glass"`
	Palette    picture.Palette    `json:"palette"`
	Indicators []device.Indicator `json:"indicators"`
	Aux        string             `json:"aux,omitempty"`
	ShiftKey   string             `json:"shift_key,omitempty"`
}

// ModelInfo is what a page needs to draw a model, for a route outside this package.
type ModelInfo = modelInfo

// DescribeModel returns a model's description, with its default size.
func DescribeModel(m *device.Model) ModelInfo { return describe(m) }

// describe returns the model's description, with its default size.
func describe(m *device.Model) modelInfo {
	return modelInfo{
		Name: m.Name, Title: m.Title, Rows: m.Rows, Cols: m.Cols, Glass: m.Glass, Palette: picture.PaletteOf(m.Glass),
		Indicators: append([]device.Indicator{}, m.Indicators...), // never null in JSON
		Aux:        m.Aux, ShiftKey: m.ShiftKey,
	}
}

// socket is a viewer's WebSocket. Any read or write error cancels its context.
type socket struct {
	ctx         context.Context
	end         context.CancelFunc
	conn        *websocket.Conn
	tcp         *conn // nil unless the server was started by [Listen]
	opened      time.Time
	operator    bool         // the viewer may operate, and not only watch
	lastMessage atomic.Int64 // the socket's age when the viewer last sent something
}

// withSocket upgrades a request to a WebSocket, calls run, and then closes the socket.
func (a *api) withSocket(w http.ResponseWriter, r *http.Request, run func(*socket)) {
	s := &socket{tcp: connOf(r), opened: time.Now(), operator: a.guard.accessOf(r) == operateAccess}
	s.ctx, s.end = context.WithCancel(r.Context())
	defer s.end()
	if !a.viewers.add(s) {
		writeError(w, http.StatusServiceUnavailable, fmt.Errorf("%d viewers are already connected", a.viewers.limit))
		return
	}
	defer a.viewers.remove(s)
	defer keepOpen(r)()
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{Subprotocols: []string{subprotocol}})
	if err != nil {
		return // Accept has written the response
	}
	defer conn.CloseNow() //nolint:errcheck // nothing can be done about an error
	conn.SetReadLimit(maxMessageBytes)
	s.conn = conn
	run(s)
}

// serve runs write in a goroutine, and passes each incoming request to handle, until the socket
// ends. An error from handle is sent to the viewer.
func (s *socket) serve(write func(), handle func(request) error) {
	go func() {
		defer s.end()
		write()
	}()
	// Errors are sent from another goroutine, so that a viewer which reads slowly can still release
	// its keys.
	errs := make(chan error, maxUnsentErrors)
	defer close(errs)
	go func() {
		for err := range errs {
			send(s, errorMessageOf(err))
		}
	}()
	for {
		_, data, err := s.conn.Read(s.ctx)
		if err != nil {
			return
		}
		s.lastMessage.Store(int64(s.age()))
		var r request
		err = json.Unmarshal(data, &r)
		if err == nil {
			err = handle(r)
		}
		if err != nil {
			errs <- err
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
