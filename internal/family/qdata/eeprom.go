package qdata

import (
	"cmp"
	"fmt"
	"slices"
)

// Decode returns the factory's configuration, overlaid with the EEPROM's entries.
// It passes over those that are not QDATA's.
func (t Terminal) Decode(eeprom map[string]string) *Config { return &t.decode(eeprom).Config }

func (t Terminal) decode(eeprom map[string]string) *document {
	d := t.factory()
	for key, value := range eeprom {
		if id := byKey()[key]; id != nil && t.knows(id) && t.readEntry(id, value, d) != nil {
			// The factory's own spelling always reads.
			_ = t.readEntry(id, id.text(t.factory()), d)
		}
	}
	return d
}

func (t Terminal) readEntry(id *identifier, value string, d *document) (err error) {
	r := reader{iv: t.IV, values: slices.Collect(scan(value)), report: func(_ token, fault error) { err = cmp.Or(err, fault) }}
	r.read(id, d)
	return err
}

// ParamEntries returns what ESC i stores: the parameters that differ from the
// factory's are set, and the rest erased.
func (t Terminal) ParamEntries(p Params) (set map[string]string, erase []string) {
	set = map[string]string{}
	for param := range paramCount {
		switch spec := parameters[param]; {
		case !t.knows(byKey()[spec.name]):
		case p[param] == spec.factory:
			erase = append(erase, spec.name)
		default:
			set[spec.name] = param.text(p[param])
		}
	}
	return set, erase
}

// CheckEntry refuses an entry that neither [Terminal.Load] nor
// [Terminal.ParamEntries] would write.
func (t Terminal) CheckEntry(key, value string) error {
	id := byKey()[key]
	if id == nil || !t.knows(id) {
		return fmt.Errorf("a %s stores nothing of that name", t.Model)
	}
	var d document
	if err := t.readEntry(id, value, &d); err != nil {
		return err
	}
	if spelling := id.text(&d); spelling != value {
		return fmt.Errorf("%s must be spelled %s", show(value), spelling)
	}
	return nil
}
