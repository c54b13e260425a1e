package keyfind

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// maxHeard is how many bytes one key may send, with its repeats.
const maxHeard = 16 << 10

// Learner listens to a working panel while the user presses its keys, one at a time. It polls the
// panel if that is needed, and never writes its EEPROM. It is safe for concurrent use.
type Learner struct {
	config  device.Config
	panel   host.Panel
	entries bool // the panel sends whole entries
	stopped chan struct{}

	mu    sync.Mutex
	parts []string
	times []time.Time // at which each part began
	heard int         // bytes since Next
	last  time.Time
}

// Learn opens a working panel on bus, with the settings of config. The caller
// closes the bus after the learner.
func Learn(ctx context.Context, bus *host.Bus, config device.Config) (*Learner, error) {
	model, settings := config.Model(), config.Assignments()
	for _, s := range model.Settings {
		if s.Stored { // its value may come from a file's text, which is no assignment
			settings = append(settings, s.Name+"="+string(config.Get(s.Name)))
		}
	}
	p, err := bus.Open(ctx, model.Name, settings...)
	if err != nil {
		return nil, err
	}
	l := &Learner{config: config, panel: p, entries: config.Drive().SendsEntries, stopped: make(chan struct{})}
	go l.listen(p.Keys())
	return l, nil
}

func (l *Learner) listen(keys <-chan host.Key) {
	defer close(l.stopped)
	gap, oneByte := codeGap(l.config.Port()), l.config.Model().KeyCodes.MaxBytes == 1
	for key := range keys {
		l.mu.Lock()
		now, code := time.Now(), string([]byte{key.Code})
		switch {
		case l.heard > maxHeard:
		case len(l.parts) == 0 || oneByte || now.Sub(l.last) > gap:
			l.parts, l.times = append(l.parts, code), append(l.times, now)
		default:
			l.parts[len(l.parts)-1] += code
		}
		l.heard, l.last = l.heard+1, now
		l.mu.Unlock()
	}
}

// messageReader is the driver of a panel that stores texts.
type messageReader interface {
	Messages(ctx context.Context) (count int, err error)
	ReadMessage(ctx context.Context, number int) ([]byte, error)
}

// Messages is what a working panel stores.
type Messages struct {
	// Texts are by their numbers, without those that are as on a new panel.
	Texts map[int]string
	// Set has the setting, if one must change, that gives the new panel as many messages.
	Set map[string]string
}

// ReadMessages returns the texts that the panel stores.
func (l *Learner) ReadMessages(ctx context.Context, progress func(done, all int)) (*Messages, error) {
	reader, ok := l.panel.(messageReader)
	stored := l.config.Model().Messages
	if !ok || stored == nil {
		return nil, fmt.Errorf("the %s stores no messages", l.config.Model().Name)
	}
	count, err := reader.Messages(ctx)
	if err != nil {
		return nil, err
	}
	config, set := withMessageCount(l.config, count)
	texts := map[int]string{}
	for n := range count {
		codes, err := reader.ReadMessage(ctx, n)
		if err != nil {
			return nil, err
		}
		text := stored.Text(config, codes)
		if _, _, err := stored.Entry(config, n, text); err != nil {
			return nil, fmt.Errorf("the working panel has %d messages, but %w", count, err)
		}
		if text != stored.Erased {
			texts[n] = text
		}
		progress(n+1, count)
	}
	return &Messages{texts, set}, nil
}

// withMessageCount changes one setting so that the panel has exactly count messages, since a host
// can ask for that number. It changes nothing if that is so already, or if no setting does it.
func withMessageCount(config device.Config, count int) (_ device.Config, set map[string]string) {
	model := config.Model()
	has := func(c device.Config, number int) bool {
		_, _, err := model.Messages.Entry(c, number, "")
		return err == nil
	}
	fits := func(c device.Config) bool { return has(c, count-1) && !has(c, count) }
	if fits(config) {
		return config, nil
	}
	for _, s := range model.Settings {
		for _, value := range s.Values {
			c, err := model.Configure("", append(config.Assignments(), s.Name+"="+value)...)
			if err == nil && fits(c) {
				return c, map[string]string{s.Name: value}
			}
		}
	}
	return config, nil
}

// SendsEntries reports whether the panel keeps its keys until the user ends an entry. A release
// cannot be told from its press then.
func (l *Learner) SendsEntries() bool { return l.entries }

// Next forgets what was heard, so that the user can press another key or the same one again.
func (l *Learner) Next(ctx context.Context) (err error) {
	if l.entries { // an entry stays on the screen, and would be sent again with the next one
		err = l.panel.Redraw(ctx)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.parts, l.times, l.heard = nil, nil, 0
	return err
}

// Reading returns what has been heard since [Learner.Next].
func (l *Learner) Reading() Reading {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.heard > maxHeard:
		return Reading{Fault: fmt.Sprintf("More than %d bytes came. Is a key stuck? Press Again.", maxHeard)}
	case l.entries:
		return readEntry(l.parts)
	}
	r := read(l.config, l.parts)
	r.Held = repeatOf(l.parts, l.times)
	return r
}

// Close stops listening.
func (l *Learner) Close() error {
	err := l.panel.Close()
	<-l.stopped
	return err
}
