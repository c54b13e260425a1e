package setup

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/internal/tool/listen"
)

// maxGuesses is how many screens fit side by side on a small display.
const maxGuesses = 3

// worthShowing lists the doubts that a look at the screens can settle.
var worthShowing = []detect.Reason{detect.PlainText, detect.TooLittle, detect.Tie, detect.Garbled, detect.Unknown}

// A guess is a draft that the user may pick. It runs on no line, so its answers go nowhere.
type guess struct {
	Panel    string   `json:"panel"` // the name of its view
	Title    string   `json:"title"`
	Settings []string `json:"settings"` // without those that all guesses share

	entry    config.Entry
	setAside []string
	notes    []string
	config   device.Config
	running  *panel.Panel
}

// guesses returns the best few drafts for an outcome, and what speaks against them or why there is
// none. The model that the user has named is among them.
func (s *Server) guesses(o *listen.Outcome) (list []*guess, doubt string) {
	switch d := o.Inconclusive; {
	case d == nil:
	case d.Reason == listen.Silent:
		return nil, "nothing has arrived"
	case len(o.Data) == 0 || !slices.Contains(worthShowing, d.Reason):
		return nil, fmt.Sprintf("it looks like %s. %s", d.Text, d.Advice)
	default:
		doubt = "these are weak guesses, since it looks like " + d.Text
	}
	if o.Line != nil && o.Line.Format == "" {
		doubt = fmt.Sprintf("the format may be %s. If the machine ignores the keys, come back and try another",
			strings.Join(o.Line.Formats, " or "))
	}
	candidates := s.candidates(o)
	for i, c := range candidates {
		g, err := s.draftFor(c, candidates, o.Line)
		if err == nil {
			list = append(list, g)
		} else if i == 0 || c.Model == s.draft.Model {
			doubt = fmt.Sprintf("the %s does not fit, so the old panel may be of another kind (%v)", c.Title, err)
		}
		if len(list) == maxGuesses {
			break
		}
	}
	return list, doubt
}

// candidates returns detect's guesses without duplicates. The draft's model is at least second.
func (s *Server) candidates(o *listen.Outcome) (list []*detect.Guess) {
	for _, c := range o.Ranking {
		if !slices.ContainsFunc(list, func(g *detect.Guess) bool { return g.String() == c.Guess.String() }) {
			list = append(list, c.Guess)
		}
	}
	m, err := findModel(s.draft.Model)
	if err != nil || len(list) == 0 || list[0].Model == m.Name {
		return list
	}
	named := &detect.Guess{Model: m.Name, Title: m.Title}
	if i := slices.IndexFunc(list, func(g *detect.Guess) bool { return g.Model == m.Name }); i >= 0 {
		named = list[i]
		list = slices.Delete(list, i, i+1)
	}
	return slices.Insert(list, 1, named)
}

// draftFor returns the draft with a candidate's model and settings. A setting that only a rival of
// the same model gives goes back to its default, since that is what tells the two apart.
func (s *Server) draftFor(c *detect.Guess, rivals []*detect.Guess, l *traffic.Line) (*guess, error) {
	m, err := findModel(c.Model)
	if err != nil {
		return nil, err
	}
	g := &guess{Title: m.Title, notes: c.Notes}
	g.entry, g.setAside = s.asModel(m.Name)
	ofLine := lineSettings(l)
	if l != nil && len(l.Formats) > 0 {
		format := likeliestFormat(m, g.entry, l.Formats)
		ofLine[device.SettingFormat], g.Settings = format, []string{device.SettingFormat + "=" + format}
	}
	for _, rival := range rivals {
		for _, assignment := range rival.Settings {
			name, _, _ := strings.Cut(assignment, "=")
			if setting, ok := findSetting(m, name); ok && rival.Model == m.Name {
				resetSetting(&g.entry, setting)
			}
		}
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
		return nil, err
	}
	g.config = p.Device
	return g, nil
}

// likeliestFormat chooses among the formats that a line may have: the entry's own, or else the
// first that the model takes.
func likeliestFormat(m *device.Model, e config.Entry, formats []string) string {
	setting, _ := findSetting(m, device.SettingFormat)
	for _, format := range append([]string{e.Set[setting.Name], setting.Default}, setting.Values...) {
		if slices.Contains(formats, format) {
			return format
		}
	}
	return formats[0]
}
