package faceplatetest

import (
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

const (
	// setupDelay lets a new host configure its port, which often discards the bytes that have arrived.
	setupDelay = 100 * time.Millisecond
	// reopenDelay lets the line notice that a host has just closed and reopened it.
	reopenDelay = 10 * time.Millisecond
)

// Press presses and releases each key in turn. On a pty or TCP it first waits for a host
// to connect, as do Down and Up. Give a key by its name, or by a legend that only that key
// shows at the moment. A name wins over a legend.
func (p *Panel) Press(keys ...string) {
	p.t.Helper()
	p.move(keys, panel.Press)
}

// Down holds keys, or closes switches, until Up.
func (p *Panel) Down(keys ...string) {
	p.t.Helper()
	p.move(keys, panel.Down)
}

// Up releases keys, or opens switches.
func (p *Panel) Up(keys ...string) {
	p.t.Helper()
	p.move(keys, panel.Up)
}

// PowerCycle switches the panel off and on, with keys held for the first
// second. The EEPROM is kept.
func (p *Panel) PowerCycle(hold ...string) {
	p.t.Helper()
	p.must(p.panel.PowerCycle(hold...))
}

func (p *Panel) move(keys []string, action panel.Action) {
	p.t.Helper()
	for _, key := range keys { // report a wrong name before waiting for a host
		p.must(p.panel.CheckKey(key, action))
	}
	p.awaitHost()
	for _, key := range keys {
		_, err := p.panel.MoveKey(panel.KeyMove{Key: key, Action: action})
		p.must(err)
	}
}

func (p *Panel) awaitHost() {
	p.t.Helper()
	if p.line == nil {
		p.cable.PlugIn()
		return
	}
	time.Sleep(reopenDelay)
	p.await("a host to open "+p.line.Status().Address, func() bool { return p.line.Status().Connected })
	if n := p.line.Status().Reconnects + 1; n != p.connections {
		p.connections = n
		time.Sleep(setupDelay)
	}
}
