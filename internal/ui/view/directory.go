package view

import (
	"slices"
	"sync"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// Directory lists the panels that a server shows. It is safe for concurrent use, and its zero value
// is an empty list.
type Directory struct {
	mu     sync.RWMutex
	panels []Panel
	byName map[string]Panel
}

// Add appends p. It returns false and does nothing if the name is taken.
func (d *Directory) Add(p Panel) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.byName[p.Name()] != nil {
		return false
	}
	if d.byName == nil {
		d.byName = map[string]Panel{}
	}
	d.panels, d.byName[p.Name()] = append(d.panels, p), p
	return true
}

// Remove takes a panel off the list.
func (d *Directory) Remove(name string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.byName, name)
	d.panels = slices.DeleteFunc(d.panels, func(p Panel) bool { return p.Name() == name })
}

// All returns the panels in the order in which they were added.
func (d *Directory) All() []Panel {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return slices.Clone(d.panels)
}

// Get returns the panel with exactly that name, or nil.
func (d *Directory) Get(name string) Panel {
	d.mu.RLock()
	defer d.mu.RUnlock()
	return d.byName[name]
}

// Find returns the panel with the given name in any letter case, or an error that lists the names.
func (d *Directory) Find(name string) (Panel, error) {
	if p := d.Get(name); p != nil {
		return p, nil
	}
	return suggest.Find("panel", name, d.All(), Panel.Name)
}
