package recording

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// signature is the value of the header's "faceplate" field.
const signature = "recording"

// maxSeconds keeps a time well within the range of a [time.Duration].
const maxSeconds = 100 * 365 * 24 * 60 * 60

type headerLine struct {
	Faceplate string            `json:"faceplate"`
	Version   int               `json:"version"`
	Model     string            `json:"model"`
	Settings  []string          `json:"settings,omitempty"`
	EEPROM    map[string]string `json:"eeprom,omitempty"` // in byte notation
	Name      string            `json:"name,omitempty"`
	Started   time.Time         `json:"started,omitzero"`
	Tapped    bool              `json:"tapped,omitempty"`
}

type eventLine struct {
	Seconds *float64 `json:"t"`
	Kind    Kind     `json:"kind"`
	Bytes   string   `json:"bytes,omitempty"`
	Key     string   `json:"key,omitempty"`
	Down    *bool    `json:"down,omitempty"`
	On      *bool    `json:"on,omitempty"`
	Hold    []string `json:"hold,omitempty"`
}

func appendLine[T headerLine | eventLine](to *bytes.Buffer, line T) {
	encoder := json.NewEncoder(to)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(line) // neither these types nor a buffer can fail
}

func (h Header) line() headerLine {
	l := headerLine{
		Faceplate: signature, Version: Version, Model: h.Model, Settings: h.Settings, EEPROM: map[string]string{},
		Name: h.Name, Started: h.Started.Round(time.Millisecond), Tapped: h.Tapped,
	}
	for key, value := range h.EEPROM {
		l.EEPROM[key] = wire.Notation([]byte(value))
	}
	return l
}

func (l headerLine) header() (Header, error) {
	h := Header{
		Model: l.Model, Settings: l.Settings, EEPROM: map[string]string{},
		Name: l.Name, Started: l.Started, Tapped: l.Tapped,
	}
	for key, notation := range l.EEPROM {
		chunks, err := wire.ParseNotation(notation)
		if err != nil {
			return h, fmt.Errorf("EEPROM entry %q: %w", key, err)
		}
		var value []byte
		for _, c := range chunks {
			value = append(value, c.Data...)
		}
		h.EEPROM[key] = string(value)
	}
	return h, nil
}

func (e Event) line() eventLine {
	l := eventLine{Seconds: new(float64(e.At) / float64(time.Second)), Kind: e.Kind, Bytes: e.Notation()}
	switch e.Kind {
	case Key:
		l.Key, l.Down = e.Keys[0], &e.On
	case Power, CTS, Obeys:
		l.On, l.Hold = &e.On, e.Keys
	}
	return l
}

func (l eventLine) event() (e Event, err error) {
	if l.Seconds == nil || *l.Seconds < 0 || *l.Seconds > maxSeconds {
		return e, errors.New(`"t" must be the seconds since the start`)
	}
	e = Event{At: time.Duration(math.Round(*l.Seconds * float64(time.Second))), Kind: l.Kind, Keys: l.Hold}
	switch l.Kind {
	case FromHost, FromPanel, FromAux, ToAux:
		e.Chunks, err = wire.ParseNotation(l.Bytes)
		if err != nil {
			return e, fmt.Errorf(`"bytes", %w`, err)
		}
	case Key, Power, CTS, Obeys:
		state := cmp.Or(l.Down, l.On)
		if state == nil {
			return e, fmt.Errorf(`a %s event needs "down" or "on"`, l.Kind)
		}
		e.On = *state
		if l.Kind == Key {
			e.Keys = []string{l.Key}
		}
	case Gap, End:
	default:
		return e, fmt.Errorf("%.40q is no kind of event", l.Kind)
	}
	return e, nil
}
