package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/warnlog"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These limit what a case stores between two checks.
const (
	maxOutput   = MaxSize
	maxWarnings = 100_000 // further ones are only counted
)

// testCase is the state of a running case: a device line and the lines up to the next one.
type testCase struct {
	runner       Runner
	result       Result
	device       *device.Device // nil if the device line failed
	syntaxErrors int            // the number of lines that could not be parsed
	eeprom       map[string]string
	started      bool // a line other than device and eeprom has been parsed
	skipped      bool // a line has been parsed but not run
	holds        names.Holds

	sent, aux    output
	warnings     []device.Warning
	warningCount int
	log          *warnlog.Log
	hints        []string // what the log makes of the warnings; they are not counted among them
}

// output is what a port has sent since it was last checked.
type output struct {
	data     []byte
	overflow bool
}

func (o *output) add(p []byte) {
	o.overflow = o.overflow || len(o.data)+len(p) > maxOutput
	if !o.overflow {
		o.data = append(o.data, p...)
	}
}

// execute parses a line and runs it. After a failure, the case's remaining lines are only parsed,
// because their checks would fail for the same reason.
func (s *testCase) execute(l *line) {
	if s.syntaxErrors >= maxSyntaxErrors || s.device == nil && s.syntaxErrors > 0 {
		return
	}
	run, err := s.parse(l)
	if err != nil {
		s.syntaxErrors++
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

func (s *testCase) parse(l *line) (step, error) {
	if column := textfile.InvalidColumn(l.text); column > 0 {
		return nil, fmt.Errorf("column %d: a byte that is not UTF-8: "+
			"save the file as UTF-8, or write the byte as a number such as 0x82", column)
	}
	v, err := suggest.Find("verb", l.verb, verbs, func(v verb) string { return v.name })
	if err != nil {
		return nil, err
	}
	if s.device == nil && v.name != deviceVerb {
		return nil, fmt.Errorf("%s comes before any case: begin one with %s", v.name, deviceForm)
	}
	run := v.parse(s, l)
	s.started = s.started || v.name != deviceVerb && v.name != eepromVerb
	if l.more() || errors.Is(l.err, errForm) {
		return nil, fmt.Errorf("%s: the form is: %s %s", shorten(l.text), v.name, v.form)
	}
	return run, l.err
}

// newDevice handles a device line. It creates the device while parsing, because the later lines are
// checked against its keys, indicators and size.
func (s *testCase) newDevice(l *line) step {
	words := []string{l.word()}
	for l.more() {
		words = append(words, l.word())
	}
	model, length := names.LeadingModel(words, s.runner.Models)
	if model == nil {
		// Report the words before the first NAME=VALUE as the unknown model.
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
		s.device, err = device.New(config, s.wiring(config))
	}
	for _, note := range config.Notes() {
		if s.runner.Note != nil {
			s.runner.Note(note)
		}
	}
	l.fail(err)
	return noError(func() {})
}

// setEEPROM handles an eeprom line. It creates the device again, so that the entry is there at its
// first boot.
func (s *testCase) setEEPROM(l *line) step {
	key, value := l.quoted(), string(l.bytes())
	if s.started {
		l.fail(errors.New("eeprom lines must come straight after their device line"))
	}
	if l.err == nil {
		l.fail(s.model().CheckMemory(device.Memory{EEPROM: map[string]string{key: value}}))
	}
	return func() error {
		s.eeprom[key] = value
		s.sent, s.aux, s.warnings, s.warningCount = output{}, output{}, nil, 0
		w := s.wiring(s.device.Config())
		w.Memory.EEPROM = s.eeprom
		d, err := device.New(s.device.Config(), w)
		if err == nil {
			s.device = d
		}
		return err
	}
}

// key parses a key's name, or a legend that the panel shows at this point of the script.
func (s *testCase) key(l *line) string {
	word, find := l.word(), names.Key
	if strings.EqualFold(l.verb, upVerb) {
		find = s.holds.Release
	}
	key, err := find(s.model().Name, word, s.device.Keys())
	if err == nil {
		s.holds.Moved(word, key, strings.EqualFold(l.verb, downVerb))
	} else if !s.skipped { // a skipped line might have set that legend
		l.fail(err)
	}
	return key.Name
}

func (s *testCase) wiring(config device.Config) device.Wiring {
	s.log = warnlog.New(func(hint string) { s.hints = append(s.hints, hint) }).HintsOnly().For(config)
	w := device.Wiring{Paced: true, Send: s.sent.add, SendAux: s.aux.add, Warn: func(w device.Warning) {
		s.log.Add(w)
		s.warningCount++
		if s.warningCount <= maxWarnings {
			s.warnings = append(s.warnings, w)
		}
	}}
	if trace := s.runner.Trace; trace != nil {
		w.Trace = func(_ int64, t *wire.Token) { trace(config.Model(), t) }
	}
	return w
}

func (s *testCase) model() *device.Model { return s.device.Config().Model() }
