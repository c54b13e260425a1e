package device

import (
	"errors"
	"fmt"
	"time"
)

// CodeHandler is firmware whose keys can be given other codes.
type CodeHandler interface {
	// TypeCode acts as if a key with this code had been pressed. It returns the code that such a
	// key must have for the host to get the same bytes, or an error if no key can have the code.
	TypeCode(s Stroke, code []byte) ([]byte, error)
}

// TypeCode sends a code that no key needs to have, so that a user can find out what the host does
// with it. The code is treated like a key: it obeys flow control and waits for a poll, but for no
// longer than timeout. The results are its [Hold], and the code as [CodeHandler] returns it.
func (d *Device) TypeCode(code []byte, timeout time.Duration) (*Hold, []byte, error) {
	h, ok := d.firmware.(CodeHandler)
	switch {
	case d.firmware == nil:
		return nil, nil, errors.New("the panel is switched off")
	case !ok:
		return nil, nil, fmt.Errorf("%w: the key codes of the %s are fixed",
			errors.ErrUnsupported, d.board.config.model.Name)
	case len(code) == 0:
		return nil, nil, errors.New("the code is empty")
	}
	s := Stroke{Hold: &Hold{Key: "on trial"}, at: d.board.realTime(), timeout: timeout}
	d.board.typedCode = true
	typed, err := h.TypeCode(s, code)
	d.afterFirmware()
	return s.Hold, typed, err
}
