package decode

import "github.com/faceplate-hmi/faceplate/device"

// The names of the entries that are not the host's bytes.
const (
	NameReply   = "reply"
	NameWarning = "warning"
)

// Entry is a command, a run of text or data, an answer, or a warning that belongs to no token.
type Entry struct {
	// Offset counts the host's bytes from 0. An answer has the offset of the entry before it.
	Offset    int64    `json:"offset"`
	FromPanel bool     `json:"from_panel,omitempty"`
	Bytes     string   `json:"bytes"` // in byte notation, so it pastes into a script
	Name      string   `json:"name"`
	Params    []Param  `json:"params,omitempty"`
	Warnings  []string `json:"warnings,omitempty"`
	// WarningKinds has the kind of each warning.
	WarningKinds []device.WarningKind `json:"-"`
}

func (e *Entry) warn(w device.Warning) {
	e.Warnings, e.WarningKinds = append(e.Warnings, w.Text), append(e.WarningKinds, w.Kind)
}

// Param is a command's parameter, less its bias.
type Param struct {
	Name  string `json:"name"`
	Value int    `json:"value"`
}

// String returns the entry on one line, with > before the host's bytes and < before the panel's.
func (e Entry) String() string { return string(appendLine(nil, &e, []byte(e.Bytes))) }
