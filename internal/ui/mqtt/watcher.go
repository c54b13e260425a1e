package mqtt

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	maxStations     = 1000
	maxRemotePanels = 10_000
	maxTicketLength = 64
)

// watcher keeps the panels of other stations in a directory.
type watcher struct {
	directory *view.Directory
	reserved  map[string]bool         // our own panels' names, in lower case
	sendKey   func(outgoingKey) error // nil without send_keys

	mu         sync.Mutex // also guards each station and remote
	stations   map[string]*station
	count      int                 // of all their panels
	unlisted   map[string]*remote  // panels that are gone but still have viewers, by name
	unanswered map[string]*sentKey // by ID
}

// station is another Faceplate process.
type station struct {
	name   string
	panels map[string]*remote

	online bool   // it has published "online" since we connected
	sender sender // the process that published it
	// seenAt is when its last ticket or "online" arrived on this connection. A retained
	// "online" does not count, since a restarted broker may keep one for a station that
	// has died.
	seenAt   time.Time
	watchdog *time.Timer // notifies the views when the station stops being live

	ticket   string
	ticketAt time.Time
}

func newWatcher(directory *view.Directory, own []view.Panel) *watcher {
	w := &watcher{
		directory: directory, reserved: map[string]bool{}, stations: map[string]*station{},
		unlisted: map[string]*remote{}, unanswered: map[string]*sentKey{},
	}
	for _, p := range own {
		w.reserved[strings.ToLower(p.Name())] = true
	}
	return w
}

func (s *station) live() bool { return s.online && time.Since(s.seenAt) < s.sender.liveTimeout() }

func (s *station) notify() {
	for _, r := range s.panels {
		r.notify()
	}
}

// receive handles a message from another station. An empty payload clears its topic.
func (w *watcher) receive(a address, m *paho.Publish) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if a.leaf == leafOutcome {
		return w.receiveOutcome(a, m.Payload)
	}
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
		return w.receivePanel(s, a, m.Payload)
	case a.leaf == leafOnline && string(m.Payload) == online:
		w.setOnline(s, senderOf(m), m.Retain)
	case a.leaf == leafOnline:
		s.setOffline()
	case a.leaf == leafTicket && !m.Retain && len(m.Payload) > 0 && len(m.Payload) <= maxTicketLength:
		w.setTicket(s, senderOf(m), string(m.Payload))
	}
	if s.live() != wasLive {
		s.notify()
	}
	return nil
}

// setTicket accepts a ticket only from the process whose screens are shown. Otherwise a
// key could go to another machine than the one that the operator sees.
func (w *watcher) setTicket(s *station, from sender, ticket string) {
	if from.instance != s.sender.instance {
		s.markUnseen()
		return
	}
	s.ticket, s.ticketAt = ticket, time.Now()
	w.markSeen(s)
	if from.olderRelease() {
		w.inferOutcomes(s)
	}
}

func (s *station) markUnseen() { s.ticket, s.seenAt = "", time.Time{} }

func (s *station) setOffline() {
	s.online = false
	s.markUnseen()
}

func (w *watcher) setOnline(s *station, from sender, retained bool) {
	if from.instance != s.sender.instance {
		s.markUnseen()
	}
	s.online, s.sender = true, from
	if !retained {
		w.markSeen(s)
	}
	// "online" comes after a station's whole state, so a panel with no state has been removed.
	for _, r := range s.panels {
		if len(r.retained) == 0 {
			w.drop(r)
		}
	}
}

// markSeen records that s is running, and restarts its watchdog.
func (w *watcher) markSeen(s *station) {
	s.seenAt = time.Now()
	if s.watchdog != nil {
		s.watchdog.Reset(s.sender.liveTimeout())
		return
	}
	s.watchdog = time.AfterFunc(s.sender.liveTimeout(), func() {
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
		err = r.setStatus(payload)
	case leafSnapshot:
		return w.setSnapshot(r, payload)
	}
	r.retained[a.leaf] = true
	return err
}

func (r *remote) setStatus(payload []byte) error {
	status, err := decodeStatus(payload)
	r.statusLost = err != nil
	if err != nil {
		return err
	}
	if status.LostKeys > r.status.LostKeys {
		r.lostKeyReason = ""
	}
	r.status = status
	return nil
}

func (w *watcher) setSnapshot(r *remote, payload []byte) error {
	r.retained[leafSnapshot], r.current = true, false
	model, snapshot, err := decodeSnapshot(payload)
	if err != nil {
		return err
	}
	if r.listed && !r.fits(snapshot) {
		r = w.unlist(r)
	}
	if !r.listed {
		r = w.revive(r, snapshot)
		if r.model == nil || r.model.Name != model.Name { // views of a revived panel read it with no lock
			r.model = model
		}
		if w.reserved[strings.ToLower(r.name)] || !w.directory.Add(r) {
			return fmt.Errorf("the name %s is taken", r.name)
		}
	}
	r.snapshot, r.listed, r.current = snapshot, true, true
	r.notify()
	return nil
}

// fits reports whether s has the model and size of r's last snapshot. An open
// view reads both only once, so a change of either needs a new remote.
func (r *remote) fits(s device.Snapshot) bool {
	rows, cols := r.snapshot.Size()
	newRows, newCols := s.Size()
	return s.Model == r.snapshot.Model && newRows == rows && newCols == cols
}

// revive returns the unlisted remote that views still hold under r's name, with r's
// state, so that an open page gets updates again. If none fits s, it returns r.
func (w *watcher) revive(r *remote, s device.Snapshot) *remote {
	old := w.unlisted[r.name]
	if old == nil || !old.fits(s) {
		return r
	}
	delete(w.unlisted, r.name)
	old.inherit(r)
	return old
}

// inherit makes r replace another remote of the same panel.
func (r *remote) inherit(from *remote) {
	r.station, r.keypad, r.retained = from.station, from.keypad, from.retained
	r.status, r.statusLost = from.status, from.statusLost
	r.station.panels[r.panel] = r
}

func (w *watcher) clear(r *remote, leaf string) {
	delete(r.retained, leaf)
	switch {
	case len(r.retained) == 0:
		w.drop(r)
	case leaf == leafSnapshot:
		w.unlist(r)
	case leaf == leafKeypad:
		r.keypad = keypadMessage{}
	case leaf == leafStatus:
		r.statusLost = true
	}
	r.notify()
}

// unlist removes r from the directory, and returns the remote that replaces it. Open views
// still hold r and rely on its model, so r stays as it is, and is stale until it is
// revived.
func (w *watcher) unlist(r *remote) *remote {
	if !r.listed {
		return r
	}
	w.directory.Remove(r.name)
	r.listed, r.current = false, false
	r.notify()
	if len(r.viewers) > 0 {
		w.unlisted[r.name] = r
	}
	next := newRemote(w, r.station, r.panel)
	next.inherit(r)
	return next
}

func (w *watcher) drop(r *remote) {
	w.unlist(r)
	delete(r.station.panels, r.panel)
	w.count--
}

// markAllStale marks every panel as stale, until the next connection delivers its state again.
func (w *watcher) markAllStale() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, s := range w.stations {
		s.setOffline()
		for _, r := range s.panels {
			r.current = false
			clear(r.retained)
			if !r.listed {
				w.drop(r)
			}
		}
		s.notify()
		w.forgetIfEmpty(s)
	}
}
