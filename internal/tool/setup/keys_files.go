package setup

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/tool/keyfind"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

// These limit uploads, in bytes. In Base64 a recording must still fit into the body of a request.
const (
	maxKeyFile   = 1 << 20
	maxRecording = 16 << 20
)

// routeKeyFiles adds the routes that take a file from the browser.
func (s *Server) routeKeyFiles() {
	handle(s, "POST /keys/file", s.loadKeyFile)
	handlePad(s, "POST /keys/file/remove", func(e *config.Entry, _ none) error {
		m, err := findModel(e.Model)
		if err == nil {
			setting := keyFileSetting(m)
			delete(e.Files, setting)
			delete(e.Set, setting)
		}
		return err
	})
	// A recording takes seconds to read, so the server is not locked meanwhile.
	s.mux.Handle("POST /keys/recording", web.JSON(func(_ *http.Request, in upload) (recordedCodes, error) {
		s.mu.Lock()
		p, _, err := s.checkLeniently()
		s.mu.Unlock()
		if err != nil {
			return recordedCodes{}, err
		}
		return readRecording(in, p.Device)
	}))
}

type upload struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// keyFile describes the file with which a machine's maker programs the model, if there is one.
type keyFile struct {
	Kind     string `json:"kind"`
	Loaded   bool   `json:"loaded"`
	MaxBytes int    `json:"max_bytes"`
}

// keyFileSetting returns the name of the setting that takes such a file, or "".
func keyFileSetting(m *device.Model) string {
	if i := slices.IndexFunc(m.Settings, func(s device.Setting) bool { return s.LoadText != nil }); i >= 0 {
		return m.Settings[i].Name
	}
	return ""
}

func keyFileOf(m *device.Model, e config.Entry) keyFile {
	setting := keyFileSetting(m)
	return keyFile{strings.ToUpper(setting), e.Files[setting] != "" || e.Set[setting] != "", maxKeyFile}
}

// remark is an error or a warning about a file, with the text of its line if it has one.
type remark struct {
	Text   string `json:"text"`
	Source string `json:"source,omitempty"`
}

type loadedFile struct {
	Pad      pad      `json:"pad"`
	Errors   []remark `json:"errors"`
	Warnings []remark `json:"warnings"`
}

// loadKeyFile puts the text of a file into the draft, unless it has errors.
func (s *Server) loadKeyFile(in upload) (out loadedFile, err error) {
	p, _, err := s.checkLeniently()
	if err != nil {
		return out, err
	}
	m := p.Device.Model()
	setting, ok := findSetting(m, keyFileSetting(m))
	if !ok {
		return out, fmt.Errorf("the %s takes no file of key codes", m.Name)
	}
	text, err := textfile.Decode(in.Name, in.Data, maxKeyFile)
	if err != nil {
		return out, err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	lines := strings.Split(text, "\n")
	entries, notes, err := setting.LoadText(setting.Name, text, p.Device)
	out.Warnings = remarksOn(lines, setting.Name, notes)
	switch {
	case err != nil:
	case len(entries) == 0:
		err = errors.New("the file sets nothing")
	default:
		err = s.edit(func(e *config.Entry) error {
			delete(e.Set, setting.Name)
			e.Files[setting.Name] = text
			return nil
		})
	}
	if err != nil {
		out.Errors = remarksOn(lines, setting.Name, strings.Split(err.Error(), "\n"))
	} else {
		out.Warnings = append(s.overridesOf(entries, p.Device), out.Warnings...)
	}
	out.Pad, err = s.pad()
	return out, err
}

// remarksOn adds its line to each message that begins with NAME:LINE:COLUMN.
func remarksOn(lines []string, name string, messages []string) (remarks []remark) {
	for _, message := range messages {
		place, cause, _ := strings.Cut(strings.TrimPrefix(message, name+":"), " ")
		number, _, _ := strings.Cut(place, ":")
		r := remark{Text: message}
		if n, err := strconv.Atoi(number); err == nil && n >= 1 && n <= len(lines) {
			r = remark{fmt.Sprintf("Line %d: %s", n, cause), fmt.Sprintf("%.120s", lines[n-1])}
		} else if strings.HasPrefix(message, name+": ") {
			r.Text = cause
		}
		remarks = append(remarks, r)
	}
	return remarks
}

// overridesOf says which of a file's EEPROM entries do not count, because the draft has its own.
func (s *Server) overridesOf(entries map[string]string, c device.Config) (remarks []remark) {
	for _, setting := range c.Model().Settings {
		own, inFile := s.draft.Set[setting.Name], entries[setting.Name]
		if own != "" && inFile != "" && own != inFile {
			remarks = append(remarks, remark{Text: fmt.Sprintf(
				"The file has %s=%s, but %s from the Listen step counts.", setting.Name, inFile, own)})
		}
	}
	var keys []string
	for _, key := range c.Keys() {
		k := s.draft.Keys[key.Name]
		if k.Send != nil || k.Release != nil || k.ShiftedSend != nil || k.ShiftedRelease != nil {
			keys = append(keys, strings.TrimSpace(key.Name+" "+k.Label))
		}
	}
	if keys != nil {
		text := "These keys keep the codes that you gave them: " + strings.Join(keys, ", ") + "."
		remarks = append(remarks, remark{Text: text})
	}
	return remarks
}

type recordedCodes struct {
	Codes []keyfind.Recorded `json:"codes"`
	Notes []string           `json:"notes"`
}

func readRecording(in upload, c device.Config) (out recordedCodes, err error) {
	if len(in.Data) > maxRecording {
		return out, fmt.Errorf("%s is larger than the limit of %d MB", in.Name, maxRecording>>20)
	}
	out.Codes, out.Notes, err = keyfind.ReadRecording(in.Name, in.Data, c)
	return out, err
}
