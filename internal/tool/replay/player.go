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
	// batchSize is how many events play before the lock is released for the controls.
	batchSize = 256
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
	playback atomic.Pointer[playback]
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
	pb, err := newPlayback(f, o.View, o.Log)
	if err != nil {
		return nil, err
	}
	p := &Player{file: f, options: o, wake: make(chan struct{}, 1), state: Playing, pace: pace{speed: o.Speed}}
	p.playback.Store(pb)
	if o.Paused {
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
	defer func() { p.playback.Load().panel.Close() }()

	p.change(func() {})
	for ctx.Err() == nil {
		wait, moving, err := p.playBatch()
		p.notify()
		if err != nil {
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

// playBatch plays the events that are due. It returns whether and when to call it again.
func (p *Player) playBatch() (wait time.Duration, moving bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	pb := p.playback.Load()
	if p.restart {
		pb.panel.Close()
		pb, err = newPlayback(p.file, p.options.View, p.options.Log)
		if err != nil {
			return 0, false, err
		}
		p.playback.Store(pb)
		p.restart, p.pace = false, pace{p.pace.speed, 0, time.Now()}
		call(p.options.Restarted)
	}
	for i := 0; i < batchSize && wait <= 0 && err == nil && !pb.ended && (p.steps > 0 || p.state == Playing); i++ {
		if p.steps > 0 {
			err = p.step(pb)
			continue
		}
		wait = p.pace.until(pb.next.At)
		if wait <= 0 {
			err = pb.play()
		} else {
			pb.clock.AdvanceTo(p.pace.reached(pb.next.At))
			wait = min(wait, tick, max(p.pace.until(pb.nextChange()), time.Millisecond))
		}
	}
	if pb.ended && p.state != Ended {
		p.state, p.steps = Ended, 0
		call(p.options.Ended)
	}
	return wait, p.steps > 0 || p.state == Playing, err
}

// step goes to the next event or timer, and counts a step if something visible changed.
func (p *Player) step(pb *playback) (err error) {
	before := pb.visibleState()
	at := pb.nextChange()
	if at < pb.next.At {
		pb.clock.AdvanceTo(at)
	} else {
		err = pb.play()
	}
	if !reflect.DeepEqual(before, pb.visibleState()) {
		p.steps--
	}
	return err
}

// nextChange returns when the panel next gets an event or acts by itself.
func (pb *playback) nextChange() time.Duration {
	at := pb.next.At
	pb.panel.Inspect(func(dev *device.Device) {
		if deadline, ok := dev.Deadline(); ok {
			at = min(at, deadline)
		}
	})
	return at
}

// visibleState is what someone in front of the panel sees.
type visibleState struct {
	snapshot device.Snapshot
	held     []string
}

func (pb *playback) visibleState() (s visibleState) {
	pb.panel.Inspect(func(dev *device.Device) {
		s = visibleState{dev.Snapshot(), append([]string(nil), dev.Held()...)} // nil if none is held
	})
	return s
}

func call(f func()) {
	if f != nil {
		f()
	}
}
