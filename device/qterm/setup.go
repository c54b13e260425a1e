package qterm

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// These keys operate power-on setup (1.1).
const upKey, downKey, saveKey = "k00", "k01", "k02"

var setupLegends = map[string]string{upKey: "Up", downKey: "Down", saveKey: "Save"}

// question is one screen of power-on setup.
type question struct {
	title   string
	setting string // It is "" for the contrast, which is a parameter and not a setting.
	choices []string
}

// setup is the firmware that runs when a key is held at power-on (1.1).
type setup struct {
	board     *device.Board
	terminal  qdata.Terminal
	params    qdata.Params
	questions []question // The first one is on the screen.
	choice    int
	started   bool // The keys that were held at power-on have been released.
	warned    bool
}

func newSetup(b *device.Board, t qdata.Terminal) *setup {
	slowestFirst := slices.Clone(qdata.Bauds)
	slices.Reverse(slowestFirst)
	s := &setup{board: b, terminal: t, params: t.Decode(b.EEPROM()).Params, questions: []question{
		{title: "Contrast", choices: numbers(0, qtermcmd.MaxValue)},
		{title: "Baud rate", setting: device.SettingBaud, choices: slowestFirst},
		{title: "Data format", setting: device.SettingFormat, choices: qdata.Formats},
	}}
	if t.IV {
		s.questions = append(s.questions, question{
			title: "Serial mode", setting: qdata.SettingMode, choices: qdata.Modes,
		})
	}
	s.choice = s.params[qdata.Contrast]
	return s
}

// numbers returns the numbers from first to last as text.
func numbers(first, last int) (list []string) {
	for n := first; n <= last; n++ {
		list = append(list, strconv.Itoa(n))
	}
	return list
}

// Receive implements [device.Firmware].
func (s *setup) Receive(p []byte) int {
	s.board.TraceData("during setup", p)
	if !s.warned {
		s.warned = true
		s.board.Warn(device.Ignored, "the host's bytes are ignored during power-on setup")
	}
	return len(p)
}

// Key implements [device.KeyHandler].
func (s *setup) Key(name string, down bool) {
	switch {
	case !s.started:
		s.started = len(s.board.Held()) == 0
	case !down:
	case name == upKey:
		s.changeChoice(1)
	case name == downKey:
		s.changeChoice(-1)
	case name == saveKey:
		s.save()
	}
}

// changeChoice selects the next or the previous choice. Settings wrap around. The contrast stops at
// its limits, and takes effect at once.
func (s *setup) changeChoice(by int) {
	q := s.questions[0]
	if q.setting != "" {
		s.choice = (s.choice + by + len(q.choices)) % len(q.choices)
		return
	}
	s.choice = min(max(s.choice+by, 0), len(q.choices)-1)
	s.params[qdata.Contrast] = s.choice
}

// save stores the selected choice and shows the next question. After the last one it restarts
// the terminal.
func (s *setup) save() {
	q := s.questions[0]
	value := q.choices[s.choice]
	changes := q.setting == "" || value != string(s.board.Setting(q.setting))
	switch {
	case !changes || !checkWritable(s.board):
	case q.setting == "":
		set, erase := s.terminal.ParamEntries(s.params)
		s.board.Store(set, erase...)
	default:
		s.board.Store(map[string]string{q.setting: value})
	}
	if value == modeMultidrop {
		s.questions = append(s.questions, question{
			title: "Unit address", setting: qdata.SettingAddress, choices: numbers(1, qtermcmd.MaxAddress),
		})
	}
	s.questions = s.questions[1:]
	if len(s.questions) == 0 {
		s.board.Reset()
		return
	}
	next := s.questions[0]
	s.choice = slices.Index(next.choices, string(s.board.Setting(next.setting)))
}

// Relabel implements [device.LegendHandler].
func (s *setup) Relabel(key *device.Key) {
	key.Legend, key.Shifted, key.InMenu = setupLegends[key.Name], "", true
}

// Snapshot implements [device.Firmware].
func (s *setup) Snapshot() device.Snapshot {
	screen := lcd.NewScreen(qtermcmd.Rows, qtermcmd.Cols)
	if s.started {
		q := s.questions[0]
		screen.SetRow(0, q.title)
		screen.SetRow(1, q.choices[s.choice])
		screen.SetRow(lastRow, fmt.Sprintf("%*s", qtermcmd.Cols, "Save Down  Up "))
	} else {
		screen.SetRow(0, s.board.Model().Title)
		screen.SetRow(1, string(s.board.Setting(settingVersion)))
	}
	return baseSnapshot(screen, s.terminal, &s.params)
}
