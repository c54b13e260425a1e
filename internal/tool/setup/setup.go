// Package setup is the server behind "faceplate setup", which leads from a cable to a saved panel
// in four steps: Port, Listen, Keys and Finish. Its page is in ui/web/page/setup.
//
// A [Server] holds the draft, which is one [config.Entry], so the page can be reloaded at any time.
// The machine's line has one user at a time: the search of the Listen step, or the running panel.
//
// A step has two parts. Here, a file such as port.go adds its routes with [handle], which calls
// them with the server locked. They change the draft with [Server.edit], and start it on its line
// with [Server.run]. In the page, a module such as port.js exports mount(element, context), and is
// listed in main.js. context.js says what it can use.
package setup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/tool/install"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// DefaultFile is the file that setup writes unless the user names another.
const DefaultFile = "faceplate.toml"

// Options say what a [Server] works on.
type Options struct {
	// File need not exist. It is the only file that the page can write, apart from its backup.
	File string
	// Views gets the panels that the page shows.
	Views *view.Directory
	Log   *slog.Logger
	// Saved, unless it is nil, is called after each save.
	Saved func(install.Instruction)
}

// Server holds the draft, and serves the routes below [web.SetupAPI].
type Server struct {
	options Options
	path    string // of the file; it is absolute
	mux     *http.ServeMux
	ctx     context.Context // ends with Close
	cancel  context.CancelFunc

	mu       sync.Mutex
	entries  []config.Entry // the file's panels, as last read
	choosing bool           // the user has yet to say which of them to change
	oldName  string         // the draft's name in the file, or "" if it is not there
	draft    config.Entry
	// byModel has the draft as it was when the user left each model.
	byModel  map[string]config.Entry
	setAside []string // what the present model could not take of the one before
	byHand   bool     // the Listen step shows the settings, and starts no search by itself
	checked  []string // the checks of the Finish step that are done

	search   *search       // nil if there is none
	searches int           // how many have been started
	running  *runningPanel // nil if there is none
	paused   *time.Timer   // starts the saved panel again, unless it is nil by then
	// screen is what the host has last drawn. It passes from one panel to the next, because many
	// hosts draw only at their start.
	screen *lcd.Screen
}

// New reads the file, if it exists. The caller closes the server.
func New(o Options) (*Server, error) {
	path, err := filepath.Abs(o.File)
	if err != nil {
		return nil, err
	}
	entries, err := config.ReadEntries(path)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = os.Stat(filepath.Dir(path))
		if err != nil {
			err = fmt.Errorf("%s cannot be saved, since its folder is missing", path)
		}
	}
	if err != nil {
		return nil, err
	}
	s := &Server{options: o, path: path, mux: http.NewServeMux(), entries: entries}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	s.open(config.Entry{})
	if len(entries) == 1 {
		s.open(entries[0])
	}
	s.choosing = len(entries) > 1

	handle(s, "GET /state", func(none) (state, error) { return s.state(), nil })
	handleChange(s, "POST /open", s.choosePanel)
	handleChange(s, "POST /run", func(none) error { return s.run() })
	s.routePort()
	s.routeSettings()
	s.routeListen()
	s.routeKeys()
	s.routeFinish()
	return s, nil
}

// Path returns the absolute path of the file.
func (s *Server) Path() string { return s.path }

func (s *Server) dir() string { return filepath.Dir(s.path) }

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.mux.ServeHTTP(w, r) }

// Close stops all that runs, and frees the line.
func (s *Server) Close() error {
	s.cancel()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.freeLine()
	return nil
}

// none is the body of a route that takes or gives nothing.
type none struct{}

// handle adds a route that takes and gives JSON. It calls do with the server locked, so do must not
// wait for long. The page shows an error to the user, so it should say what to do.
func handle[In, Out any](s *Server, pattern string, do func(In) (Out, error)) {
	s.mux.Handle(pattern, web.JSON(func(_ *http.Request, in In) (out Out, err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.ctx.Err() != nil {
			return out, errors.New("setup has ended")
		}
		return do(in)
	}))
}

// handleChange is [handle] for a route that answers with the state, as context.change expects.
func handleChange[In any](s *Server, pattern string, do func(In) error) {
	handle(s, pattern, func(in In) (state, error) {
		err := do(in)
		return s.state(), err
	})
}

// state is what every step knows of the draft. context.js describes the fields.
type state struct {
	File     string            `json:"file"`
	Panels   []string          `json:"panels"`
	Choosing bool              `json:"choosing"`
	OldName  string            `json:"old_name"`
	Name     string            `json:"name"`
	Line     string            `json:"line"`
	Model    string            `json:"model"`
	Set      map[string]string `json:"set"`
	RS485    bool              `json:"rs485"`
	DropEcho bool              `json:"drop_echo"`
	Silence  string            `json:"silence"`
	SetAside []string          `json:"set_aside"`
	Running  string            `json:"running"`
	Serving  bool              `json:"serving"`
}

func (s *Server) state() state {
	d := clone(s.draft)
	st := state{
		File: s.path, Panels: []string{}, Choosing: s.choosing, OldName: s.oldName,
		Name: d.Name, Line: d.Line, Model: d.Model, Set: d.Set,
		RS485: d.RS485, DropEcho: d.DropEcho, Silence: d.Silence, SetAside: append([]string{}, s.setAside...),
	}
	for _, e := range s.entries {
		st.Panels = append(st.Panels, e.Name)
	}
	if r := s.running; r != nil {
		st.Running, st.Serving = r.Name(), r.fromFile && !r.outdated
	}
	return st
}

type panelChoice struct {
	Name string `json:"name"` // "" for a new panel
}

func (s *Server) choosePanel(in panelChoice) (err error) {
	if in.Name == s.oldName && !s.choosing {
		return nil // it is open, and keeps its changes
	}
	var e config.Entry
	if in.Name != "" {
		e, err = suggest.Find("panel", in.Name, s.entries, func(e config.Entry) string { return e.Name })
	}
	if err == nil {
		s.open(e)
	}
	return err
}

// open makes an entry the draft.
func (s *Server) open(e config.Entry) {
	s.freeLine()
	s.draft, s.oldName, s.byHand = canonical(e), e.Name, e.Model != ""
	s.byModel, s.choosing, s.setAside, s.checked, s.screen = map[string]config.Entry{}, false, nil, nil, nil
}

// name returns the name under which the draft runs.
func (s *Server) name() string { return cmp.Or(s.draft.Name, s.draft.Model) }

// checkName returns an error if another panel of the file has the draft's name.
func (s *Server) checkName() error {
	taken := func(e config.Entry) bool { return e.Name != s.oldName && strings.EqualFold(e.Name, s.name()) }
	if slices.ContainsFunc(s.entries, taken) {
		return fmt.Errorf("the file already has a panel called %s, so give this one another name", s.name())
	}
	return nil
}
