package mqtt

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/view"
)

const (
	maxStations     = 1000
	maxRemotePanels = 10_000
	maxTicketLength = 64

	// silence is how long a station counts as there without a ticket. The will is not
	// enough: a broker that restarts may keep "online" for a station that died meanwhile.
	silence = 10 * time.Second
)

// watcher keeps the panels of other stations in a directory.
type watcher struct {
	directory *view.Directory
	reserved  map[string]bool                                 // our own panels' names, in lower case
	sendKey   func(station, panel string, m keyMessage) error // nil without send_keys

	mu       sync.Mutex // also guards each station and remote
	stations map[string]*station
	count    int // of all their panels
}

// station is another Faceplate.
type station struct {
	name   string
	panels map[string]*remote

	online   bool      // it has said so on this connection
	heardAt  time.Time // its last sign of life
	watchdog *time.Timer

	ticket   string
	ticketAt time.Time
}

func newWatcher(directory *view.Directory, own []view.Panel) *watcher {
	w := &watcher{directory: directory, reserved: map[string]bool{}, stations: map[string]*station{}}
	for _, p := range own {
		w.reserved[strings.ToLower(p.Name())] = true
	}
	return w
}

func (s *station) live() bool { return s.online && time.Since(s.heardAt) < silence }

func (s *station) notify() {
	for _, r := range s.panels {
		r.notify()
	}
}

// receive takes a message of another station. An empty payload clears its topic.
func (w *watcher) receive(a address, payload []byte, retained bool) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	s := w.stations[a.station]
	if s == nil {
		if len(w.stations) == maxStations {
			return fmt.Errorf("up to %d stations can be watched", maxStations)
		}
		s = &station{name: a.station, panels: map[string]*remote{}}
		w.stations[s.name] = s
	}
	defer w.forgetIfEmpty(s)
	wasLive := s.live()
	switch {
	case a.panel != "":
		return w.receivePanel(s, a, payload)
	case a.leaf == leafOnline:
		w.setOnline(s, string(payload) == online)
	case a.leaf == leafTicket && !retained && len(payload) > 0 && len(payload) <= maxTicketLength:
		s.ticket, s.ticketAt = string(payload), time.Now()
		w.hear(s)
	}
	if s.live() != wasLive {
		s.notify()
	}
	return nil
}

func (w *watcher) setOnline(s *station, is bool) {
	if s.online = is; !is {
		s.ticket = ""
		return
	}
	w.hear(s)
	// "online" follows a station's whole state, so the rest left while we were away.
	for _, r := range s.panels {
		if len(r.heard) == 0 {
			w.drop(r)
		}
	}
}

func (w *watcher) hear(s *station) {
	s.heardAt = time.Now()
	if s.watchdog != nil {
		s.watchdog.Reset(silence)
		return
	}
	s.watchdog = time.AfterFunc(silence, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		s.notify()
	})
}

func (w *watcher) forgetIfEmpty(s *station) {
	if len(s.panels) == 0 && !s.online {
		if s.watchdog != nil {
			s.watchdog.Stop()
		}
		delete(w.stations, s.name)
	}
}

func (w *watcher) receivePanel(s *station, a address, payload []byte) error {
	r := s.panels[a.panel]
	if len(payload) == 0 {
		if r != nil {
			w.clear(r, a.leaf)
		}
		return nil
	}
	if r == nil {
		if w.count == maxRemotePanels {
			return fmt.Errorf("up to %d panels of other stations can be watched", maxRemotePanels)
		}
		r = newRemote(w, s, a.panel)
		s.panels[a.panel] = r
		w.count++
	}
	defer r.notify()
	var err error
	switch a.leaf {
	case leafKeypad:
		r.keypad, err = decodeKeypad(payload)
	case leafStatus:
		r.status, err = decodeStatus(payload)
	case leafSnapshot:
		return w.setSnapshot(r, payload)
	}
	r.heard[a.leaf] = true
	return err
}

func (w *watcher) setSnapshot(r *remote, payload []byte) error {
	r.heard[leafSnapshot], r.current = true, false
	model, snapshot, err := decodeSnapshot(payload)
	if err != nil {
		return err
	}
	if r.listed && r.model.Name != model.Name {
		r = w.unlist(r)
	}
	if !r.listed {
		r.model = model
		if w.reserved[strings.ToLower(r.name)] || !w.directory.Add(r) {
			return fmt.Errorf("the name %s is taken", r.name)
		}
	}
	r.snapshot, r.listed, r.current = snapshot, true, true
	return nil
}

func (w *watcher) clear(r *remote, leaf string) {
	delete(r.heard, leaf)
	switch {
	case len(r.heard) == 0:
		w.drop(r)
	case leaf == leafSnapshot:
		w.unlist(r)
	case leaf == leafKeypad:
		r.keypad = keypadMessage{}
	case leaf == leafStatus:
		r.status = view.Status{}
	}
	r.notify()
}

// unlist returns a successor. Views that still hold r rely on its model, so it
// stays as it is, and stale for ever.
func (w *watcher) unlist(r *remote) *remote {
	if !r.listed {
		return r
	}
	w.directory.Remove(r.name)
	r.listed, r.current = false, false
	r.notify()
	next := newRemote(w, r.station, r.panel)
	next.keypad, next.status, next.heard = r.keypad, r.status, r.heard
	r.station.panels[r.panel] = next
	return next
}

func (w *watcher) drop(r *remote) {
	w.unlist(r)
	delete(r.station.panels, r.panel)
	w.count--
}

// loseAll makes everything stale, until the next connection tells of it anew.
func (w *watcher) loseAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, s := range w.stations {
		w.setOnline(s, false)
		for _, r := range s.panels {
			r.current = false
			clear(r.heard)
			if !r.listed {
				w.drop(r)
			}
		}
		s.notify()
		w.forgetIfEmpty(s)
	}
}
