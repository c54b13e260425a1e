package tui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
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
}

// reportMsg is a report of a key, with the way to its next one.
type reportMsg struct {
	view.Report
	next tea.Cmd
}

// follow brings a key's reports into the event loop.
func (m *model) follow(delivery panel.Delivery) tea.Cmd {
	const mostReports = 2
	reports := make(chan view.Report, mostReports)
	go func() {
		defer close(reports)
		view.Follow(m.ctx, delivery, func(r view.Report) { reports <- r })
	}()
	var next tea.Cmd
	next = func() tea.Msg {
		if r, ok := <-reports; ok {
			return reportMsg{r, next}
		}
		return nil
	}
	return next
}

func (m *model) raise(title, reason string) {
	m.alert = alert{text: title + ": " + reason, since: m.now()}
}

func (m *model) alertWasSeen() bool { return m.now().Sub(m.alert.since) >= alertShown }

func (m *model) noteReport(r view.Report) {
	switch {
	case r.Waited:
		m.waitingKeys--
	case r.Fate == panel.Waiting:
		m.waitingKeys++
	}
	title, failed := alertTitles[r.Fate]
	hidesWorse := r.Fate == panel.Waiting && !m.alert.waiting && !m.alertWasSeen()
	switch {
	case hidesWorse:
	case failed:
		m.raise(title, r.Reason)
		m.alert.waiting = r.Fate == panel.Waiting
	case m.alert.waiting && m.waitingKeys == 0, !m.alert.waiting && m.alertWasSeen():
		m.alert = alert{}
	}
}

// updateAlert takes in what has become of keys since the status before.
func (m *model) updateAlert(before view.Status) {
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
