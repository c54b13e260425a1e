package cli

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/line"
)

const (
	firstReopen = 100 * time.Millisecond
	lastReopen  = 2 * time.Second
	// openPatience is how long the start waits with no line getting any further.
	openPatience = 2 * time.Second
)

// plantLine is a line that is opened as soon as it can be. Once open, it brings
// back its peer by itself.
type plantLine struct {
	*config.Line
	panels  []*panel.Panel // those that are let on
	log     *slog.Logger
	opened  atomic.Pointer[line.Line]
	failure atomic.Pointer[string] // of the last attempt to open
}

// lineKeeper opens lines, each on a goroutine that ends once it has.
type lineKeeper struct {
	lines   []*plantLine
	opening sync.WaitGroup
}

func (p *plant) openLines() {
	for _, c := range p.config.Lines {
		p.lines = append(p.lines, p.newLine(c))
	}
	keeper := &lineKeeper{lines: p.lines}
	p.opened = append(p.opened, keeper)
	// The fixed ports go first, or the system might give one of them out as a free one.
	keeper.open(p.ctx, false)
	keeper.open(p.ctx, true)
}

func (p *plant) newLine(c *config.Line) *plantLine {
	l := &plantLine{Line: c, log: p.members[c.Panels[0]].log}
	if len(c.Panels) > 1 {
		l.log = p.log.With("bus", c.Spec)
	}
	for _, misfit := range c.Misfits(p.dropOf) {
		m := p.members[misfit.Panel]
		m.offBus = misfit.Cause
		m.log.Error("with what the EEPROMs hold, the panel does not fit its bus, and stays off it: correct its set-up, and restart", "bus", c.Spec, "error", misfit.Cause)
	}
	for _, configured := range c.Panels {
		m := p.members[configured]
		if !c.Aux {
			m.Attach(unopened(c.Spec))
		}
		if !m.noState && (c.Aux || m.offBus == "") {
			l.panels = append(l.panels, m.Panel)
		}
	}
	return l
}

// open returns when each line has been tried once, or the rest seem to hang.
func (k *lineKeeper) open(ctx context.Context, fresh bool) {
	tried, waiting := make(chan struct{}, len(k.lines)), 0
	for _, l := range k.lines {
		if l.Fresh == fresh && len(l.panels) > 0 {
			waiting++
			k.opening.Go(func() { l.keepTrying(ctx, sync.OnceFunc(func() { tried <- struct{}{} })) })
		}
	}
	for range waiting {
		select {
		case <-tried:
		case <-time.After(openPatience):
			return
		}
	}
}

// Close closes the lines side by side, since a serial port may take its time.
func (k *lineKeeper) Close() error {
	k.opening.Wait()
	inParallel(k.lines, func(l *plantLine) {
		if opened := l.opened.Load(); opened != nil {
			if err := opened.Close(); err != nil {
				l.log.Error("the line did not close cleanly", "error", err)
			}
		}
	})
	return nil
}

func (l *plantLine) keepTrying(ctx context.Context, tried func()) {
	defer tried()
	for delay := firstReopen; ; delay = min(2*delay, lastReopen) {
		opened, err := l.connect()
		if err == nil {
			l.opened.Store(opened)
			if l.failure.Load() != nil {
				l.log.Info("the line is open", "line", l.address())
			}
			return
		}
		if last := l.failure.Swap(new(err.Error())); last == nil || *last != err.Error() {
			l.log.Error("the line does not open; trying again until it does", "line", l.Spec, "error", err)
		}
		tried()
		select {
		case <-time.After(delay):
		case <-ctx.Done():
			return
		}
	}
}

func (l *plantLine) connect() (*line.Line, error) {
	if l.Aux {
		return l.panels[0].ConnectAux(l.Spec, l.Options())
	}
	opened, err := panel.Connect(l.Spec, l.Options(), l.log, l.panels...)
	if err == nil && len(l.panels) > 1 {
		shareLine(opened, l.panels)
	}
	return opened, err
}

func (l *plantLine) address() string {
	if opened := l.opened.Load(); opened != nil {
		return opened.Status().Address
	}
	return l.Spec
}

// trouble returns why the line cannot be used, or "". A pty or a listener that
// waits for its host is in order.
func (l *plantLine) trouble() string {
	label := "line: "
	if l.Aux {
		label = "aux: "
	}
	switch opened, failure := l.opened.Load(), l.failure.Load(); {
	case len(l.panels) == 0: // each of its panels has a cause of its own
	case opened == nil && failure != nil:
		return label + *failure
	case opened == nil:
		return label + l.Spec + " is not open"
	case (l.Kind == config.Serial || l.Kind == config.Dial) && !opened.Status().Connected:
		return label + l.Spec + " is not connected"
	}
	return ""
}
