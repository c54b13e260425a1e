package tui

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	frameTime = time.Second / framesPerSecond
	// minBeepTime is the least time for which a beep is shown.
	minBeepTime  = 400 * time.Millisecond
	remarkPeriod = 250 * time.Millisecond
	// The view assumes this size until the terminal reports its own.
	usualWidth, usualHeight = 80, 24
)

// wakeMsg tells the event loop to read the panel again.
type wakeMsg struct{}

// model is the view's state, as Bubble Tea's [tea.Model]. It draws from copies of the panel's
// state, so the panel never waits for the terminal.
type model struct {
	Options
	held     *view.HeldKeys
	liveness liveness
	quitting atomic.Bool // the view takes no more input
	now      func() time.Time
	changed  chan struct{}
	quit     chan struct{}   // receives when the user asks to quit
	ctx      context.Context // ends when the view closes
	close    func()

	abilities view.Abilities
	snapshot  device.Snapshot
	keypad    view.Keypad // without the hidden keys
	status    view.Status
	remark    string
	beepUntil time.Time
	history   history

	width, height int
	targets       []target // where the keys were last drawn
	picker        picker
	question      *question // nil unless one is open
	clicked       string    // the key that the mouse button is holding down
	holdNext      bool      // the next key is held or released, and not pressed
	showingHelp   bool
	helpScroll    int
	notice        string // the outcome of the last input
	alert         alert
	waitingKeys   int
	forPowerOn    []string // keys to hold at the next power-on; see [model.latch]

	deadline   time.Time // after which the input being handled is too late
	deliveries []tea.Cmd // commands that report on that input's keys
}

func newModel(o Options) *model {
	if o.Log == nil {
		o.Log = NewLog()
	}
	ctx, cancel := context.WithCancel(context.Background())
	m := &model{
		Options: o, held: view.NewHeldKeys(o.Panel), now: time.Now, width: usualWidth, height: usualHeight,
		changed: make(chan struct{}, 1), quit: make(chan struct{}, 1), ctx: ctx,
		snapshot: o.Panel.Snapshot(), status: o.Panel.Status(), liveness: liveness{loop: stall.ForLoop()},
	}
	unwatch, unfollow := o.Panel.Watch(m.changed), func() {}
	if traffic := o.Panel.Traffic(); traffic != nil {
		unfollow = traffic.Follow()
	}
	m.close = sync.OnceFunc(func() {
		m.held.ReleaseAll()
		unwatch()
		unfollow()
		cancel()
	})
	m.refresh()
	return m
}

func (m *model) Init() tea.Cmd { return tea.Batch(m.wait(), m.checkTerminal()) }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case wakeMsg:
		m.refresh()
		return m, m.wait()
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 { // a serial console may report 0
			m.width, m.height = msg.Width, msg.Height
		}
		return m, nil
	case tickMsg:
		m.refresh()
		return m, m.checkTerminal()
	case uv.PrimaryDeviceAttributesEvent:
		m.liveness.answered()
		m.held.Alive(m.liveness.earliest())
		return m, nil
	case reportMsg:
		m.refresh()
		m.handleReport(msg.Report)
		return m, msg.next
	case tea.KeyPressMsg, tea.PasteMsg, tea.MouseMsg, tea.BlurMsg:
		if !m.quitting.Load() {
			return m, m.input(msg)
		}
	}
	return m, nil
}

// checkTerminal schedules the next tick, and queries the terminal if that is due.
func (m *model) checkTerminal() tea.Cmd {
	if m.quitting.Load() {
		return nil
	}
	m.liveness.loop.Arrival()
	if !m.abilities.Press && !m.abilities.Power {
		return tick() // a view that only watches has no input to date
	}
	return tea.Batch(tick(), m.liveness.query(len(m.held.Holding()) > 0))
}

// input handles a key or mouse event, with a deadline that counts from when it may have been typed.
func (m *model) input(msg tea.Msg) tea.Cmd {
	typed := m.liveness.earliest()
	m.held.Alive(typed)
	m.deadline, m.deliveries = typed.Add(panel.MaxKeyAge), nil
	var next tea.Cmd
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		next = m.keyTyped(msg)
	case tea.PasteMsg:
		m.notice = "pasted text is not typed on the panel"
	case tea.MouseClickMsg:
		m.mouseDown(msg.Mouse())
	case tea.MouseReleaseMsg, tea.BlurMsg:
		m.mouseUp()
	case tea.MouseWheelMsg:
		m.wheel(msg.Button)
	}
	m.refresh()
	return tea.Batch(append(m.deliveries, next)...)
}

// refresh copies the panel's current state into the model.
func (m *model) refresh() {
	beeps, before := m.snapshot.Beeps, m.status
	m.abilities, m.snapshot = m.Panel.Abilities(), m.Panel.Snapshot()
	m.keypad, m.status = m.Panel.Keypad(), m.Panel.Status()
	m.keypad.Keys = m.keypad.Shown()
	m.checkQuestion()
	m.updateAlert(before)
	if m.snapshot.Beeps > beeps {
		m.beepUntil = m.now().Add(minBeepTime)
	}
	if m.Remark != nil {
		m.remark = m.Remark()
	}
	traffic := m.Panel.Traffic()
	if traffic != nil {
		m.history.addTraffic(traffic.Since(m.history.seq))
	}
	m.history.addLog(m.Log.take(), traffic != nil)
}

// wait returns a command that sends [wakeMsg] once something needs redrawing, but no sooner than
// one frame from now.
func (m *model) wait() tea.Cmd {
	var due <-chan time.Time
	switch {
	case m.snapshot.Indicators[string(device.Display)] == device.Blink, m.now().Before(m.beepUntil):
		due = time.After(frameTime)
	case m.Remark != nil:
		due = time.After(remarkPeriod)
	}
	return func() tea.Msg {
		time.Sleep(frameTime)
		select {
		case <-m.changed:
		case <-m.Log.changed:
		case <-due:
		case <-m.ctx.Done():
			return nil
		}
		return wakeMsg{}
	}
}
