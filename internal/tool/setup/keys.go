package setup

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/keyfind"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

// routeKeys adds the routes of the Keys step. This file has those of its editor.
func (s *Server) routeKeys() {
	handle(s, "GET /keys", func(none) (pad, error) { return s.pad() })
	handlePad(s, "POST /keys/key", s.editKey)
	handlePad(s, "POST /keys/lamp", s.editLamp)
	handlePad(s, "POST /keys/guesses", s.settleGuesses)
	s.routeKeyFiles()
	s.routeLearning()
	s.routeTrial()
}

// handlePad is [handle] for a route that edits the draft and answers with the pad. Faults that the
// edit would have added go into the answer, so that the page can show them beside their field.
func handlePad[In any](s *Server, pattern string, edit func(*config.Entry, In) error) {
	handle(s, pattern, func(in In) (pad, error) {
		var faults config.Faults
		err := s.edit(func(e *config.Entry) error { return edit(e, in) })
		if err != nil && !errors.As(err, &faults) {
			return pad{}, err
		}
		p, err := s.pad()
		for _, f := range faults {
			p.Refused = append(p.Refused, causeOf(f))
		}
		return p, err
	})
}

// causeOf returns a fault's cause without the name of its field, which the page shows in its own words.
func causeOf(f config.Fault) string {
	path := strings.Split(f.Field, ".")
	if len(path) != 3 {
		return f.Cause
	}
	field := path[2] + " of key " + path[1]
	cause, _, _ := strings.Cut(strings.TrimPrefix(f.Cause, field+": "), "; a code is written as") // in TOML
	return strings.Replace(cause, field, "this code", 1)
}

// pad is the drafted panel as the Keys step shows it. keys_pad.js describes the fields.
type pad struct {
	Model     web.ModelInfo     `json:"model"`
	Snapshot  device.Snapshot   `json:"snapshot"`
	Port      string            `json:"port"`
	Can       device.KeyCodes   `json:"can"`
	Colors    []string          `json:"colors"`
	Keys      []padKey          `json:"keys"`
	Lamps     map[string]string `json:"lamps"`
	Confirmed bool              `json:"confirmed"`
	File      keyFile           `json:"file"`
	// MaxRecording is in bytes.
	MaxRecording int      `json:"max_recording"`
	Faults       []string `json:"faults,omitempty"`
	Refused      []string `json:"refused,omitempty"`
}

type padKey struct {
	device.Key // with the labels that an operator sees
	view.Style
	Own            config.Key `json:"own"`
	Codes          config.Key `json:"codes"`
	TakesCodes     bool       `json:"takes_codes"`
	TakesRepeat    bool       `json:"takes_repeat"`
	Guessed        bool       `json:"guessed"`
	ShiftedGuessed bool       `json:"shifted_guessed"`
}

func (s *Server) pad() (pad, error) {
	c, faults, err := s.checkLeniently()
	if err != nil {
		return pad{}, err
	}
	p, err := panel.New(panel.Options{Config: c.Device})
	if err != nil {
		return pad{}, err
	}
	defer p.Close()
	m, keypad := c.Device.Model(), view.Of(p, view.Options{Legends: c.Legends}).Keypad()
	result := pad{
		Model: web.DescribeModel(m), Snapshot: p.Snapshot(), Port: c.Device.Port().String(), Can: m.KeyCodes,
		Colors: view.Colors, Keys: []padKey{}, Lamps: cloneMap(c.Lamps), Confirmed: s.draft.KeysConfirmed,
		File: keyFileOf(m, s.draft), MaxRecording: maxRecording, Faults: faults,
	}
	p.Inspect(func(d *device.Device) {
		for i, key := range config.KeysOf(c.Device) {
			k := padKey{
				Key: keypad.Keys[i], Style: keypad.Styles[key.Name], Own: s.draft.Keys[key.Name], Codes: key.Codes,
				Guessed:        key.Guessed && !result.Confirmed,
				ShiftedGuessed: d.IsGuessed(key.Key, device.KeyEvent{Shifted: true}) && !result.Confirmed,
			}
			isShift := m.ShiftKey != "" && key.HasName(m.ShiftKey) && key.Code == ""
			k.TakesCodes = m.KeyCodes.MaxBytes > 0 && key.Role == "" && !isShift
			_, k.TakesRepeat = s.fileWithRepeat(c.Device, key.Name, keyfind.Repeat{})
			result.Keys = append(result.Keys, k)
		}
	})
	return result, nil
}

// checkLeniently returns the drafted panel without the keys and lamps that an opened file has wrong,
// so that the editor can correct them. It lists their faults.
func (s *Server) checkLeniently() (p *config.Panel, faults []string, err error) {
	p, err = s.check()
	var list config.Faults
	if !errors.As(err, &list) {
		return p, nil, err
	}
	e := clone(s.draft)
	for _, f := range list {
		table, rest, _ := strings.Cut(f.Field, ".")
		name, _, _ := strings.Cut(rest, ".")
		switch table {
		case "keys":
			delete(e.Keys, name)
		case "lamps":
			delete(e.Lamps, name)
		}
		faults = append(faults, f.Error())
	}
	p, err = e.Check(s.dir())
	return p, faults, err
}

type keyEdit struct {
	Name string `json:"name"`
	// Fields has only those of a [config.Key] that change.
	Fields json.RawMessage `json:"fields"`
}

func (s *Server) editKey(e *config.Entry, in keyEdit) error {
	if e.Model == "" {
		return errNoModel
	}
	// Decoding writes through the codes' pointers, which the draft shares, so it gets a deep copy.
	var key config.Key
	old, err := json.Marshal(e.Keys[in.Name])
	if err := errors.Join(err, json.Unmarshal(old, &key), json.Unmarshal(in.Fields, &key)); err != nil {
		return err
	}
	e.Keys[in.Name] = key
	if key == (config.Key{}) {
		delete(e.Keys, in.Name)
	}
	return nil
}

type lampEdit struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

func (*Server) editLamp(e *config.Entry, in lampEdit) error {
	e.Lamps[in.Name] = in.Label
	if strings.TrimSpace(in.Label) == "" {
		delete(e.Lamps, in.Name)
	}
	return nil
}

// guessAction is what the user does about the guessed codes.
type guessAction struct {
	Action string `json:"action"`
}

func (s *Server) settleGuesses(e *config.Entry, in guessAction) error {
	const confirm, unconfirm, clearAll, clearShifted = "confirm", "unconfirm", "clear", "clear-shifted"
	p, err := s.pad()
	switch {
	case err != nil:
		return err
	case in.Action == confirm || in.Action == unconfirm:
		e.KeysConfirmed = in.Action == confirm
		return nil
	case !slices.Contains([]string{clearAll, clearShifted}, in.Action):
		return fmt.Errorf("there is no action %.64q", in.Action)
	}
	for _, key := range p.Keys {
		if key.Guessed && in.Action == clearAll {
			key.Own.Send = new("")
		}
		if key.ShiftedGuessed {
			key.Own.ShiftedSend = new("")
		}
		if key.Own != (config.Key{}) {
			e.Keys[key.Name] = key.Own
		}
	}
	return nil
}
