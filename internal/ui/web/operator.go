package web

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// maxPending is how many keys of one socket may be waiting for their delivery message.
const maxPending = 256

type deliveryMessage struct {
	Type string `json:"type"`
	Key  string `json:"key"`
	view.Report
}

// keyRefusedError wraps an error that kept a key from reaching the panel.
type keyRefusedError struct{ error }

func (r keyRefusedError) Unwrap() error { return r.error }

// operator handles the requests that a viewer sends over a panel's WebSocket.
type operator struct {
	socket  *socket
	panel   view.Panel
	may     view.Abilities
	keys    *view.HeldKeys
	pending chan struct{} // a semaphore with one item for each pending key
}

func newOperator(s *socket, p view.Panel, may view.Abilities) *operator {
	return &operator{socket: s, panel: p, may: may, keys: view.NewHeldKeys(p), pending: make(chan struct{}, maxPending)}
}

func (o *operator) handle(r request) error {
	sent := o.socket.sentAt(r)
	o.keys.Alive(sent)
	deadline := sent.Add(panel.MaxKeyAge)
	switch r.Type {
	case typeBeat:
		return nil
	case typeKey:
		if err := o.moveKey(r, deadline); err != nil {
			return keyRefusedError{err}
		}
		return nil
	case typePower:
		if !o.may.Power {
			return view.ErrNotAllowed
		}
		return switchPower(o.panel, powerRequest{Hold: r.Hold, Off: r.Off}, deadline)
	}
	return suggest.Unknown("message type", r.Type, []string{typeBeat, typeKey, typePower})
}

func (o *operator) moveKey(r request, deadline time.Time) error {
	action, err := actionOf(r.Action)
	if err != nil {
		return err
	}
	if !o.may.Press || action != panel.Press && !o.may.Hold {
		return view.ErrNotAllowed
	}
	move := panel.KeyMove{Key: r.Key, Action: action, Deadline: deadline, NeedHost: r.NeedHost}
	awaitOutcome, err := o.keys.Move(move)
	if err != nil || action == panel.Up {
		return err
	}
	select {
	case o.pending <- struct{}{}:
		go o.report(o.socket.ctx, r.Key, awaitOutcome)
	default: // too many are pending; if the key is lost, the status still counts it
	}
	return nil
}

func (o *operator) report(ctx context.Context, key string, awaitOutcome panel.AwaitOutcome) {
	view.Follow(ctx, awaitOutcome, func(r view.Report) { send(o.socket, deliveryMessage{"delivery", key, r}) })
	<-o.pending
}

func errorMessageOf(err error) errorMessage {
	message := errorMessage{Type: "error", Error: err.Error()}
	if errors.As(err, new(keyRefusedError)) {
		message.Delivery = panel.Lost
	}
	return message
}
