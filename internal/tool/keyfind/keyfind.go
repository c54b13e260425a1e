// Package keyfind finds out which codes a machine expects from the keys of its panel. It is the
// work behind the step Keys of package setup, and knows no page and no file.
//
// A [Learner] listens to a working panel while the user presses its keys. [ReadRecording] lists
// the codes in captured traffic. A [Trial] sends single codes to the machine, and [Candidates]
// says which to try first.
package keyfind

import (
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// MaxCode is the length in bytes of the longest code that is learnt, listed or tried.
const MaxCode = 255

// Code is the bytes that a key sends. As text, such as JSON, it is in byte notation.
type Code string

func (c Code) String() string {
	if c == "" {
		return ""
	}
	return wire.Notation([]byte(c))
}

// MarshalText implements [encoding.TextMarshaler].
func (c Code) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (c *Code) UnmarshalText(text []byte) error {
	chunks, err := wire.ParseNotation(string(text))
	if err != nil {
		return err
	}
	var data []byte
	for _, chunk := range chunks {
		if chunk.Marked {
			return errors.New("a key cannot set the ninth bit: leave out the @")
		}
		data = append(data, chunk.Data...)
	}
	*c = Code(data)
	return nil
}

// codeGap returns the silence that ends a code. It is longer than the 16 ms for which a USB adapter
// may keep bytes, and shorter than a finger's quickest tap.
func codeGap(port wire.Port) time.Duration { return 30*time.Millisecond + 2*port.CharTime() }
