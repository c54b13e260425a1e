package qtp

import (
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// Local set-up (page 21).
const (
	setupHoldTime = 500 * time.Millisecond
	setupTitle    = "** Local Setup **"

	firstEntryKey, secondEntryKey = "0", "20"
	menuKey, valueKey             = "7", "13"
)

// Initialising the EEPROM takes up to 20 s, depending on its size, and shows a row of stars (page 27).
const (
	initTitle                = "EEPROM INIT"
	starTime                 = time.Second
	mostStars, largestEEPROM = 20, 2048
)

var setupLegends = map[string]string{menuKey: "Menu", valueKey: "Value"}

// setup is the state of local set-up, which the operator enters by holding two keys at
// power-on.
type setup struct {
	board   *device.Board
	screen  *lcd.Screen
	menu    int // an index into menus, or -1 before the first
	choices choices
	warned  bool
	saving  bool

	progress *device.Timer // runs while the EEPROM is initialised
	stars    int
}

func setupKeysHeld(b *device.Board) bool { return b.IsHeld(firstEntryKey) && b.IsHeld(secondEntryKey) }

func (f *firmware) enterSetup() {
	f.host.Flush("local set-up began")
	f.repeater.Stop()
	f.scroll.timer.Stop()
	if f.slave != nil {
		f.slave.silence.Stop()
	}
	s := &setup{board: f.Board, screen: lcd.NewScreen(f.rows, f.cols), menu: -1, choices: storedChoices(f.Board)}
	s.progress = f.Board.NewTimer(s.addStar)
	s.screen.SetRow(0, setupTitle)
	f.setup = s
}

func (s *setup) discard(p []byte) {
	s.board.TraceData("lost in set-up", p)
	if !s.warned {
		s.warned = true
		s.board.Warn(device.Lost, "the host's bytes are lost while the panel is in local set-up")
	}
}

func (s *setup) press(key string) {
	switch {
	case s.saving, s.progress.Running():
		return
	case key == menuKey:
		s.menu = (s.menu + 1) % len(menus)
	case key != valueKey || s.menu < 0:
		return
	case menus[s.menu].change == nil:
		s.saveAndExit()
		return
	default:
		menus[s.menu].change(&s.choices)
	}
	s.screen.SetRow(1, menus[s.menu].show(&s.choices))
}

// saveAndExit stays in the menu if the EEPROM cannot be written.
func (s *setup) saveAndExit() {
	var erase []string
	for name := range s.board.EEPROM() {
		if _, isData := dataEntries[name]; isData && s.choices.initialise {
			erase = append(erase, name)
		}
	}
	s.saving = true
	s.board.StoreThen(s.exit, s.choices.settings(), erase...)
}

func (s *setup) exit(saved bool) {
	s.saving = false
	switch {
	case !saved:
	case s.choices.initialise:
		s.screen.Clear()
		s.screen.SetRow(0, initTitle)
		s.progress.Start(starTime)
	default:
		s.board.Reset()
	}
}

func (s *setup) addStar() {
	s.stars++
	if s.stars == mostStars*s.board.Setting(settingEEPROM).Int()/largestEEPROM {
		s.board.Reset()
		return
	}
	s.screen.SetRow(1, strings.Repeat("*", s.stars))
	s.progress.Start(starTime)
}
