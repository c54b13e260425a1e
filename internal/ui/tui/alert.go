package tui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// minAlertTime is the least time for which an alert stays, so that fast typing cannot hide it.
const minAlertTime = 5 * time.Second

var alertTitles = map[panel.DeliveryStatus]string{
	panel.Lost:        "KEY NOT SENT",
	panel.Unconfirmed: "KEY NOT CONFIRMED",
	panel.Waiting:     "KEY WAITING",
}

// alert is a message to the operator about input that failed or is delayed.
type alert struct {
	text    string
	since   time.Time
	waiting bool
}

// reportMsg carries a key's report into the event loop. next waits for the key's following report.
type reportMsg struct {
	view.Report
	next tea.Cmd
}

// follow returns a command that delivers a key's reports to the event loop as [reportMsg].
func (m *model) follow(awaitOutcome panel.AwaitOutcome) tea.Cmd {
	const mostReports = 2
	reports := make(chan view.Report, mostReports)
	go func() {
		defer close(reports)
		view.Follow(m.ctx, awaitOutcome, func(r view.Report) { reports <- r })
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

func (m *model) showAlert(title, reason string) {
	m.alert = alert{text: title + ": " + reason, since: m.now()}
}

func (m *model) alertMayEnd() bool { return m.now().Sub(m.alert.since) >= minAlertTime }

// handleReport shows or clears the alert for a key's outcome. A waiting key does not replace a
// recent failure, and a successful key clears a failure only after [minAlertTime].
func (m *model) handleReport(r view.Report) {
	switch {
	case r.Waited:
		m.waitingKeys--
	case r.Delivery == panel.Waiting:
		m.waitingKeys++
	}
	title, failed := alertTitles[r.Delivery]
	wouldHideFailure := r.Delivery == panel.Waiting && !m.alert.waiting && !m.alertMayEnd()
	switch {
	case wouldHideFailure:
	case failed:
		m.showAlert(title, r.Reason)
		m.alert.waiting = r.Delivery == panel.Waiting
	case m.alert.waiting && m.waitingKeys == 0, !m.alert.waiting && m.alertMayEnd():
		m.alert = alert{}
	}
}

// updateAlert shows an alert if the panel has lost a key since the status before, or if held keys
// have timed out.
func (m *model) updateAlert(before view.Status) {
	if m.status.LostKeys > before.LostKeys && m.abilities.Press {
		m.showAlert("KEY LOST", m.status.LostKeyReason)
	}
	if m.held.TimedOut() {
		m.showAlert("KEYS RELEASED", "the terminal gave no sign of life for "+view.HoldTimeout.String())
	}
}

// dismiss clears the alert. If there is none, it ends the caution that the screen is incomplete.
func (m *model) dismiss() {
	if m.alert.text != "" {
		m.alert = alert{}
	} else if m.checkDeadline() {
		m.showError(m.Panel.Dismiss())
	}
}

// drawAlerts draws the alert and the cautions as bars.
func (m *model) drawAlerts() (lines []string) {
	const hint = " (Ctrl+E dismisses)"
	add := func(text string) {
		for _, line := range wrapAfter("! ", sanitize(text), m.width) {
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
