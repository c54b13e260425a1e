package setup

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/internal/tool/listen"
)

// maxGuesses is how many screens fit side by side on a small display.
const maxGuesses = 3

// routeListen adds the routes of the Listen step. In that step no panel is on the line, so nothing
// is transmitted.
func (s *Server) routeListen() {
	route := func(pattern string, do func() error) {
		handle(s, pattern, func(none) (searchStatus, error) {
			err := do()
			return s.searchStatus(), err
		})
	}
	route("GET /listen", func() error { return nil })
	route("POST /listen/enter", s.enterListen)
	route("POST /listen/start", s.startSearch)
	route("POST /listen/stop", func() error {
		if s.search != nil {
			s.search.answerNow()
		}
		return nil
	})
	route("POST /listen/skip", s.skipSearch)
	handleChange(s, "POST /listen/pick", s.pickGuess)
}

func (s *Server) enterListen() error {
	switch {
	case s.search != nil:
		return nil
	case s.byHand:
		s.freeLine()
		return nil
	}
	return s.startSearch()
}

func (s *Server) startSearch() error {
	if s.draft.Line == "" {
		return errNoLine
	}
	s.freeLine()
	s.search = startSearch(s.ctx, s.draft, s.options.Views)
	return nil
}

// skipSearch ends the search, and keeps what it has found out about the line.
func (s *Server) skipSearch() error {
	if s.search != nil {
		if o := s.search.result(); o != nil && o.Line != nil {
			for name, value := range lineSettings(o.Line) {
				// Without a model any value is taken, and asModel later sets aside what does not fit.
				_ = s.edit(func(e *config.Entry) error {
					e.Set[name] = value
					return nil
				})
			}
		}
	}
	s.freeLine()
	s.byHand = true
	return nil
}

// lineSettings returns the settings that are known of a line.
func lineSettings(l *traffic.Line) map[string]string {
	set := map[string]string{}
	if l != nil && l.Baud > 0 {
		set[device.SettingBaud] = strconv.Itoa(l.Baud)
	}
	if l != nil && l.Format != "" {
		set[device.SettingFormat] = l.Format
	}
	return set
}

// searchStatus is what the page shows of a search. listen.js describes the fields.
type searchStatus struct {
	Phase    string   `json:"phase"`
	Trying   string   `json:"trying"`
	Bytes    int      `json:"bytes"`
	Restarts int      `json:"restarts"`
	Waiting  bool     `json:"waiting"`
	Heard    bool     `json:"heard"`
	Found    string   `json:"found"`
	Guesses  []*guess `json:"guesses"`
	Problem  string   `json:"problem"`
	Notes    []string `json:"notes"`
}

// The phases of a search.
const (
	phaseIdle      = "idle"
	phaseSearching = "searching"
	phaseEnded     = "ended"
)

func (s *Server) searchStatus() searchStatus {
	if s.search == nil {
		return searchStatus{Phase: phaseIdle}
	}
	if o := s.search.result(); o != nil && !s.search.guessed {
		s.search.show(s.guesses(o))
	}
	return s.search.status()
}

// guesses returns the best few drafts for an outcome. The model that the user has named is among them.
func (s *Server) guesses(o *listen.Outcome) (list []*guess) {
	if len(o.Data) == 0 || o.Guess == nil && !slices.Contains(worthShowing, o.Inconclusive.Reason) {
		return nil
	}
	var candidates []*detect.Guess
	for _, c := range o.Ranking {
		if !slices.ContainsFunc(candidates, func(g *detect.Guess) bool { return g.String() == c.Guess.String() }) {
			candidates = append(candidates, c.Guess)
		}
	}
	for _, c := range candidates {
		if len(list) == maxGuesses {
			break
		}
		if g := s.draftFor(c, candidates, o.Line); g != nil {
			list = append(list, g)
		}
	}
	isNamed := func(g *guess) bool { return g.entry.Model == s.draft.Model }
	if s.draft.Model != "" && !slices.ContainsFunc(list, isNamed) {
		if g := s.draftFor(&detect.Guess{Model: s.draft.Model}, nil, o.Line); g != nil {
			list = slices.Insert(list[:min(len(list), maxGuesses-1)], min(len(list), 1), g)
		}
	}
	return list
}

// worthShowing lists the doubts that a look at the screens can settle.
var worthShowing = []detect.Reason{detect.PlainText, detect.TooLittle, detect.Tie, detect.Garbled, detect.Unknown}

// draftFor returns the draft with a guess's model and settings, or nil if that model cannot run on
// the line. A setting that only a rival of the same model gives goes back to its default.
func (s *Server) draftFor(c *detect.Guess, rivals []*detect.Guess, l *traffic.Line) *guess {
	m, err := findModel(c.Model)
	if err != nil {
		return nil
	}
	g := &guess{Title: m.Title, notes: c.Notes}
	g.entry, g.setAside = s.asModel(m.Name)
	for _, rival := range rivals {
		for _, assignment := range rival.Settings {
			name, _, _ := strings.Cut(assignment, "=")
			if setting, ok := findSetting(m, name); ok && rival.Model == m.Name {
				resetSetting(&g.entry, setting)
			}
		}
	}
	ofLine := lineSettings(l)
	if l != nil && l.Format == "" {
		format, _ := findSetting(m, device.SettingFormat)
		choices := append([]string{g.entry.Set[format.Name]}, format.Values...)
		i := slices.IndexFunc(choices, func(f string) bool { return slices.Contains(l.Formats, f) })
		if i < 0 {
			return nil
		}
		ofLine[format.Name] = choices[i]
		g.Settings = append(g.Settings, format.Name+"="+choices[i])
	}
	for _, assignment := range c.Settings {
		name, value, _ := strings.Cut(assignment, "=")
		g.entry.Set[name] = value
		if ofLine[name] == "" {
			g.Settings = append(g.Settings, assignment)
		}
	}
	maps.Copy(g.entry.Set, ofLine)
	p, err := config.Entry{Model: m.Name, Set: g.entry.Set, Files: g.entry.Files}.Check(s.dir())
	if err != nil {
		return nil
	}
	g.config = p.Device
	return g
}

type guessChoice struct {
	Panel string `json:"panel"`
}

func (s *Server) pickGuess(in guessChoice) error {
	if s.search == nil {
		return errors.New("the search has ended, so listen again")
	}
	i := slices.IndexFunc(s.search.guesses, func(g *guess) bool { return g.Panel == in.Panel })
	if i < 0 {
		return fmt.Errorf("%.40q is none of the guesses, so listen again", in.Panel)
	}
	g := s.search.guesses[i]
	if err := s.replaceDraft(g.entry, g.setAside); err != nil {
		return err
	}
	s.freeLine()
	s.screen, s.byHand = hostScreen(g.running), true
	return nil
}
