package mqtt

import (
	"cmp"
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// remote is a panel of another station, as a [view.Panel]. The watcher's lock guards it.
type remote struct {
	watcher *watcher
	station *station
	panel   string        // its name at its station
	name    string        // its name in our directory
	model   *device.Model // does not change once the panel is listed

	keypad     keypadMessage
	status     view.Status
	snapshot   device.Snapshot
	retained   map[string]bool // the leaves that the broker is known to retain
	listed     bool            // it is in the directory
	current    bool            // the snapshot is the broker's newest
	statusLost bool            // the status was cleared or is invalid, so a caution may be missing
	viewers    map[chan<- struct{}]bool

	// lostKeys counts our presses that never reached the panel, which its station cannot count.
	lostKeys      int64
	lostKeyReason string // "" if the station has lost a key since
}

func newRemote(w *watcher, s *station, panel string) *remote {
	return &remote{
		watcher: w, station: s, panel: panel, name: listedName(s.name, panel),
		retained: map[string]bool{}, viewers: map[chan<- struct{}]bool{},
	}
}

func (r *remote) Name() string           { return r.name }
func (r *remote) Model() *device.Model   { return r.model }
func (r *remote) Traffic() *view.Traffic { return nil }

func (r *remote) PowerCycle(...string) error { return view.ErrNotAllowed }
func (r *remote) Dismiss() error             { return view.ErrNotAllowed }
func (r *remote) PowerOff() error            { return view.ErrNotAllowed }
func (r *remote) Send([]wire.Chunk) error    { return view.ErrNotAllowed }

func (r *remote) lock() (unlock func()) {
	r.watcher.mu.Lock()
	return r.watcher.mu.Unlock
}

func (r *remote) mayPress() bool { return r.watcher.sendKey != nil && r.keypad.Press }
func (r *remote) stale() bool    { return !r.current || r.statusLost || !r.station.live() }

func (r *remote) Abilities() view.Abilities {
	defer r.lock()()
	return view.Abilities{Press: r.mayPress()}
}

func (r *remote) Snapshot() device.Snapshot {
	defer r.lock()()
	s := r.snapshot
	s.Rows, s.Cells = slices.Clone(s.Rows), slices.Clone(s.Cells)
	s.Indicators, s.BlinkMillis = maps.Clone(s.Indicators), maps.Clone(s.BlinkMillis)
	return s
}

func (r *remote) Keypad() view.Keypad {
	defer r.lock()()
	return view.Keypad{
		Keys: append([]device.Key{}, r.keypad.Keys...), Held: append([]string{}, r.keypad.Held...),
		Styles: maps.Clone(r.keypad.Styles),
	}
}

func (r *remote) Status() view.Status {
	defer r.lock()()
	status := r.status
	status.Stale = r.stale()
	status.Cautions = append([]panel.Caution{}, status.Cautions...)
	status.LostKeys += r.lostKeys
	status.LostKeyReason = cmp.Or(r.lostKeyReason, status.LostKeyReason)
	return status
}

func (r *remote) Watch(changed chan<- struct{}) (stop func()) {
	defer r.lock()()
	r.viewers[changed] = true
	return func() {
		defer r.lock()()
		delete(r.viewers, changed)
		if len(r.viewers) == 0 && r.watcher.unlisted[r.name] == r {
			delete(r.watcher.unlisted, r.name)
		}
	}
}

func (r *remote) notify() {
	for changed := range r.viewers {
		signal(changed)
	}
}
