package session

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// keptScreen is a panel whose screen is saved to a file at a clean stop.
type keptScreen struct {
	panel *panel.Panel
	path  string
	log   *slog.Logger
}

// Resume restores the screen that the last clean stop saved in dir, and has Close save
// it again. If the file cannot be used, the panel starts blank and log gets a warning.
func (s *Session) Resume(p *panel.Panel, dir string, log *slog.Logger) {
	k := keptScreen{p, store.ScreenPath(dir, p.Name()), log}
	s.screens = append(s.screens, k)
	screen, err := store.ReadScreen(k.path, p.Config().Model())
	if err == nil && !p.Resume(screen) {
		err = fmt.Errorf("%s: its screen has another size", k.path)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		log.Warn("the last screen cannot be resumed, so the panel starts blank: " + err.Error())
	}
}

// remove deletes the file after a successful start, so that a crash cannot bring back an old screen.
func (k keptScreen) remove() {
	if err := store.RemoveScreen(k.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		k.log.Warn("an old screen may be resumed after a crash: " + err.Error())
	}
}

// save writes the file. The panel must have stopped, so that the screen is final.
func (k keptScreen) save() {
	var screen *lcd.Screen
	k.panel.Inspect(func(d *device.Device) { screen = d.HostScreen() })
	if screen == nil {
		return
	}
	if err := store.WriteScreen(k.path, k.panel.Config().Model(), screen); err != nil {
		k.log.Error("the screen was not kept: " + err.Error())
	}
}
