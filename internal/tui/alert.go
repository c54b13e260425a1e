package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/view"
)

// alertShown is the least time for which an alert stays, so that fast typing cannot hide it.
const alertShown = 5 * time.Second

var alertTitles = map[panel.Fate]string{
	panel.Lost:        "KEY NOT SENT",
	panel.Unconfirmed: "KEY NOT CONFIRMED",
	panel.Waiting:     "KEY WAITING",
}

// alert tells the operator of input that did not do what it should.
type alert struct {
	text    string
	since   time.Time
	waiting bool
	sent    int64 // the panel's total at that time
}

func awaitDelivery(delivery panel.Delivery) tea.Cmd {
	return func() tea.Msg { return view.Await(context.Background(), delivery) }
}

func (m *model) raise(title, reason string) {
	m.alert = alert{text: title + ": " + reason, since: m.now(), sent: m.status.Sent}
}

func (m *model) alertWasSeen() bool { return m.now().Sub(m.alert.since) >= alertShown }

func (m *model) noteOutcome(o panel.Outcome) {
	title, failed := alertTitles[o.Fate]
	hidesWorse := o.Fate == panel.Waiting && !m.alert.waiting && !m.alertWasSeen()
	switch {
	case failed && !hidesWorse:
		m.raise(title, o.Reason)
		m.alert.waiting = o.Fate == panel.Waiting
	case m.alertWasSeen():
		m.alert = alert{}
	}
}

// updateAlert takes in what has become of keys since the status before.
func (m *model) updateAlert(before view.Status) {
	if m.alert.waiting && m.status.Sent > m.alert.sent && m.alertWasSeen() {
		m.alert = alert{}
	}
	if m.status.LostKeys > before.LostKeys && m.abilities.Press {
		m.raise("KEY LOST", m.status.LostKeyReason)
	}
	if m.held.TimedOut() {
		m.raise("KEYS RELEASED", "the terminal gave no sign of life for "+view.HoldTimeout.String())
	}
}

// dismiss ends the alert, or else the caution that the screen is incomplete.
func (m *model) dismiss() {
	if m.alert.text != "" {
		m.alert = alert{}
	} else if m.inTime() {
		m.fail(m.Panel.Dismiss())
	}
}

// drawAlerts draws the alert and the cautions as bars.
func (m *model) drawAlerts() (lines []string) {
	const hint = " (Ctrl+E dismisses)"
	add := func(text string) {
		for _, line := range hang("! ", safe(text), m.width) {
			lines = append(lines, bar.Render(pad(line, m.width)))
		}
	}
	if m.alert.text != "" {
		add(m.alert.text + hint)
	}
	for _, c := range m.status.Cautions {
		if c.Kind == panel.Incomplete && m.abilities.Dismiss {
			c.Text += hint
		}
		add(c.Text)
	}
	return lines
}
