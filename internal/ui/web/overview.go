package web

import (
	"fmt"
	"net/http"
	"reflect"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	maxWatched     = 256
	screenInterval = 250 * time.Millisecond
	listInterval   = 2 * time.Second
)

type listMessage struct {
	Type   string               `json:"type"`
	Models map[string]modelInfo `json:"models"`
	Panels []panelEntry         `json:"panels"`
}

type screensMessage struct {
	Type    string                     `json:"type"`
	Screens map[string]device.Snapshot `json:"screens"`
}

// overview sends one viewer the list of all panels. It sends screens only for the panels that the
// viewer has asked to watch, so their cost does not grow with the number of panels.
type overview struct {
	socket  *socket
	panels  *view.Directory
	watched atomic.Pointer[[]string]

	list    []panelEntry
	screens map[string]device.Snapshot
}

func (a *api) overviewEvents(w http.ResponseWriter, r *http.Request) {
	a.withSocket(w, r, func(s *socket) {
		o := &overview{socket: s, panels: a.panels}
		o.watched.Store(&[]string{})
		s.serve(o.run, o.handle)
	})
}

func (o *overview) handle(r request) error {
	switch {
	case r.Type == typeBeat:
	case r.Type != typeWatch:
		return suggest.Unknown("message type", r.Type, []string{typeBeat, typeWatch})
	case len(r.Names) > maxWatched:
		return fmt.Errorf("up to %d panels can be watched at once, not %d", maxWatched, len(r.Names))
	default:
		o.watched.Store(&r.Names)
	}
	return nil
}

func (o *overview) run() {
	ticker := time.NewTicker(screenInterval)
	defer ticker.Stop()
	for passed := time.Duration(0); o.socket.ctx.Err() == nil; passed += screenInterval {
		if passed%listInterval == 0 {
			o.sendList()
		}
		o.sendScreens()
		if passed%beatInterval == 0 {
			o.socket.beat()
		}
		select {
		case <-ticker.C:
		case <-o.socket.ctx.Done():
		}
	}
}

func (o *overview) sendList() {
	panels := o.panels.All()
	list := entriesOf(panels)
	if o.list != nil && reflect.DeepEqual(list, o.list) {
		return
	}
	o.list = list
	models := map[string]modelInfo{}
	for _, p := range panels {
		models[p.Model().Name] = describe(p.Model())
	}
	send(o.socket, listMessage{"list", models, list})
}

func (o *overview) sendScreens() {
	screens, changed := map[string]device.Snapshot{}, map[string]device.Snapshot{}
	for _, name := range *o.watched.Load() {
		if p := o.panels.Get(name); p != nil {
			screens[name] = p.Snapshot()
			if !reflect.DeepEqual(screens[name], o.screens[name]) {
				changed[name] = screens[name]
			}
		}
	}
	o.screens = screens
	if len(changed) > 0 {
		send(o.socket, screensMessage{"screens", changed})
	}
}
