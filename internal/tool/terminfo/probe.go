package terminfo

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// settleTime is enough for a panel to start, or to execute what it was sent under timing=real.
	settleTime = time.Second
	// marker is written after a command, to see where text goes. It is not in a patterned screen.
	marker = 'X'
)

// probe finds out what commands do. Each trial has a fresh panel, so that none affects the next.
type probe struct {
	config     device.Config
	drive      device.Drive
	rows, cols int
	setUp      string
}

func newProbe(c device.Config) *probe {
	p := &probe{config: c, drive: c.Drive()}
	p.rows, p.cols = c.Size()
	for _, call := range p.drive.SetUp {
		p.setUp += encode(call)
	}
	return p
}

// trial is one emulated panel.
type trial struct {
	*device.Device
	objected bool // it has answered or warned
}

func (t *trial) send(data string) {
	t.Receive(wire.Chunk{Data: []byte(data)})
	t.Advance(t.Now() + settleTime)
	t.EndInput()
}

// start returns a panel that has been set up.
func (p *probe) start() *trial {
	t := &trial{}
	t.Device, _ = device.New(p.config, device.Wiring{ // only a stored EEPROM can be refused, and there is none
		Send: func([]byte) { t.objected = true },
		Warn: func(device.Warning) { t.objected = true },
	})
	t.send("")
	t.send(p.setUp)
	return t
}

func (p *probe) moveTo(to place) string {
	data, _ := p.drive.MoveTo(to.row, to.col).Bytes() // an error gives no bytes, and so fails the trial
	return string(data)
}

// startAt returns a panel that shows a pattern and has its cursor at from, and a copy of its screen.
func (p *probe) startAt(from place) (*trial, *screen) {
	t, s := p.start(), patterned(p.rows, p.cols)
	t.send(encode(p.drive.Clear))
	for row, text := range s.text() {
		if row == p.rows-1 {
			text = text[:p.cols-1]
		}
		t.send(p.moveTo(place{row, 0}) + text)
	}
	t.send(p.moveTo(from))
	t.objected, s.cursor = false, from
	return t, s
}

// places returns the cells at which a command is tried: both ends and the middle of three rows.
func (p *probe) places() (places []place) {
	for _, row := range slices.Compact([]int{0, p.rows / 2, p.rows - 1}) {
		places = append(places, place{row, p.cols / 2}, place{row, 0}, place{row, p.cols - 1})
	}
	return places
}

// does reports whether data has this effect and no other, with the cursor at each of the places. It skips
// those where the cursor would leave the screen, as curses does.
func (p *probe) does(data string, effect func(*screen), places ...place) (tried bool) {
	for _, from := range places {
		t, want := p.startAt(from)
		effect(want)
		if !want.holds(want.cursor) {
			continue
		}
		before := t.Snapshot()
		t.send(data)
		after := t.Snapshot()
		if cursorOf(after) != want.cursor || after.Cursor.Style != before.Cursor.Style ||
			!maps.Equal(after.Indicators, before.Indicators) || !slices.Equal(after.Rows, want.text()) {
			return false
		}
		if want.cursor.col < p.cols-1 {
			t.send(string(marker))
			want.rows[want.cursor.row][want.cursor.col] = marker
		}
		if t.objected || !slices.Equal(t.Snapshot().Rows, want.text()) {
			return false
		}
		tried = true
	}
	return tried
}

func cursorOf(s device.Snapshot) place { return place{s.Cursor.Row, s.Cursor.Col} }

// simpleCommands returns the commands that need no parameter, the shortest first.
func (p *probe) simpleCommands() (commands []string) {
	for _, c := range p.drive.Table.Commands {
		if data := encode(c.With()); data != "" {
			commands = append(commands, data)
		}
	}
	slices.SortStableFunc(commands, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	return commands
}

func first(commands []string, fits func(string) bool) string {
	if i := slices.IndexFunc(commands, fits); i >= 0 {
		return commands[i]
	}
	return ""
}

// findEffects returns a command for each capability without parameters, or "" if the panel has none.
func (p *probe) findEffects() map[string]string {
	commands := p.simpleCommands()
	find := func(effect func(*screen), places ...place) string {
		return first(commands, func(data string) bool { return p.does(data, effect, places...) })
	}
	found := map[string]string{}
	for name, effect := range effects {
		found[name] = find(effect, p.places()...)
	}
	// On a fresh panel, a command that restores a saved cursor would pass for home.
	found["home"] = cmp.Or(encode(p.drive.MoveTo(0, 0)), found["home"])
	back := cmp.Or(found["cub1"], found["cr"])
	if found["home"] == "" && back != "" { // the first cell's address has a NUL
		found["home"] = p.moveTo(place{0, 1}) + back
	}
	found["ind"] = find((*screen).scrollUp, place{p.rows - 1, 0})
	found["ri"] = find((*screen).scrollDown, place{})
	return found
}

// findClear returns bytes that blank the screen and move the cursor home, or "". If no one command does that,
// it erases or overwrites each row.
func (p *probe) findClear(found map[string]string) string {
	eachRow := func(erase string) string {
		moves := []string{found["home"]}
		for row := 1; row < p.rows; row++ {
			moves = append(moves, p.moveTo(place{row, 0}))
		}
		return strings.Join(append(moves, found["home"]), erase)
	}
	ways := []string{
		encode(p.drive.Clear), found["home"] + found["ed"], eachRow(found["el"]), eachRow(strings.Repeat(" ", p.cols)),
	}
	return first(ways, func(data string) bool { return p.does(data, (*screen).clear, p.places()...) })
}

// findReverse returns the commands that start and end reverse video, or "".
func (p *probe) findReverse() (on, off string) {
	const mostValues = 10 // a mode is selected by a small number
	commands := p.simpleCommands()
	for _, c := range p.drive.Table.Commands {
		for value := range mostValues {
			if data := encode(c.With(value)); data != "" {
				commands = append(commands, data)
			}
		}
	}
	reverses := func(data string) bool {
		t := p.start()
		t.send(encode(p.drive.Clear) + data + string(marker))
		cells := t.Snapshot().Cells
		return len(cells) == 1 && cells[0].Reverse
	}
	harmless := func(data string) bool { return p.does(data, func(*screen) {}, p.places()...) }
	on = first(commands, func(data string) bool { return reverses(data) && harmless(data) })
	if on == "" {
		return "", ""
	}
	return on, first(commands, func(data string) bool { return !reverses(on+data) && harmless(data) })
}

// margin is what the cursor does after a character in the last column.
type margin int

const (
	stays       margin = iota // the next character replaces that one
	wrapsAtOnce               // it goes to the start of the next row
	other                     // such as waiting for the next character, or something else on each row
)

func (p *probe) margin() margin {
	staysAlways, wrapsAlways := true, p.rows > 1
	for row := range p.rows {
		end := place{row, p.cols - 1}
		t, want := p.startAt(end)
		t.send("0")
		if row < p.rows-1 {
			wrapsAlways = wrapsAlways && cursorOf(t.Snapshot()) == place{row + 1, 0}
		}
		t.send(string(marker))
		want.rows[row][end.col] = marker
		staysAlways = staysAlways && slices.Equal(t.Snapshot().Rows, want.text())
	}
	switch {
	case staysAlways:
		return stays
	case wrapsAlways:
		return wrapsAtOnce
	}
	return other
}

func (p *probe) lastCellScrolls() bool {
	t, want := p.startAt(place{p.rows - 1, p.cols - 1})
	t.send(string(marker))
	want.rows[p.rows-1][p.cols-1] = marker
	return !slices.Equal(t.Snapshot().Rows, want.text())
}
