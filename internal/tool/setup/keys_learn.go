package setup

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/keyfind"
	"github.com/faceplate-hmi/faceplate/line"
)

// learnIdleTime is how long the working panel's port stays open once no page asks about it.
const learnIdleTime = 30 * time.Second

var errNotLearning = errors.New("the working panel's port is closed. Choose Working panel to connect again")

// learning is the connection to a working panel. The server's lock guards its fields.
type learning struct {
	*keyfind.Learner
	ctx      context.Context // ends when the port is closed
	close    func()
	idle     *time.Timer
	trouble  atomic.Pointer[string] // the driver's latest notice
	messages *messageProgress       // nil if the model stores none
}

// messageProgress says how far the working panel's stored texts have been read.
type messageProgress struct {
	State string `json:"state"`
	Done  int    `json:"done"`
	All   int    `json:"all"`
	Error string `json:"error,omitempty"`
	// Set has the settings that were changed to suit the working panel.
	Set map[string]string `json:"set,omitempty"`
}

// The states of a [messageProgress].
const (
	messagesKept    = "kept" // the draft has texts of its own, so the user must ask for others
	messagesReading = "reading"
	messagesEnded   = "ended"
)

type learnState struct {
	Reading  keyfind.Reading  `json:"reading"`
	Entries  bool             `json:"entries"`
	Trouble  *string          `json:"trouble"`
	Messages *messageProgress `json:"messages"`
}

// routeLearning adds the routes that learn codes from a working panel.
func (s *Server) routeLearning() {
	var l *learning
	closePort := func() {
		if l != nil {
			l.close()
		}
	}
	// whileOpen adds a route that needs the working panel, and answers with the state.
	whileOpen := func(pattern string, do func() error) {
		handle(s, pattern, func(none) (learnState, error) {
			if l == nil || l.ctx.Err() != nil {
				return learnState{}, errNotLearning
			}
			l.idle.Reset(learnIdleTime)
			err := do()
			return learnState{l.Reading(), l.SendsEntries(), l.trouble.Load(), l.messages}, err
		})
	}
	handle(s, "POST /keys/learn/open", func(in lineChoice) (_ none, err error) {
		closePort()
		l, err = s.openWorkingPanel(in)
		return none{}, err
	})
	handle(s, "POST /keys/learn/close", func(none) (none, error) {
		closePort()
		return none{}, nil
	})
	handlePad(s, "POST /keys/repeat", s.setRepeat)
	whileOpen("GET /keys/learn", func() error { return nil })
	whileOpen("POST /keys/learn/next", func() error {
		l.trouble.Store(nil)
		return l.Next(l.ctx)
	})
	whileOpen("POST /keys/learn/messages", func() error {
		if l.messages != nil && l.messages.State != messagesReading {
			s.readMessages(l)
		}
		return nil
	})
}

type keyRepeat struct {
	Name string `json:"name"`
	keyfind.Repeat
}

// setRepeat makes a key repeat as it does on the working panel.
func (s *Server) setRepeat(e *config.Entry, in keyRepeat) error {
	p, _, err := s.checkLeniently()
	if err != nil {
		return err
	}
	key, err := p.Device.Key(in.Name)
	if err != nil {
		return err
	}
	text, ok := s.fileWithRepeat(p.Device, key.Name, in.Repeat)
	if !ok {
		return errors.New("the model or its file of key codes decides which keys repeat")
	}
	if text != "" {
		e.Files[keyFileSetting(p.Device.Model())] = text
	}
	return nil
}

// fileWithRepeat returns the draft's file of key codes with a key's repeat. It reports false if the
// model has no such choice, or if the draft has the maker's file, which makes it.
func (s *Server) fileWithRepeat(c device.Config, key string, r keyfind.Repeat) (text string, ok bool) {
	setting, withRepeat := keyFileSetting(c.Model()), c.Model().KeyCodes.Repeat
	if withRepeat == nil || s.draft.Set[setting] != "" {
		return "", false
	}
	return withRepeat(c, s.draft.Files[setting], key, r.Delay, r.Period)
}

func (s *Server) openWorkingPanel(in lineChoice) (*learning, error) {
	p, _, err := s.checkLeniently()
	if err != nil {
		return nil, err
	}
	spec, err := checkLine(in.Line)
	if err != nil {
		return nil, err
	}
	if sameLine(spec, s.draft.Line) { // the machine would take the driver's polls for keys
		return nil, errors.New("that is the machine's port. The working panel needs a second one")
	}
	l := &learning{}
	bus := host.NewBus(spec, host.Options{
		RS485: in.RS485, DropEcho: in.DropEcho, Notify: func(text string) { l.trouble.Store(&text) },
	})
	ctx, cancel := context.WithCancel(s.ctx)
	l.ctx, l.close = ctx, sync.OnceFunc(func() {
		cancel()
		_ = bus.Close() // nothing waits to be sent
	})
	l.Learner, err = keyfind.Learn(ctx, bus, p.Device)
	if err != nil {
		l.close()
		return nil, err
	}
	l.idle = time.AfterFunc(learnIdleTime, l.close)
	context.AfterFunc(ctx, l.close)
	switch {
	case p.Device.Model().Messages == nil:
	case len(s.draft.Messages) > 0 || s.draft.MessagesFile != "":
		l.messages = &messageProgress{State: messagesKept}
	default:
		s.readMessages(l)
	}
	return l, nil
}

// sameLine reports whether two names lead to one port or one address.
func sameLine(a, b string) bool {
	canonical := func(name string) string {
		spec, _ := line.Parse(name)
		if path, err := filepath.EvalSymlinks(spec.String()); err == nil {
			return path
		}
		return spec.String()
	}
	return canonical(a) == canonical(b)
}

// readMessages copies the working panel's stored texts into the draft, in the background. It
// replaces l.messages rather than change it, because an answer is encoded outside the lock.
func (s *Server) readMessages(l *learning) {
	l.messages = &messageProgress{State: messagesReading}
	go func() {
		stored, err := l.ReadMessages(l.ctx, func(done, all int) {
			s.mu.Lock()
			defer s.mu.Unlock()
			l.messages = &messageProgress{State: messagesReading, Done: done, All: all}
		})
		s.mu.Lock()
		defer s.mu.Unlock()
		if err == nil {
			err = s.edit(func(e *config.Entry) error {
				e.Messages, e.MessagesFile = stored.Texts, ""
				maps.Copy(e.Set, stored.Set)
				return nil
			})
		}
		if err != nil {
			l.messages = &messageProgress{State: messagesEnded, Error: err.Error()}
			return
		}
		l.messages = &messageProgress{State: messagesEnded, Done: len(stored.Texts), Set: stored.Set}
	}()
}
