package setup

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

var errNoModel = errors.New("choose the model first, in the Listen step")

// edit changes a copy of the draft, whose maps are not nil. The copy becomes the draft unless change
// fails or adds a fault. Older faults are tolerated, so that those of a file can be corrected one
// by one. A running panel gets the change at the next [Server.run].
func (s *Server) edit(change func(*config.Entry) error) error {
	e := clone(s.draft)
	if err := change(&e); err != nil {
		return err
	}
	if reflect.DeepEqual(e, s.draft) {
		return nil
	}
	if added := s.addedFaults(s.draft, e); len(added) > 0 {
		return added
	}
	s.draft, s.checked = e, nil
	if s.running != nil {
		s.running.outdated = true
	}
	return nil
}

// addedFaults returns the faults that only the second entry has.
func (s *Server) addedFaults(before, after config.Entry) config.Faults {
	added := s.faults(after)
	if len(added) == 0 {
		return nil
	}
	old := s.faults(before)
	return slices.DeleteFunc(added, func(f config.Fault) bool { return slices.Contains(old, f) })
}

// faults returns those of an entry. Without a model, it cannot be checked yet.
func (s *Server) faults(e config.Entry) (faults config.Faults) {
	if e.Model != "" {
		_, err := e.Check(s.dir())
		errors.As(err, &faults)
	}
	return faults
}

// check returns the drafted panel.
func (s *Server) check() (*config.Panel, error) {
	if s.draft.Model == "" {
		return nil, errNoModel
	}
	return s.draft.Check(s.dir())
}

// clone returns a copy whose maps can be changed.
func clone(e config.Entry) config.Entry {
	e.Set, e.Lamps, e.Files = cloneMap(e.Set), cloneMap(e.Lamps), cloneMap(e.Files)
	e.Keys, e.Messages = cloneMap(e.Keys), cloneMap(e.Messages)
	return e
}

func cloneMap[K comparable, V any](m map[K]V) map[K]V {
	c := make(map[K]V, len(m))
	maps.Copy(c, m)
	return c
}

// canonical returns a copy with the model and the settings spelled as the page's lists have them.
func canonical(e config.Entry) config.Entry {
	e = clone(e)
	m, err := findModel(e.Model)
	if err != nil {
		return e
	}
	e.Model = m.Name
	for name, value := range maps.Clone(e.Set) {
		c, err := m.Configure("", name+"="+value)
		if setting, ok := findSetting(m, name); ok && setting.Load == nil && err == nil {
			delete(e.Set, name)
			e.Set[setting.Name] = string(c.Get(setting.Name))
		}
	}
	return e
}

func findModel(name string) (*device.Model, error) { return names.Model(name, catalog.Models()) }

func findSetting(m *device.Model, name string) (device.Setting, bool) {
	i := slices.IndexFunc(m.Settings, func(s device.Setting) bool { return strings.EqualFold(s.Name, name) })
	if i < 0 {
		return device.Setting{}, false
	}
	return m.Settings[i], true
}

// A part is one thing of an entry that a model may or may not take.
type part struct {
	name string
	add  func(*config.Entry)
}

// split returns an entry without what depends on its model, and that as parts. The settings come
// first, since they decide which keys there are.
func split(e config.Entry) (bare config.Entry, parts []part) {
	add := func(present bool, name string, add func(*config.Entry)) {
		if present {
			parts = append(parts, part{name, add})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(e.Set)) {
		add(true, name+"="+e.Set[name], func(to *config.Entry) { to.Set[name] = e.Set[name] })
	}
	for _, name := range slices.Sorted(maps.Keys(e.Files)) {
		add(true, "the file for "+name, func(to *config.Entry) { to.Files[name] = e.Files[name] })
	}
	for _, name := range slices.Sorted(maps.Keys(e.Keys)) {
		text := strings.TrimSpace(fmt.Sprintf("key %s %s", name, e.Keys[name].Label))
		add(true, text, func(to *config.Entry) { to.Keys[name] = e.Keys[name] })
	}
	for _, name := range slices.Sorted(maps.Keys(e.Lamps)) {
		add(true, "lamp "+e.Lamps[name], func(to *config.Entry) { to.Lamps[name] = e.Lamps[name] })
	}
	add(e.Aux != "", "the second port", func(to *config.Entry) { to.Aux = e.Aux })
	add(e.Legends != "", "the file of legends", func(to *config.Entry) { to.Legends = e.Legends })
	add(e.MessagesFile != "" || len(e.Messages) > 0, "the messages", func(to *config.Entry) {
		to.MessagesFile, to.Messages = e.MessagesFile, cloneMap(e.Messages)
	})
	bare = e
	bare.Set, bare.Files, bare.Keys, bare.Lamps, bare.Messages = nil, nil, nil, nil, nil
	bare.Aux, bare.Legends, bare.MessagesFile, bare.KeysConfirmed = "", "", "", false
	return clone(bare), parts
}

// asModel returns the draft for a model, with all that the model can take, and the names of the
// rest. What an earlier change of model has set aside comes back.
func (s *Server) asModel(model string) (e config.Entry, setAside []string) {
	if model == s.draft.Model {
		return clone(s.draft), nil
	}
	e, parts := split(s.draft)
	e.Model, e.KeysConfirmed = model, s.byModel[model].KeysConfirmed
	_, earlier := split(s.byModel[model])
	for i, p := range slices.Concat(earlier, parts) {
		next := clone(e)
		p.add(&next)
		if len(s.addedFaults(e, next)) == 0 {
			e = next
		} else if i >= len(earlier) {
			setAside = append(setAside, p.name)
		}
	}
	return e, setAside
}

// replaceDraft takes an entry that [Server.asModel] has made.
func (s *Server) replaceDraft(e config.Entry, setAside []string) error {
	old := s.draft
	err := s.edit(func(draft *config.Entry) error {
		*draft = e
		return nil
	})
	if err == nil && old.Model != e.Model {
		s.byModel[old.Model], s.setAside, s.screen = old, setAside, nil
	}
	return err
}
