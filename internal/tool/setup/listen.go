package setup

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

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
	s.searches++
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
	Number   int      `json:"number"`
	Phase    string   `json:"phase"`
	State    state    `json:"state"`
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
	status := searchStatus{Phase: phaseIdle}
	if s.search != nil {
		if o := s.search.result(); o != nil && !s.search.guessed {
			s.search.show(s.guesses(o))
		}
		status = s.search.status()
	}
	status.Number, status.State = s.searches, s.state()
	return status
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
