// Package faceplatetest puts a simulated panel inside a Go test, for testing a program
// that drives one. It runs any model of package catalog, as `faceplate run` does.
//
//	p := faceplatetest.New(t, "qterm2")
//	go runHost(p) // or give it p.PTY() or p.TCP()
//	p.WaitForText("Ready")
//
// A check that fails draws the screen, lists the warnings and ends the test, so
// call checks and keys from the test's goroutine. Any goroutine may call Read,
// Write, Close and SetReadDeadline. A panel that uses neither PTY nor TCP works
// inside testing/synctest.
package faceplatetest

import (
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

const (
	defaultTimeout = 10 * time.Second
	ptyLine        = "pty"
	tcpLine        = "tcp-listen://127.0.0.1:0"
)

// Panel is a running panel, and the host's end of its cable.
type Panel struct {
	t       testing.TB
	panel   *panel.Panel
	cable   *panel.Cable
	timeout time.Duration

	line        *line.Line // nil while the panel is in memory
	lineName    string
	connections int // how many of the line's connections have had their setupDelay

	mu       sync.Mutex
	warnings []device.Warning
}

// New powers on a panel with a factory-default EEPROM. It stops when the test ends.
// Settings are NAME=VALUE, as `faceplate models MODEL` lists them.
func New(t testing.TB, model string, settings ...string) *Panel {
	t.Helper()
	config, err := catalog.Configure(model, ".", settings...)
	if err != nil {
		t.Fatalf("faceplatetest: %v", err)
	}
	running, err := panel.New(panel.Options{Config: config})
	if err != nil {
		t.Fatalf("faceplatetest: %v", err)
	}
	p := &Panel{t: t, panel: running, cable: running.NewCable("memory"), timeout: defaultTimeout}
	running.Observe(p.keepWarning)
	t.Cleanup(func() {
		running.Close()
		_ = p.Close()
		if p.line != nil {
			_ = p.line.Close() // an error here is not the fault of the code under test
		}
	})
	return p
}

// PTY moves the panel onto a pty and returns its path, which the code under
// test opens as a serial port. Read and Write then fail. It needs Linux.
func (p *Panel) PTY() string {
	p.t.Helper()
	return p.moveTo(ptyLine)
}

// TCP moves the panel onto a free loopback port and returns its HOST:PORT.
// Read and Write then fail.
func (p *Panel) TCP() string {
	p.t.Helper()
	return strings.TrimPrefix(p.moveTo(tcpLine), "tcp://")
}

func (p *Panel) moveTo(name string) string {
	p.t.Helper()
	if p.line == nil {
		l, err := panel.Connect(name, line.Options{}, slog.New(slog.DiscardHandler), p.panel)
		if err != nil {
			p.t.Fatalf("faceplatetest: %v", err)
		}
		p.line, p.lineName = l, name
		_ = p.Close()
	}
	address := p.line.Status().Address
	if p.lineName != name {
		p.t.Fatalf("faceplatetest: the panel is already on %s: use PTY or TCP, not both", address)
	}
	return address
}

// SetTimeout sets how long each wait may take. The default is 10 s.
func (p *Panel) SetTimeout(d time.Duration) { p.timeout = d }

// Snapshot returns what the panel shows now.
func (p *Panel) Snapshot() device.Snapshot { return p.panel.Snapshot() }
