package script

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	deviceVerb = "device"
	eepromVerb = "eeprom"
	downVerb   = "down"
	upVerb     = "up"
	deviceForm = `"device MODEL"`
)

// step runs a line that has been read without fault.
type step func() error

// act is a step that cannot fail.
func act(do func()) step {
	return func() error {
		do()
		return nil
	}
}

type verb struct {
	name, form string
	read       func(*session, *line) step
}

var verbs = []verb{
	{deviceVerb, "MODEL [NAME=VALUE]...", (*session).begin},
	{eepromVerb, `"KEY" BYTES`, (*session).program},
	{"send", "BYTES", (*session).send},
	{"queue", "BYTES", (*session).queue},
	{"aux-send", "BYTES", (*session).sendAux},
	{"press", "KEY", (*session).press},
	{downVerb, "KEY", moveKey(true)},
	{upVerb, "KEY", moveKey(false)},
	{"wait", "TIME", (*session).wait},
	{"power", "[KEY]...|off", (*session).power},
	{"cts", "on|off", setInput("cts", (*device.Device).SetCTS)},
	{"xonxoff", "on|off", setInput("xonxoff", (*device.Device).SetHostObeys)},
	{"reply", "BYTES|none", (*session).checkReply},
	{"aux", "BYTES|none", (*session).checkAux},
	{"row", `N "text"`, (*session).checkRow},
	{"cursor", "ROW COL [STYLE]", (*session).checkCursor},
	{"glyph", "ROW COL BYTES", (*session).checkGlyph},
	{"indicator", "NAME VALUE", (*session).checkIndicator},
	{"warning", `"text"`, (*session).checkWarning},
	{"warnings", "N", (*session).checkWarnings},
	{"rts", "on|off", (*session).checkRTS},
	{"port", "BAUD FORMAT", (*session).checkPort},
}

// Forms returns the form of each kind of line.
func Forms() []string {
	forms := make([]string, len(verbs))
	for i, v := range verbs {
		forms[i] = v.name + " " + v.form
	}
	return forms
}

func (s *session) send(l *line) step {
	const mostInFlight = 64 << 10
	chunks := l.chunks()
	return act(func() {
		for _, c := range chunks {
			for data := range slices.Chunk(c.Data, mostInFlight) {
				s.device.Receive(wire.Chunk{Data: data, Marked: c.Marked})
				s.device.Deliver()
			}
		}
	})
}

func (s *session) queue(l *line) step {
	chunks := l.chunks()
	return act(func() {
		for _, c := range chunks {
			s.device.Receive(c)
		}
	})
}

func (s *session) sendAux(l *line) step {
	s.needAux(l)
	data := l.bytes()
	return act(func() { s.device.ReceiveAux(data) })
}

func (s *session) needAux(l *line) {
	if s.model().Aux == "" {
		l.fail(fmt.Errorf("the %s has no second port", s.model().Name))
	}
}

func (s *session) press(l *line) step {
	key := s.key(l)
	return func() error { return s.device.Press(key) }
}

func moveKey(down bool) func(*session, *line) step {
	return func(s *session, l *line) step {
		key := s.key(l)
		return func() error { return s.device.SetKey(key, down) }
	}
}

func (s *session) wait(l *line) step {
	text := l.word()
	if l.more() { // a blank ahead of the unit
		if unit := l.word(); strings.ContainsAny(unit, "0123456789") {
			l.fail(errForm)
		} else {
			text += unit
		}
	}
	d, err := time.ParseDuration(strings.ToLower(text))
	if err != nil || d < 0 || d > MaxWait {
		l.fail(fmt.Errorf("%.64q is not a time from 0 to %.0fh with its unit, such as 500ms, 2.5s or 21m", text, MaxWait.Hours()))
	}
	return act(func() { s.device.Advance(s.device.Now() + d) })
}

func (s *session) power(l *line) step {
	if l.takeLast(device.Off) {
		return act(s.device.PowerOff)
	}
	var keys []string
	for l.more() {
		keys = append(keys, s.key(l))
	}
	return func() error { return s.device.PowerCycle(keys...) }
}

func setInput(name string, set func(*device.Device, bool)) func(*session, *line) step {
	return func(s *session, l *line) step {
		level := l.choice(name+" value", device.On, device.Off)
		return act(func() { set(s.device, level == device.On) })
	}
}
