package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxSendBytes is the most that one request may send as the host.
const maxSendBytes = 4096

var errSendOff = errors.New("sending as the host is switched off on this server")

// operation returns a handler that decodes the JSON body and calls act with it and the request's
// deadline. act writes the response, unless it returns an error.
func operation[Body any](act func(http.ResponseWriter, view.Panel, Body, time.Time) error) panelHandler {
	return func(w http.ResponseWriter, r *http.Request, p view.Panel) {
		sent := sentAt(r)
		var body Body
		err := readJSON(r, &body)
		if err == nil {
			defer keepOpen(r)()
			err = act(w, p, body, deadlineOf(r, sent))
		}
		if err != nil {
			writeOperationError(w, err)
		}
	}
}

// writeOperationError responds with the HTTP status that fits err.
func writeOperationError(w http.ResponseWriter, err error) {
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		writeError(w, http.StatusRequestEntityTooLarge, fmt.Errorf("the body is over %d bytes", maxBodyBytes))
	case errors.Is(err, view.ErrNotAllowed), errors.Is(err, errSendOff):
		writeError(w, http.StatusForbidden, err)
	case errors.Is(err, panel.ErrLate), errors.Is(err, view.ErrNotSent):
		writeFailedKey(w, panel.Outcome{Delivery: panel.Lost, Reason: err.Error()})
	case errors.Is(err, panel.ErrClosed), errors.Is(err, view.ErrLate):
		writeError(w, http.StatusServiceUnavailable, err)
	default:
		writeError(w, http.StatusBadRequest, err)
	}
}

func actionOf(word string) (panel.Action, error) {
	if word == "" {
		return panel.Press, nil
	}
	actions := []panel.Action{panel.Press, panel.Down, panel.Up}
	return suggest.Find("action", word, actions, func(a panel.Action) string { return string(a) })
}

type keyRequest struct{ Key, Action string }

func keys(w http.ResponseWriter, p view.Panel, body keyRequest, deadline time.Time) error {
	action, err := actionOf(body.Action)
	if err != nil {
		return err
	}
	awaitOutcome, err := p.MoveKey(panel.KeyMove{Key: body.Key, Action: action, Deadline: deadline})
	if err != nil {
		return err
	}
	snapshot := p.Snapshot()
	// The request's own context would end when a client closes only its sending side.
	outcome := view.Await(context.Background(), awaitOutcome)
	// A lost key is an error only for a remote panel. Programs often press the keys of a local
	// panel that has no host, just to read its screen.
	remote := p.Traffic() == nil
	if outcome.Delivery == panel.Unconfirmed || outcome.Delivery == panel.Lost && remote {
		writeFailedKey(w, outcome)
		return nil
	}
	writeJSON(w, http.StatusOK, struct {
		device.Snapshot
		panel.Outcome
	}{snapshot, outcome})
	return nil
}

func writeFailedKey(w http.ResponseWriter, outcome panel.Outcome) {
	writeJSON(w, http.StatusServiceUnavailable, struct {
		Error string `json:"error"`
		panel.Outcome
	}{outcome.Reason, outcome})
}

type powerRequest struct {
	Hold []string
	Off  bool
}

func power(w http.ResponseWriter, p view.Panel, body powerRequest, deadline time.Time) error {
	return answerWithSnapshot(w, p, switchPower(p, body, deadline))
}

func switchPower(p view.Panel, r powerRequest, deadline time.Time) error {
	if err := view.CheckDeadline(p, deadline); err != nil {
		return err
	}
	if r.Off {
		return p.PowerOff()
	}
	return p.PowerCycle(r.Hold...)
}

// dismiss checks the deadline too, because a late request could end a caution that nobody has seen.
func dismiss(w http.ResponseWriter, p view.Panel, _ struct{}, deadline time.Time) error {
	if err := view.CheckDeadline(p, deadline); err != nil {
		return err
	}
	return answerWithSnapshot(w, p, p.Dismiss())
}

type sendRequest struct{ Bytes string }

func (a *api) send(w http.ResponseWriter, r *http.Request, p view.Panel) {
	if a.allowSend {
		operation(sendAsHost)(w, r, p)
	} else {
		writeOperationError(w, errSendOff)
	}
}

func sendAsHost(w http.ResponseWriter, p view.Panel, body sendRequest, _ time.Time) error {
	chunks, err := wire.ParseNotation(body.Bytes)
	if err != nil {
		return err
	}
	size := 0
	for _, c := range chunks {
		size += len(c.Data)
	}
	if size == 0 || size > maxSendBytes {
		return fmt.Errorf("give 1 to %d bytes, not %d", maxSendBytes, size)
	}
	// Under timing=real, Send blocks while the bytes cross the line. That must not count against
	// the write timeout.
	control := http.NewResponseController(w)
	_ = control.SetWriteDeadline(time.Time{}) // it fails only where there is no deadline
	err = p.Send(chunks)
	_ = control.SetWriteDeadline(time.Now().Add(requestTimeout))
	return answerWithSnapshot(w, p, err)
}

func answerWithSnapshot(w http.ResponseWriter, p view.Panel, err error) error {
	if err == nil {
		writeJSON(w, http.StatusOK, p.Snapshot())
	}
	return err
}
