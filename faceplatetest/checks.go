package faceplatetest

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	keptWarnings  = 1000
	shownWarnings = 10
)

// WaitForText waits until some row contains text.
func (p *Panel) WaitForText(text string) {
	p.t.Helper()
	p.WaitFor(fmt.Sprintf("the text %q", text), func(s device.Snapshot) bool {
		hasText := func(row string) bool { return strings.Contains(lcd.Fold(row), lcd.Fold(text)) }
		return slices.ContainsFunc(s.Rows, hasText)
	})
}

// WaitForRow waits until a row, counted from 0, is text. Trailing blanks are ignored.
func (p *Panel) WaitForRow(row int, text string) {
	p.t.Helper()
	if rows, _ := p.Snapshot().Size(); row < 0 || row >= rows {
		p.fail(fmt.Sprintf("there is no row %d: the rows are 0 to %d", row, rows-1))
	}
	p.WaitFor(fmt.Sprintf("row %d to be %q", row, text), func(s device.Snapshot) bool {
		return row < len(s.Rows) && comparableRow(s.Rows[row]) == comparableRow(text)
	})
}

func comparableRow(text string) string { return lcd.Fold(strings.TrimRight(text, " ")) }

// WaitForIndicator waits until an indicator, such as "buzzer", has a value, such as "on".
func (p *Panel) WaitForIndicator(name, value string) {
	p.t.Helper()
	indicator, err := p.panel.Config().Model().Indicator(name)
	p.must(err)
	now := func() string { return p.Snapshot().Indicators[indicator.Name] }
	if !p.eventually(func() bool { return strings.EqualFold(now(), value) }) {
		p.fail(fmt.Sprintf("waited %v for %s to be %q, but it is %q", p.timeout, indicator.Name, value, now()))
	}
}

// WaitFor waits until done returns true for the panel's snapshot. On a timeout the test
// fails with "waited 10s for " and then what. A state that lasts only a moment may be
// missed.
func (p *Panel) WaitFor(what string, done func(device.Snapshot) bool) {
	p.t.Helper()
	p.await(what, func() bool { return done(p.Snapshot()) })
}

// Warnings returns the first 1,000 warnings so far. Each is about something that the real
// panel would have ignored silently.
func (p *Panel) Warnings() []device.Warning {
	p.panel.Inspect(func(*device.Device) {}) // runs the device's timers that are due
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.warnings)
}

// NoWarnings fails the test if there has been a warning. Bytes that have not arrived yet
// cannot have caused one, so wait for the last screen first.
func (p *Panel) NoWarnings() {
	p.t.Helper()
	if len(p.Warnings()) > 0 {
		p.fail("expected no warnings")
	}
}

func (p *Panel) keepWarning(e panel.Event) {
	if e.Kind != panel.Warned {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.warnings) < keptWarnings {
		p.warnings = append(p.warnings, e.Warning)
	}
}

func (p *Panel) await(what string, done func() bool) {
	p.t.Helper()
	if !p.eventually(done) {
		p.fail(fmt.Sprintf("waited %v for %s", p.timeout, what))
	}
}

func (p *Panel) eventually(done func() bool) bool {
	changed := make(chan struct{}, 1)
	defer p.panel.Watch(changed)()
	timeout := time.NewTimer(p.timeout)
	defer timeout.Stop()
	for !done() {
		select {
		case <-changed:
		case <-timeout.C:
			return done()
		}
	}
	return true
}

func (p *Panel) must(err error) {
	p.t.Helper()
	if err != nil {
		p.fail(err.Error())
	}
}

// fail ends the test with the reason, the screen and the first warnings.
func (p *Panel) fail(reason string) {
	p.t.Helper()
	lines := []string{p.panel.Name() + ": " + console.Printable(reason), p.Snapshot().String()}
	warnings, counts := p.Warnings(), p.panel.Status().Counts
	for _, w := range warnings[:min(len(warnings), shownWarnings)] {
		lines = append(lines, "warning: "+console.Printable(w.String()))
	}
	if more := counts.Warnings - shownWarnings; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more warnings", more))
	}
	if counts.Received == 0 {
		lines = append(lines, "the host has sent nothing")
	}
	p.t.Fatalf("%s", strings.Join(lines, "\n"))
}
