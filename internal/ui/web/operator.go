package web

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// maxAwaited is how many of a socket's keys may wait for their delivery message.
const maxAwaited = 256

type deliveryMessage struct {
	Type string `json:"type"`
	Key  string `json:"key"`
	view.Report
}

// keyRefusal is an error after which a key is known not to have acted.
type keyRefusal struct{ error }

func (r keyRefusal) Unwrap() error { return r.error }

// operator carries out what a viewer asks for over a panel's WebSocket.
type operator struct {
	socket  *socket
	panel   view.Panel
	may     view.Abilities
	keys    *view.HeldKeys
	awaited chan struct{} // holds one item for each key that waits
}

func newOperator(s *socket, p view.Panel, may view.Abilities) *operator {
	return &operator{socket: s, panel: p, may: may, keys: view.NewHeldKeys(p), awaited: make(chan struct{}, maxAwaited)}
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
			return keyRefusal{err}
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
	delivery, err := o.keys.Move(panel.KeyMove{Key: r.Key, Action: action, Deadline: deadline, NeedHost: r.NeedHost})
	if err != nil || action == panel.Up {
		return err
	}
	select {
	case o.awaited <- struct{}{}:
		go o.report(o.socket.ctx, r.Key, delivery)
	default: // the status still counts the key if it is lost
	}
	return nil
}

func (o *operator) report(ctx context.Context, key string, delivery panel.Delivery) {
	view.Follow(ctx, delivery, func(r view.Report) { send(o.socket, deliveryMessage{"delivery", key, r}) })
	<-o.awaited
}

func errorMessageOf(err error) errorMessage {
	message := errorMessage{Type: "error", Error: err.Error()}
	if errors.As(err, new(keyRefusal)) {
		message.Delivery = panel.Lost
	}
	return message
}
