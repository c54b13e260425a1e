// Package keycode relates keys to the bytes that they send. Families use it to label
// their keys, and the drivers and the bridge to tell from the bytes which key it was.
package keycode

import (
	"cmp"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

var controlLegends = map[byte]string{
	wire.CR: "Enter", wire.BS: "Bksp", ' ': "Space", wire.HT: "Tab", wire.ESC: "Esc", wire.DEL: "Del",
}

// Legend returns the usual label of a key that sends code.
func Legend(code byte) string {
	if legend, ok := controlLegends[code]; ok {
		return legend
	}
	if code > ' ' && code < wire.DEL {
		return string(rune(code))
	}
	return wire.Notation([]byte{code})
}

// Sender is a key, pressed alone or with shift.
type Sender struct {
	Name    string
	Shifted bool
}

// Senders returns the key that each code stands for. It leaves out codes of several
// bytes, unless sequences is set. Where keys share a code, an unshifted one wins, and
// then the one with the lowest number.
func Senders(keys []device.Key, sequences bool) map[string]Sender {
	keys = slices.SortedFunc(slices.Values(keys), func(a, b device.Key) int {
		return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), cmp.Compare(a.Name, b.Name))
	})
	senders := map[string]Sender{}
	add := func(code string, s Sender) {
		if _, taken := senders[code]; !taken && (len(code) == 1 || sequences && code != "") {
			senders[code] = s
		}
	}
	for _, key := range keys {
		add(key.Code, Sender{Name: key.Name})
	}
	for _, key := range keys {
		add(key.ShiftedCode, Sender{Name: key.Name, Shifted: true})
	}
	return senders
}
