package cli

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

// keptScreen is a panel whose screen outlasts a clean stop.
type keptScreen struct {
	panel *panel.Panel
	path  string
	log   *slog.Logger
}

// resume shows the screen that the last clean stop kept, and keeps the next. A
// file that cannot be used costs only that screen.
func (s *session) resume(p *panel.Panel, dir string, log *slog.Logger) {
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

// forget follows a start that has succeeded.
func (k keptScreen) forget() {
	if err := store.RemoveScreen(k.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		k.log.Warn("an old screen may be resumed after a crash: " + err.Error())
	}
}

// keep follows the panel's stop.
func (k keptScreen) keep() {
	var screen *lcd.Screen
	k.panel.Inspect(func(d *device.Device) { screen = d.HostScreen() })
	if screen == nil {
		return
	}
	if err := store.WriteScreen(k.path, k.panel.Config().Model(), screen); err != nil {
		k.log.Error("the screen was not kept: " + err.Error())
	}
}
