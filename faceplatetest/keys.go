package faceplatetest

import "time"

const (
	// openingTime lets a new host set its port, which often discards what has arrived.
	openingTime = 100 * time.Millisecond
	// noticeTime lets the line notice that a host has just reopened it.
	noticeTime = 10 * time.Millisecond
)

// Press presses and releases each key in turn. On a pty or TCP it first waits
// for a host to connect, as do Down and Up.
func (p *Panel) Press(keys ...string) {
	p.t.Helper()
	p.move(keys, p.panel.Press)
}

// Down holds keys, or closes switches, until Up.
func (p *Panel) Down(keys ...string) {
	p.t.Helper()
	p.move(keys, func(key string) error { return p.panel.SetKey(key, true) })
}

// Up releases keys, or opens switches.
func (p *Panel) Up(keys ...string) {
	p.t.Helper()
	p.move(keys, func(key string) error { return p.panel.SetKey(key, false) })
}

// PowerCycle switches the panel off and on, with keys held for the first
// second. The EEPROM is kept.
func (p *Panel) PowerCycle(hold ...string) {
	p.t.Helper()
	p.must(p.panel.PowerCycle(hold...))
}

func (p *Panel) move(keys []string, act func(key string) error) {
	p.t.Helper()
	for _, key := range keys {
		_, err := p.panel.Config().Key(key)
		p.must(err)
	}
	p.awaitHost()
	for _, key := range keys {
		p.must(act(key))
	}
}

func (p *Panel) awaitHost() {
	p.t.Helper()
	if p.line == nil {
		p.cable.PlugIn()
		return
	}
	time.Sleep(noticeTime)
	p.await("a host to open "+p.line.Status().Address, func() bool { return p.line.Status().Connected })
	if visits := p.line.Status().Reconnects + 1; visits != p.visits {
		p.visits = visits
		time.Sleep(openingTime)
	}
}
