package view

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
)

// hiddenWarning replaces the text of a warning that may quote a key or its bytes.
const hiddenWarning = "the text of this warning needs the operator's token"

// keylessWarnings are the kinds that quote only what the host has sent.
var keylessWarnings = []device.WarningKind{
	device.UnknownCommand, device.OutOfRange, device.Unfinished,
	device.Unsupported, device.LineFault, device.StoreFailed, device.Replaced,
}

// WithoutKeys returns the entry with everything removed that could reveal which key was pressed. It
// is for viewers that may only watch, because keys can spell a PIN.
func (e Entry) WithoutKeys() Entry {
	switch {
	case e.FromPanel: // a key's bytes cannot be told from a reply's
		e.Bytes = ""
	case e.Name == NameKey:
		e.Detail = e.Detail[strings.LastIndex(e.Detail, " ")+1:] // only "down" or "up"
	case e.Name == NamePower:
		e.Detail, _, _ = strings.Cut(e.Detail, " ")
	case e.Name == NameToAux:
		e.Detail = ""
	}
	e.Warnings = slices.Clone(e.Warnings)
	for i, kind := range e.WarningKinds {
		if !slices.Contains(keylessWarnings, kind) {
			e.Warnings[i] = hiddenWarning
		}
	}
	return e
}
