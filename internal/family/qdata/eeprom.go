package qdata

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
)

// Decode returns the factory configuration, overlaid with the EEPROM's entries. It skips entries
// that are not QDATA identifiers or are not valid.
func (t Terminal) Decode(eeprom map[string]string) *Config { return &t.decode(eeprom).Config }

func (t Terminal) decode(eeprom map[string]string) *document {
	d := t.factory()
	for key, value := range eeprom {
		if id := byKey()[key]; id != nil && t.supports(id) && t.readEntry(id, value, d) != nil {
			// Restore the factory value, which always parses.
			_ = t.readEntry(id, id.text(t.factory()), d)
		}
	}
	return d
}

func (t Terminal) readEntry(id *identifier, value string, d *document) (err error) {
	keepFirst := func(_ token, next error) { err = cmp.Or(err, next) }
	r := reader{iv: t.IV, values: slices.Collect(scan(value)), report: keepFirst}
	r.read(id, d)
	return err
}

// ParamEntries returns the EEPROM changes that ESC i makes. It sets the parameters that differ from
// their factory values, and erases the rest.
func (t Terminal) ParamEntries(p Params) (set map[string]string, erase []string) {
	set = map[string]string{}
	for param := range paramCount {
		spec := parameters[param]
		switch {
		case !t.supports(byKey()[spec.name]):
		case p[param] == spec.factory:
			erase = append(erase, spec.name)
		default:
			set[spec.name] = param.text(p[param])
		}
	}
	return set, erase
}

// KeyEntry returns the EEPROM entry that makes a key send data to the host. The key's row counts from
// the top, and its column from the right.
func KeyEntry(row, col int, e device.KeyEvent, data []byte) (key, value string) {
	form := "k"
	if e.Shifted {
		form = "s" + form
	}
	if e.Release {
		form += "r"
	}
	return place{row, col}.identifier(form), String{}.withData(HostData, data).text()
}

// CheckEntry returns an error for an entry that neither [Terminal.Load] nor
// [Terminal.ParamEntries] would write.
func (t Terminal) CheckEntry(key, value string) error {
	id := byKey()[key]
	if id == nil || !t.supports(id) {
		return fmt.Errorf("a %s stores nothing of that name", t.Model)
	}
	var d document
	if err := t.readEntry(id, value, &d); err != nil {
		return err
	}
	if spelling := id.text(&d); spelling != value {
		return fmt.Errorf("%s must be spelled %s", quote(value), spelling)
	}
	return nil
}
