package replay

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// View returns the panel that the recording plays on, whichever pass it is in.
func (p *Player) View() *View { return &View{p} }

// View is a player's panel. It can only be watched, and its traffic starts afresh
// after each restart.
type View struct{ Player *Player }

var _ view.Panel = (*View)(nil)

func (v *View) current() view.Panel { return v.Player.playback.Load().view }

// Name implements [view.Panel].
func (v *View) Name() string { return v.current().Name() }

// Model implements [view.Panel].
func (v *View) Model() *device.Model { return v.current().Model() }

// Abilities implements [view.Panel].
func (*View) Abilities() view.Abilities { return view.Abilities{Dismiss: true} }

// Snapshot implements [view.Panel].
func (v *View) Snapshot() device.Snapshot { return v.current().Snapshot() }

// Keypad implements [view.Panel].
func (v *View) Keypad() view.Keypad { return v.current().Keypad() }

// Status implements [view.Panel].
func (v *View) Status() view.Status { return v.current().Status() }

// Traffic implements [view.Panel].
func (v *View) Traffic() *view.Traffic { return v.current().Traffic() }

// MoveKey implements [view.Panel].
func (*View) MoveKey(panel.KeyMove) (panel.AwaitOutcome, error) { return nil, view.ErrNotAllowed }

// Dismiss implements [view.Panel].
func (v *View) Dismiss() error { return v.current().Dismiss() }

// PowerCycle implements [view.Panel].
func (*View) PowerCycle(...string) error { return view.ErrNotAllowed }

// PowerOff implements [view.Panel].
func (*View) PowerOff() error { return view.ErrNotAllowed }

// Send implements [view.Panel].
func (*View) Send([]wire.Chunk) error { return view.ErrNotAllowed }

// Watch implements [view.Panel]. It also signals a change of the position.
func (v *View) Watch(changed chan<- struct{}) (stop func()) {
	v.Player.watchers.Store(changed, nil)
	return func() { v.Player.watchers.Delete(changed) }
}

func (p *Player) notify() {
	for watcher := range p.watchers.Range {
		signal(watcher.(chan<- struct{}))
	}
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default: // the last signal has yet to be taken
	}
}
