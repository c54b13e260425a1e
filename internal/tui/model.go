package tui

import (
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/view"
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
	hand    *hand
	now     func() time.Time
	changed chan struct{}
	quit    chan struct{} // gets the user's wish to leave
	closed  chan struct{}
	close   func()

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
}

func newModel(o Options) *model {
	if o.Log == nil {
		o.Log = NewLog()
	}
	m := &model{
		Options: o, hand: &hand{panel: o.Panel}, now: time.Now, width: usualWidth, height: usualHeight,
		changed: make(chan struct{}, 1), quit: make(chan struct{}, 1), closed: make(chan struct{}),
		snapshot: o.Panel.Snapshot(),
	}
	unwatch, unfollow := o.Panel.Watch(m.changed), func() {}
	if traffic := o.Panel.Traffic(); traffic != nil {
		unfollow = traffic.Follow()
	}
	m.close = sync.OnceFunc(func() {
		m.hand.releaseAll()
		unwatch()
		unfollow()
		close(m.closed)
	})
	m.refresh()
	return m
}

func (m *model) Init() tea.Cmd { return m.wait() }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch msg := msg.(type) {
	case wakeMsg:
		m.refresh()
		return m, m.wait()
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 { // a serial console may not know
			m.width, m.height = msg.Width, msg.Height
		}
		return m, nil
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
	default:
		return m, nil
	}
	m.refresh()
	return m, next
}

func (m *model) refresh() {
	beeps := m.snapshot.Beeps
	m.abilities, m.snapshot = m.Panel.Abilities(), m.Panel.Snapshot()
	m.keypad, m.status = m.Panel.Keypad(), m.Panel.Status()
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
		case <-m.closed:
			return nil
		}
		return wakeMsg{}
	}
}
