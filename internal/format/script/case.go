package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/wire"
)

// What a case keeps between two checks.
const (
	maxOutput   = MaxSize
	maxWarnings = 100_000 // further ones are only counted
)

// session is a case under way.
type session struct {
	runner  Runner
	result  Result
	device  *device.Device // nil if the case could not begin
	faults  int            // lines that could not be read
	eeprom  map[string]string
	inUse   bool // a line has come that the EEPROM had to be ready for
	skipped bool // a line has been read but not run
	holds   names.Holds

	sent, aux    output
	warnings     []device.Warning
	warningCount int
}

// output is what a port has sent since it was last checked.
type output struct {
	data     []byte
	overflow bool
}

func (o *output) add(p []byte) {
	if o.overflow = o.overflow || len(o.data)+len(p) > maxOutput; !o.overflow {
		o.data = append(o.data, p...)
	}
}

// execute reads a line and runs it. After a failure a case's lines are only
// read, since its later checks would fail for the same cause.
func (s *session) execute(l *line) {
	if s.faults >= shownFaults || s.device == nil && s.faults > 0 {
		return
	}
	run, err := s.read(l)
	if err != nil {
		s.faults++
		s.report(l, err.Error())
		return
	}
	if s.result.Failure != "" {
		s.skipped = true
		return
	}
	if err := run(); err != nil {
		s.report(l, s.describe(l, err))
	}
}

func (s *session) read(l *line) (step, error) {
	if column := textfile.InvalidColumn(l.text); column > 0 {
		return nil, fmt.Errorf("column %d: a byte that is not UTF-8: save the file as UTF-8, or write the byte as a number such as 0x82", column)
	}
	v, err := suggest.Find("verb", l.verb, verbs, func(v verb) string { return v.name })
	if err != nil {
		return nil, err
	}
	if s.device == nil && v.name != deviceVerb {
		return nil, fmt.Errorf("%s comes before any case: begin one with %s", v.name, deviceForm)
	}
	run := v.read(s, l)
	s.inUse = s.inUse || v.name != deviceVerb && v.name != eepromVerb
	if l.more() || errors.Is(l.err, errForm) {
		return nil, fmt.Errorf("%s: the form is: %s %s", brief(l.text), v.name, v.form)
	}
	return run, l.err
}

// begin builds the device at once, since the later lines are read against it.
func (s *session) begin(l *line) step {
	words := []string{l.word()}
	for l.more() {
		words = append(words, l.word())
	}
	model, length := names.LeadingModel(words, s.runner.Models)
	if model == nil {
		end := slices.IndexFunc(append(words[1:], "="), func(word string) bool { return strings.Contains(word, "=") })
		_, err := names.Model(strings.Join(words[:1+end], " "), s.runner.Models)
		l.fail(err)
	}
	if l.err != nil {
		return nil
	}
	s.eeprom = map[string]string{}
	config, err := model.Configure(filepath.Dir(s.result.File), words[length:]...)
	if err == nil {
		s.device, err = device.New(config, s.wiring(model))
	}
	l.fail(err)
	return act(func() {})
}

// program builds the device anew, so that it has had the entry from its first boot.
func (s *session) program(l *line) step {
	key, value := l.quoted(), string(l.bytes())
	if s.inUse {
		l.fail(errors.New("eeprom lines must come straight after their device line"))
	}
	if l.err == nil {
		l.fail(s.model().CheckMemory(device.Memory{EEPROM: map[string]string{key: value}}))
	}
	return func() error {
		s.eeprom[key] = value
		s.sent, s.aux, s.warnings, s.warningCount = output{}, output{}, nil, 0
		w := s.wiring(s.model())
		w.Memory.EEPROM = s.eeprom
		d, err := device.New(s.device.Config(), w)
		if err == nil {
			s.device = d
		}
		return err
	}
}

// key reads a key's name, or a legend that the panel shows at this line.
func (s *session) key(l *line) string {
	word, find := l.word(), names.Key
	if strings.EqualFold(l.verb, upVerb) {
		find = s.holds.Release
	}
	key, err := find(s.model().Name, word, s.device.Keys())
	if err == nil {
		s.holds.Moved(word, key, strings.EqualFold(l.verb, downVerb))
	} else if !s.skipped { // else a line that was not run might have set that legend
		l.fail(err)
	}
	return key.Name
}

func (s *session) wiring(model *device.Model) device.Wiring {
	w := device.Wiring{Paced: true, Send: s.sent.add, SendAux: s.aux.add, Warn: func(w device.Warning) {
		if s.warningCount++; s.warningCount <= maxWarnings {
			s.warnings = append(s.warnings, w)
		}
	}}
	if trace := s.runner.Trace; trace != nil {
		w.Trace = func(_ int64, t *wire.Token) { trace(model, t) }
	}
	return w
}

func (s *session) model() *device.Model { return s.device.Config().Model() }
