package view

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Options say how to show a panel of this process.
type Options struct {
	Legends Legends
	// Lamps labels indicators, such as "ALARM" for "led1". The map's key is a [device.Indicator.Name].
	Lamps map[string]string
	// History records the traffic from the start. Without it, traffic is decoded only while a
	// viewer follows it.
	History bool
	// WatchOnly refuses keys, power and sent bytes, as for the mirror of a tap or a replayed panel.
	WatchOnly bool
}

// local is a panel that runs in this process.
type local struct {
	running *panel.Panel
	options Options
	traffic *Traffic
}

// Of returns the view of a running panel.
func Of(p *panel.Panel, o Options) Panel {
	l := &local{running: p, options: o, traffic: newTraffic(p)}
	if len(o.Legends) > 0 {
		p.SetLegends(func(keys []device.Key) { o.Legends.apply(keys) })
	}
	if o.History {
		l.traffic.Follow()
	}
	return l
}

func (l *local) Name() string                          { return l.running.Name() }
func (l *local) Model() *device.Model                  { return l.running.Config().Model() }
func (l *local) Snapshot() device.Snapshot             { return l.running.Snapshot() }
func (l *local) Traffic() *Traffic                     { return l.traffic }
func (l *local) Watch(c chan<- struct{}) (stop func()) { return l.running.Watch(c) }

func (l *local) Abilities() Abilities {
	may := !l.options.WatchOnly
	return Abilities{Press: may, Hold: may, Power: may, Send: may, Dismiss: true}
}

func (l *local) Keypad() Keypad {
	k := Keypad{Keys: []device.Key{}, Held: []string{}}
	l.running.Inspect(func(d *device.Device) {
		k.Keys, k.Held = append(k.Keys, d.Keys()...), append(k.Held, d.Held()...)
	})
	k.Styles = l.options.Legends.apply(k.Keys)
	return k
}

func (l *local) Status() Status {
	s := l.running.Status()
	return Status{
		Line: s.Line.Address, Connected: s.Line.Connected, Reconnects: s.Line.Reconnects, Aux: s.Aux.Address,
		Port: s.Port.String(), Received: s.Received, Sent: s.Sent, Warnings: s.Warnings,
		LostKeys: s.LostKeys, LostKeyReason: s.LostKeyReason, Cautions: s.Cautions, Lamps: l.options.Lamps,
	}
}

func (l *local) operate(do func() error) error {
	if l.options.WatchOnly {
		return ErrNotAllowed
	}
	return do()
}

func (l *local) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	if l.options.WatchOnly {
		return nil, ErrNotAllowed
	}
	return l.running.MoveKey(m)
}

func (l *local) Dismiss() error { return l.running.Dismiss() }

func (l *local) PowerCycle(hold ...string) error {
	return l.operate(func() error { return l.running.PowerCycle(hold...) })
}

func (l *local) PowerOff() error { return l.operate(l.running.PowerOff) }

func (l *local) Send(chunks []wire.Chunk) error {
	return l.operate(func() error {
		l.running.Receive(chunks...)
		return nil
	})
}
