package replay

import (
	"context"
	"log/slog"
	"reflect"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	// turnLength is how many events play before the controls get their turn.
	turnLength = 256
	// tick is how often the position moves while nothing happens.
	tick = 100 * time.Millisecond
)

// Options say how to play.
type Options struct {
	Speed  Speed
	Paused bool
	View   view.Options
	Log    *slog.Logger
	// Ended and Restarted may be nil. They must not block or call the player.
	Ended, Restarted func()
}

// Player plays a recording. It is safe for concurrent use.
type Player struct {
	file     *File
	options  Options
	deck     atomic.Pointer[deck]
	length   atomic.Int64
	wake     chan struct{}
	watchers sync.Map // of chan<- struct{}

	mu      sync.Mutex
	state   State
	pace    pace
	steps   int // that are yet to be taken
	restart bool
}

// NewPlayer returns a player at the start of the recording.
func NewPlayer(f *File, o Options) (*Player, error) {
	d, err := newDeck(f, o.View, o.Log)
	if err != nil {
		return nil, err
	}
	p := &Player{file: f, options: o, wake: make(chan struct{}, 1), state: Playing, pace: pace{speed: o.Speed}}
	if p.deck.Store(d); o.Paused {
		p.state = Paused
	}
	return p, nil
}

// Run plays until ctx ends or the recording proves to be damaged. Call it once.
func (p *Player) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	var measuring sync.WaitGroup
	measuring.Go(func() { p.measure(ctx) })
	defer measuring.Wait()
	defer stop()
	defer func() { p.deck.Load().panel.Close() }()

	p.change(func() {})
	for ctx.Err() == nil {
		wait, moving, err := p.turn()
		if p.notify(); err != nil {
			return err
		}
		var due <-chan time.Time
		if moving {
			due = time.After(wait)
		}
		select {
		case <-due:
		case <-p.wake:
		case <-ctx.Done():
		}
	}
	return nil
}

// measure finds the length, which takes a while in a large recording.
func (p *Player) measure(ctx context.Context) {
	var length time.Duration
	for e, err := range p.file.events(ignore) {
		if err != nil || ctx.Err() != nil {
			break
		}
		length = e.At
	}
	p.length.Store(int64(length))
	p.notify()
}

// turn does what is due, and tells whether and when more will be.
func (p *Player) turn() (wait time.Duration, moving bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.deck.Load()
	if p.restart {
		d.panel.Close()
		if d, err = newDeck(p.file, p.options.View, p.options.Log); err != nil {
			return 0, false, err
		}
		p.deck.Store(d)
		p.restart, p.pace = false, pace{p.pace.speed, 0, time.Now()}
		call(p.options.Restarted)
	}
	for i := 0; i < turnLength && wait <= 0 && err == nil && !d.ended && (p.steps > 0 || p.state == Playing); i++ {
		if p.steps > 0 {
			err = p.step(d)
		} else if wait = p.pace.until(d.next.At); wait <= 0 {
			err = d.play()
		} else {
			d.panel.AdvanceTo(p.pace.reached(d.next.At))
			wait = min(wait, tick, max(p.pace.until(d.nextMoment()), time.Millisecond))
		}
	}
	if d.ended && p.state != Ended {
		p.state, p.steps = Ended, 0
		call(p.options.Ended)
	}
	return wait, p.steps > 0 || p.state == Playing, err
}

// step goes to the next event or timer, and counts a step if that shows something.
func (p *Player) step(d *deck) (err error) {
	before := d.sight()
	if at := d.nextMoment(); at < d.next.At {
		d.panel.AdvanceTo(at)
	} else {
		err = d.play()
	}
	if !reflect.DeepEqual(before, d.sight()) {
		p.steps--
	}
	return err
}

// nextMoment returns when the panel next gets an event or acts by itself.
func (d *deck) nextMoment() time.Duration {
	at := d.next.At
	d.panel.Inspect(func(dev *device.Device) {
		if deadline, ok := dev.Deadline(); ok {
			at = min(at, deadline)
		}
	})
	return at
}

// sight is what someone in front of the panel sees.
type sight struct {
	snapshot device.Snapshot
	held     []string
}

func (d *deck) sight() (s sight) {
	d.panel.Inspect(func(dev *device.Device) { s = sight{dev.Snapshot(), append([]string(nil), dev.Held()...)} })
	return s
}

func call(f func()) {
	if f != nil {
		f()
	}
}
