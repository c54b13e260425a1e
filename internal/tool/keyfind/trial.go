package keyfind

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// ConfirmationTime is how long the user's word counts that the machine is in a safe state.
const ConfirmationTime = 5 * time.Minute

// maxTried is how many different codes are remembered as tried.
const maxTried = 1024

// These errors say why [Trial.Send] has sent nothing.
var (
	ErrUnconfirmed = errors.New("nothing was sent: first confirm that the machine is in a safe state")
	ErrRepeated    = errors.New("nothing was sent: this click came twice, or too soon after the last")
	ErrBusy        = errors.New("nothing was sent: the last code still waits for the machine")
)

// Trial sends single codes to a machine, through a live panel on its line. A code can move the
// machine, so each needs a [Ticket], and there are tickets only while the user's confirmation lasts.
// It is safe for concurrent use.
type Trial struct {
	panel   *panel.Panel
	started time.Time

	mu           sync.Mutex
	confirmation string // "" until the user has confirmed
	confirmedAt  time.Time
	confirmedOn  lineState
	sent         int
	latest       *Attempt
	tried        []Code
}

// lineState changes whenever the line may lead to another machine, or to one that has restarted.
type lineState struct {
	connected  bool
	reconnects int
}

// Ticket allows one code to be sent, within [panel.MaxKeyAge] of when it was issued.
type Ticket struct {
	Confirmation string        `json:"confirmation"`
	Number       int           `json:"number"` // how many codes were sent before
	Issued       time.Duration `json:"issued"` // since the trial began
}

// Attempt is a code that was sent.
type Attempt struct {
	// Code is what a key must send to do the same, which in some modes is more than was asked for.
	Code Code `json:"code"`
	panel.Outcome
	Before []string `json:"before"` // the screen's rows at that moment
}

// TrialState is what a user needs to choose the next code.
type TrialState struct {
	// Ticket is nil unless the confirmation still counts, for Seconds more.
	Ticket    *Ticket  `json:"ticket"`
	Seconds   int      `json:"seconds"`
	Minutes   int      `json:"minutes"` // for which a new confirmation counts
	Connected bool     `json:"connected"`
	Screen    []string `json:"screen"`
	Latest    *Attempt `json:"latest"`
	Tried     []Code   `json:"tried"`
	Groups    []Group  `json:"groups"`
}

// NewTrial returns a trial on a live panel. It sends nothing.
func NewTrial(p *panel.Panel) *Trial { return &Trial{panel: p, started: time.Now()} }

func (t *Trial) line() lineState {
	status := t.panel.Status().Line
	return lineState{status.Connected, status.Reconnects}
}

// Confirm records the user's word that the machine is in a safe state, and its emergency stop within
// reach. It returns the secret by which that user gets tickets, and ends any earlier confirmation.
func (t *Trial) Confirm() (confirmation string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	line := t.line()
	if !line.connected {
		return "", panel.ErrNoHost
	}
	t.confirmation, t.confirmedAt, t.confirmedOn = rand.Text(), time.Now(), line
	return t.confirmation, nil
}

// timeLeft returns how much longer a confirmation counts, or 0.
func (t *Trial) timeLeft(confirmation string) time.Duration {
	// The wall clock counts too, because the monotonic clock stops while a laptop is suspended.
	left := ConfirmationTime - max(time.Since(t.confirmedAt), time.Since(t.confirmedAt.Round(0)))
	if left <= 0 || t.line() != t.confirmedOn {
		t.confirmation = ""
	}
	if confirmation == "" || confirmation != t.confirmation {
		return 0
	}
	return left
}

// State returns the state for the user who holds confirmation, which may be "".
func (t *Trial) State(confirmation string) TrialState {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := TrialState{Connected: t.line().connected, Screen: t.panel.Snapshot().Rows, Tried: slices.Clone(t.tried)}
	s.Groups, s.Minutes = Candidates(t.panel.Config(), s.Screen), int(ConfirmationTime.Minutes())
	if left := t.timeLeft(confirmation); left > 0 {
		s.Ticket, s.Seconds = &Ticket{confirmation, t.sent, time.Since(t.started)}, int(left.Seconds())
	}
	if t.latest != nil {
		s.Latest = new(*t.latest)
	}
	return s
}

// Send sends one code. It does not wait for the host, and [Trial.State] tells the outcome.
func (t *Trial) Send(ticket Ticket, code Code) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch {
	case t.timeLeft(ticket.Confirmation) == 0:
		return ErrUnconfirmed
	case ticket.Number != t.sent || ticket.Issued > time.Since(t.started):
		return ErrRepeated
	case t.latest != nil && t.latest.Delivery == panel.Waiting:
		return ErrBusy
	case len(code) > MaxCode:
		return fmt.Errorf("nothing was sent: a code has at most %d bytes", MaxCode)
	}
	before := t.panel.Snapshot().Rows
	typed, await, err := t.panel.TypeCode([]byte(code), t.started.Add(ticket.Issued+panel.MaxKeyAge))
	if err != nil {
		return fmt.Errorf("nothing was sent: %w", err)
	}
	t.sent++
	t.latest = &Attempt{Code(typed), panel.Outcome{Delivery: panel.Waiting}, before}
	go t.follow(t.latest, code, await)
	return nil
}

// follow records an attempt's outcome. The panel drops a code that waits for too long, so it ends.
func (t *Trial) follow(a *Attempt, code Code, await panel.AwaitOutcome) {
	for range 2 { // see [panel.AwaitOutcome]
		outcome := await(context.Background())
		t.mu.Lock()
		a.Outcome = outcome
		if outcome.Delivery == panel.Sent && len(t.tried) < maxTried && !slices.Contains(t.tried, code) {
			t.tried = append(t.tried, code)
		}
		t.mu.Unlock()
		if outcome.Delivery != panel.Waiting {
			return
		}
	}
}
