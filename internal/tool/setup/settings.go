package setup

import (
	"errors"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// routeSettings adds the routes with which the user chooses the model and its settings by hand.
func (s *Server) routeSettings() {
	handle(s, "GET /models", func(none) ([]modelInfo, error) { return describeModels(), nil })
	handleChange(s, "POST /model", s.setModel)
	handleChange(s, "POST /setting", s.setSetting)
}

type modelInfo struct {
	Name     string        `json:"name"`
	Title    string        `json:"title"`
	Settings []settingInfo `json:"settings"`
	Wiring   device.Pinout `json:"wiring"`
}

type settingInfo struct {
	Name    string   `json:"name"`
	Doc     string   `json:"doc"`
	Default string   `json:"default"`
	Values  []string `json:"values,omitempty"`
	Hint    string   `json:"hint,omitempty"`
}

func describeModels() (list []modelInfo) {
	for _, m := range catalog.Models() {
		info := modelInfo{Name: m.Name, Title: m.Title, Wiring: m.Wiring}
		for _, s := range m.Settings {
			if s.Name != device.SettingKeysConfirmed { // the Keys step sets it
				info.Settings = append(info.Settings, settingInfo{s.Name, s.Doc, s.Default, s.Values, s.Hint})
			}
		}
		list = append(list, info)
	}
	return list
}

type modelChoice struct {
	Model string `json:"model"`
}

func (s *Server) setModel(in modelChoice) error {
	m, err := findModel(in.Model)
	if err != nil {
		return err
	}
	if m.Name != s.draft.Model {
		s.freeLine() // a search has made its guesses from the old draft
	}
	return s.replaceDraft(s.asModel(m.Name))
}

type settingChange struct {
	Name  string `json:"name"`
	Value string `json:"value"` // "" for the default
}

func (s *Server) setSetting(in settingChange) error {
	m, err := findModel(s.draft.Model)
	if err != nil {
		return errNoModel
	}
	setting, err := suggest.Find("setting", in.Name, m.Settings, func(s device.Setting) string { return s.Name })
	if err != nil {
		return err
	}
	err = s.edit(func(e *config.Entry) error {
		if strings.TrimSpace(in.Value) == "" {
			resetSetting(e, setting)
		} else {
			e.Set[setting.Name] = in.Value
		}
		*e = canonical(*e)
		return nil
	})
	if faults, ok := errors.AsType[config.Faults](err); ok {
		return errors.New(faults[0].Cause) // it names the setting, so its place in the file would only confuse
	}
	return err
}

// resetSetting gives a setting its default. A stored one must say so, or the EEPROM would keep the
// old value.
func resetSetting(e *config.Entry, setting device.Setting) {
	if _, given := e.Set[setting.Name]; given && setting.Stored && setting.Default != "" {
		e.Set[setting.Name] = setting.Default
	} else {
		delete(e.Set, setting.Name)
	}
}
