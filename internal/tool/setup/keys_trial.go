package setup

import (
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/tool/keyfind"
)

var errNotRunning = errors.New("the panel does not run on the machine's line. Choose Try codes again")

type trialQuery struct {
	Confirmation string `json:"confirmation"`
}

type codeToTry struct {
	Ticket keyfind.Ticket `json:"ticket"`
	Code   string         `json:"code"` // in byte notation
}

// routeTrial adds the routes that try codes on the machine.
func (s *Server) routeTrial() {
	var (
		trial *keyfind.Trial
		on    *runningPanel
	)
	// current returns the trial of the running panel. Another line means another panel, and so a new
	// trial that nobody has confirmed.
	current := func() (*keyfind.Trial, error) {
		if s.running == nil {
			return nil, errNotRunning
		}
		if on != s.running {
			trial, on = keyfind.NewTrial(s.running.Panel), s.running
		}
		return trial, nil
	}
	handle(s, "POST /keys/try/confirm", func(none) (string, error) {
		t, err := current()
		if err != nil {
			return "", err
		}
		return t.Confirm()
	})
	handle(s, "POST /keys/try/state", func(in trialQuery) (keyfind.TrialState, error) {
		t, err := current()
		if err != nil {
			return keyfind.TrialState{}, err
		}
		return t.State(in.Confirmation), nil
	})
	handle(s, "POST /keys/try/send", func(in codeToTry) (keyfind.TrialState, error) {
		t, err := current()
		if err != nil {
			return keyfind.TrialState{}, err
		}
		var code keyfind.Code
		if err := code.UnmarshalText([]byte(in.Code)); err != nil {
			return keyfind.TrialState{}, fmt.Errorf("nothing was sent: %w", err)
		}
		err = t.Send(in.Ticket, code)
		return t.State(in.Ticket.Confirmation), err
	})
}
