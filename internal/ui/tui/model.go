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
	// beepShown is how long a beep stays in sight, however short it was.
	beepShown    = 400 * time.Millisecond
	remarkPeriod = 250 * time.Millisecond
	// The size until the terminal has told its own.
	usualWidth, usualHeight = 80, 24
)

// wakeMsg says that it is time to look at the panel again.
type wakeMsg struct{}

// model is the view's state. It draws from copies, so the panel never waits for
// the terminal.
type model struct {
	Options
	held     *view.HeldKeys
	liveness liveness
	leaving  atomic.Bool // the view takes no more input
	now      func() time.Time
	changed  chan struct{}
	quit     chan struct{}   // gets the user's wish to leave
	ctx      context.Context // ends when the view closes
	close    func()

	abilities view.Abilities
	snapshot  device.Snapshot
	keypad    view.Keypad
	status    view.Status
	remark    string
	beepUntil time.Time
	history   history

	width, height int
	targets       []target // where the last drawing has the keys
	picker        picker
	clicked       string // the key under the mouse's button
	holdNext      bool
	helping       bool
	helpScroll    int
	notice        string // the outcome of the last input
	alert         alert
	waitingKeys   int
	forPowerOn    []string // keys that were latched with no host, and are not down yet

	deadline   time.Time // of the present input
	deliveries []tea.Cmd // of its keys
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
		if msg.Width > 0 && msg.Height > 0 { // a serial console may not know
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
		m.noteReport(msg.Report)
		return m, msg.next
	case tea.KeyPressMsg, tea.PasteMsg, tea.MouseMsg, tea.BlurMsg:
		if !m.leaving.Load() {
			return m, m.input(msg)
		}
	}
	return m, nil
}

// checkTerminal keeps track of whether the terminal and the event loop are alive.
func (m *model) checkTerminal() tea.Cmd {
	if m.leaving.Load() {
		return nil
	}
	m.liveness.loop.Arrival()
	if !m.abilities.Press && !m.abilities.Power {
		return tick() // a view that only watches leaves its terminal in peace
	}
	return tea.Batch(tick(), m.liveness.ask(len(m.held.Holding()) > 0))
}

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

func (m *model) refresh() {
	beeps, before := m.snapshot.Beeps, m.status
	m.abilities, m.snapshot = m.Panel.Abilities(), m.Panel.Snapshot()
	m.keypad, m.status = m.Panel.Keypad(), m.Panel.Status()
	m.updateAlert(before)
	if m.snapshot.Beeps > beeps {
		m.beepUntil = m.now().Add(beepShown)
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

// wait sleeps until something has changed, and for a frame at least.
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
