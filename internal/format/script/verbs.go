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

// step runs a line that has been parsed without error.
type step func() error

// noError returns a step that cannot fail.
func noError(do func()) step {
	return func() error {
		do()
		return nil
	}
}

// verb is the first word of a line. form describes its arguments, for usage messages.
type verb struct {
	name, form string
	parse      func(*testCase, *line) step
}

var verbs = []verb{
	{deviceVerb, "MODEL [NAME=VALUE]...", (*testCase).newDevice},
	{eepromVerb, `"KEY" BYTES`, (*testCase).setEEPROM},
	{"send", "BYTES", (*testCase).send},
	{"queue", "BYTES", (*testCase).queue},
	{"aux-send", "BYTES", (*testCase).sendAux},
	{"press", "KEY", (*testCase).press},
	{downVerb, "KEY", moveKey(true)},
	{upVerb, "KEY", moveKey(false)},
	{"wait", "TIME", (*testCase).wait},
	{"power", "[KEY]...|off", (*testCase).power},
	{"cts", "on|off", setInput("cts", (*device.Device).SetCTS)},
	{"xonxoff", "on|off", setInput("xonxoff", (*device.Device).SetHostObeys)},
	{"reply", "BYTES|none", (*testCase).checkReply},
	{"aux", "BYTES|none", (*testCase).checkAux},
	{"row", `N "text"`, (*testCase).checkRow},
	{"cursor", "ROW COL [STYLE]", (*testCase).checkCursor},
	{"glyph", "ROW COL BYTES", (*testCase).checkGlyph},
	{"indicator", "NAME VALUE", (*testCase).checkIndicator},
	{"warning", `"text"`, (*testCase).checkWarning},
	{"warnings", "N", (*testCase).checkWarnings},
	{"rts", "on|off", (*testCase).checkRTS},
	{"port", "BAUD FORMAT", (*testCase).checkPort},
}

// Forms returns the syntax of each verb, for the help text.
func Forms() []string {
	forms := make([]string, len(verbs))
	for i, v := range verbs {
		forms[i] = v.name + " " + v.form
	}
	return forms
}

func (s *testCase) send(l *line) step {
	const mostInFlight = 64 << 10
	chunks := l.chunks()
	return noError(func() {
		for _, c := range chunks {
			for data := range slices.Chunk(c.Data, mostInFlight) {
				s.log.Saw(data)
				s.device.Receive(wire.Chunk{Data: data, Marked: c.Marked})
				s.device.Deliver()
			}
		}
	})
}

func (s *testCase) queue(l *line) step {
	chunks := l.chunks()
	return noError(func() {
		for _, c := range chunks {
			s.log.Saw(c.Data)
			s.device.Receive(c)
		}
	})
}

func (s *testCase) sendAux(l *line) step {
	s.needAux(l)
	data := l.bytes()
	return noError(func() { s.device.ReceiveAux(data) })
}

func (s *testCase) needAux(l *line) {
	if s.model().Aux == "" {
		l.fail(fmt.Errorf("the %s has no second port", s.model().Name))
	}
}

func (s *testCase) press(l *line) step {
	key := s.key(l)
	return func() error { return s.device.Press(key) }
}

func moveKey(down bool) func(*testCase, *line) step {
	return func(s *testCase, l *line) step {
		key := s.key(l)
		return func() error { return s.device.SetKey(key, down) }
	}
}

func (s *testCase) wait(l *line) step {
	text := l.word()
	if l.more() { // the unit may follow after a space
		if unit := l.word(); strings.ContainsAny(unit, "0123456789") {
			l.fail(errForm)
		} else {
			text += unit
		}
	}
	d, err := time.ParseDuration(strings.ToLower(text))
	if err != nil || d < 0 || d > MaxWait {
		l.fail(fmt.Errorf("%.64q is not a time from 0 to %.0fh with its unit, such as 500ms, 2.5s or 21m",
			text, MaxWait.Hours()))
	}
	return noError(func() { s.device.Advance(s.device.Now() + d) })
}

func (s *testCase) power(l *line) step {
	if l.takeLast(device.Off) {
		return noError(s.device.PowerOff)
	}
	var keys []string
	for l.more() {
		keys = append(keys, s.key(l))
	}
	return func() error { return s.device.PowerCycle(keys...) }
}

func setInput(name string, set func(*device.Device, bool)) func(*testCase, *line) step {
	return func(s *testCase, l *line) step {
		level := l.choice(name+" value", device.On, device.Off)
		return noError(func() { set(s.device, level == device.On) })
	}
}
