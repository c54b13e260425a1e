package panel

import (
	"errors"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// MaxKeyAge is how old a key from an operator may be when the panel takes it.
const MaxKeyAge = 2 * time.Second

// These errors say why a panel refuses a key.
var (
	ErrLate   = errors.New("the key was dropped: it took too long to arrive")
	ErrNoHost = errors.New("no host is connected")
)

// Action is what is done to a key.
type Action string

// The actions on a key.
const (
	Press Action = "press" // down and up, with no time between
	Down  Action = "down"
	Up    Action = "up"
)

// KeyMove is an operator's action on a key or switch. [Up] is never refused.
type KeyMove struct {
	Key    string // its name, or a legend that it shows
	Action Action
	// Deadline is when the move becomes too late to act. The zero time means never.
	Deadline time.Time
	// NeedHost refuses the move while no host is connected, except on a switch, in
	// a set-up menu, and while the power is off.
	NeedHost bool
}

// SetKey moves a key or switch down or up.
func (p *Panel) SetKey(name string, down bool) error {
	move := KeyMove{Key: name, Action: Up}
	if down {
		move.Action = Down
	}
	_, err := p.MoveKey(move)
	return err
}

// Press moves a key down and up, with no time between.
func (p *Panel) Press(name string) error {
	_, err := p.MoveKey(KeyMove{Key: name, Action: Press})
	return err
}

// MoveKey carries out an operator's action, and does not wait for the host.
func (p *Panel) MoveKey(m KeyMove) (AwaitOutcome, error) {
	if !p.enter() {
		return nil, ErrClosed
	}
	defer p.leave()
	key, err := p.findKey(m.Key, m.Action)
	if err != nil {
		return nil, err
	}
	if m.Action != Up {
		if err := p.checkMove(m, key); err != nil {
			return nil, err
		}
	}
	p.legends.holds.Moved(m.Key, key, m.Action == Down)
	p.flush(&p.host) // earlier output must not count as this move's
	if m.Action != Up {
		p.setKey(key.Name, true)
	}
	move := &keyMove{hold: p.device.HoldOf(key.Name), release: m.Action == Up}
	p.moves = append(p.moves[max(len(p.moves)-maxMoves+1, 0):], move)
	if m.Action != Down {
		p.setKey(key.Name, false)
	}
	return p.outcomeAwaiter(move), nil
}

// checkMove runs under the lock, so that the move cannot become late after the check.
func (p *Panel) checkMove(m KeyMove, key device.Key) error {
	switch {
	case p.stopping:
		return ErrClosed
	case !m.Deadline.IsZero() && time.Now().After(m.Deadline):
		return ErrLate
	case !m.NeedHost || p.host.status().Connected || key.Role == device.Switch:
		return nil
	case p.device.Snapshot().Off,
		slices.ContainsFunc(p.device.Keys(), func(k device.Key) bool { return k.InMenu }):
		return nil
	}
	return ErrNoHost
}

func (p *Panel) setKey(name string, down bool) {
	p.emit(Event{Kind: KeyMoved, Keys: []string{name}, On: down})
	_ = p.device.SetKey(name, down) // the name has been checked
}

func (p *Panel) releaseKeys() {
	for _, name := range p.device.Held() {
		key, _ := p.config.Key(name)
		if key.Role != device.Switch {
			p.setKey(name, false)
		}
	}
}

// PowerCycle switches the panel off and on, with keys held for the first second.
func (p *Panel) PowerCycle(hold ...string) error {
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	names := make([]string, len(hold))
	for i, word := range hold {
		key, err := p.findKey(word, Down)
		if err != nil {
			return err
		}
		names[i] = key.Name
	}
	p.announcement = nil
	p.emit(Event{Kind: Power, Keys: names, On: true})
	return p.device.PowerCycle(names...)
}

// Resume is [device.Device.Resume].
func (p *Panel) Resume(screen *lcd.Screen) (fits bool) {
	p.step(func() { fits = p.device.Resume(screen) })
	return fits
}

// PowerOff switches the panel off. Its lines stay open.
func (p *Panel) PowerOff() error {
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	p.announcement = nil
	p.emit(Event{Kind: Power})
	p.device.PowerOff()
	return nil
}

// Snapshot returns what the panel shows.
func (p *Panel) Snapshot() (s device.Snapshot) {
	p.Inspect(func(d *device.Device) { s = d.Snapshot() })
	return s
}

// Inspect calls look with the device in its present state. look must not change or keep
// the device, call the panel, or block.
func (p *Panel) Inspect(look func(*device.Device)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	// The alarm may be a little late, and a reader must not see a stale state.
	if deadline, ok := p.device.Deadline(); ok && !p.closed && deadline <= p.now() {
		p.advance()
		p.settle()
	}
	look(p.device)
}
