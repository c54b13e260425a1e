package setup

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/install"
)

// keyTimeout is long enough for a host that polls slowly, and short enough that the operator still
// expects the key to act.
const keyTimeout = "2s"

// pauseLength is well above the 3 seconds in which a page must notice that its panel has gone.
const pauseLength = 5 * time.Second

// maxChecks limits what the page may store as its checks.
const maxChecks = 32

// routeFinish adds the routes of the Finish step.
func (s *Server) routeFinish() {
	handle(s, "GET /finish", s.finishStatus)
	handleChange(s, "POST /options", s.setOptions)
	handleChange(s, "POST /save", func(none) error { return s.save() })
	handleChange(s, "POST /checks", s.setChecks)
	handleChange(s, "POST /pause", func(none) error { return s.pause() })
}

// finishStatus is what the Finish step shows. finish.js describes the fields.
type finishStatus struct {
	Install install.Instruction `json:"install"`
	Summary [][2]string         `json:"summary"`
	Notes   []string            `json:"notes"`
	Done    []string            `json:"done"`
	HasKeys bool                `json:"has_keys"`
}

func (s *Server) finishStatus(none) (finishStatus, error) {
	p, err := s.check()
	if err != nil {
		return finishStatus{}, err
	}
	status := finishStatus{
		Install: install.Command(s.path), Summary: s.summary(p), Done: s.checked, HasKeys: len(p.Device.Keys()) > 0,
	}
	if s.running == nil {
		status.Notes = []string{"The panel is stopped."}
		return status, nil
	}
	for _, fault := range s.running.server.Faults() {
		status.Notes = append(status.Notes, "There is a fault in the "+fault+".")
	}
	for _, caution := range s.running.Status().Cautions {
		status.Notes = append(status.Notes, caution.Text)
	}
	status.Notes = append(status.Notes, p.Notes...)
	return status, nil
}

// summary returns what will be saved, as labels and values.
func (s *Server) summary(p *config.Panel) [][2]string {
	e := withKeyTimeout(clone(s.draft))
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(e.Set)) {
		settings = append(settings, name+"="+e.Set[name])
	}
	rows := [][2]string{
		{"Model", p.Device.Model().Title}, {"Port", e.Line},
		{"Settings", cmp.Or(strings.Join(settings, ", "), "the factory's")},
	}
	if keys := len(p.Device.Keys()); keys > 0 {
		labels, codes := 0, 0
		for _, key := range e.Keys {
			if key.Label != "" {
				labels++
			}
			if key.Send != nil && *key.Send != "" {
				codes++
			}
		}
		text := fmt.Sprintf("%d in all, %d with your label, %d with your code", keys, labels, codes)
		if len(e.Files) > 0 {
			text += ", and the file for " + strings.Join(slices.Sorted(maps.Keys(e.Files)), " and ")
		}
		rows = append(rows, [2]string{"Keys", text})
	}
	return append(rows, [2]string{"File", s.path})
}

// withKeyTimeout guards against late keys, unless the entry has its own word on that.
func withKeyTimeout(e config.Entry) config.Entry {
	if m, err := findModel(e.Model); err == nil {
		if _, has := findSetting(m, device.SettingKeyTimeout); has {
			e.Set[device.SettingKeyTimeout] = cmp.Or(e.Set[device.SettingKeyTimeout], keyTimeout)
		}
	}
	return e
}

// topOfFile returns a config with only the file's state folder, and whether the top of the file
// decides about resume for all panels. It also reads a file whose panels have faults.
func (s *Server) topOfFile() (file *config.Config, decidesResume bool) {
	file = &config.Config{Path: s.path}
	o, err := config.ReadOutline(s.path)
	if err != nil {
		return file, false // SaveEntry reports what is wrong with one that exists
	}
	switch {
	case o.State != nil:
		file.State = o.State.Path
	case slices.Contains(o.Keys, "state"):
		file.State = store.NoDir // so there is no folder to keep a screen in
	}
	return file, file.State == store.NoDir || slices.Contains(o.Keys, "resume")
}

type finishOptions struct {
	Name    string `json:"name"`
	Silence string `json:"silence"`
}

func (s *Server) setOptions(in finishOptions) error {
	return s.edit(func(e *config.Entry) error {
		e.Name, e.Silence = strings.TrimSpace(in.Name), in.Silence
		if e.Name != "" {
			return panel.CheckName(e.Name)
		}
		return nil
	})
}

// save writes the draft to the file, and starts the panel from there.
func (s *Server) save() error {
	switch {
	case s.draft.Line == "":
		return errNoLine
	case s.draft.Model == "":
		return errNoModel
	}
	if err := s.checkName(); err != nil {
		return err
	}
	e := withKeyTimeout(clone(s.draft))
	e.Name = s.name()
	file, decidesResume := s.topOfFile()
	if !decidesResume {
		e.Resume = cmp.Or(e.Resume, new(true))
	}
	if err := s.checkState(file, e); err != nil {
		return err
	}
	backup, err := config.SaveEntry(s.path, s.oldName, e)
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w. Allow this user to write the file and its folder, and save again", err)
	}
	if err != nil {
		return err
	}
	if backup != "" {
		s.options.Log.Info("the old file is kept as " + backup)
	}
	s.draft, s.oldName = e, e.Name
	if s.options.Saved != nil {
		s.options.Saved(install.Command(s.path))
	}
	s.entries, err = config.ReadEntries(s.path)
	if err != nil {
		return err
	}
	return s.runSaved()
}

// checkState returns an error if the panel would stay off its line because of the EEPROM that is
// stored under its name, as after a change of model.
func (s *Server) checkState(file *config.Config, e config.Entry) error {
	p, err := e.Check(s.dir())
	if err != nil {
		return err
	}
	path, err := file.StatePath(p)
	if path == "" {
		return err
	}
	_, err = store.Read(path, p.Device.Model())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("give the panel another name, since the EEPROM that is stored as %s does not suit it: %w",
			e.Name, err)
	}
	return nil
}

type checkList struct {
	Done []string `json:"done"`
}

func (s *Server) setChecks(in checkList) error {
	if len(in.Done) > maxChecks {
		return fmt.Errorf("there are no %d checks", len(in.Done))
	}
	s.checked = in.Done
	return nil
}

// pause stops the saved panel for a moment, so that the user can see its page notice.
func (s *Server) pause() error {
	if !s.state().Serving {
		return errors.New("the panel is not running. Wait a moment, or save it again")
	}
	s.freeLine()
	var timer *time.Timer
	timer = time.AfterFunc(pauseLength, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.paused != timer {
			return
		}
		if err := s.runSaved(); err != nil {
			s.options.Log.Error("the panel did not start again: " + err.Error())
		}
	})
	s.paused = timer
	return nil
}
