package detect

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestADisplayOfDigitsIsToldFromOneOfText(t *testing.T) {
	for _, c := range []struct {
		data, model string
		fitsBoth    bool
	}{
		{"\x1b@\f\x1bQA12.50\r\x1bs2\x1bQA20.00\r\x1bs3", "led8", false},
		{"\x1b@\x02L0100\x1bQA12.50\r", "led8", false},
		{"\x1b@\f\x1bQA12.50\r\x1bQA20.00\r", "kube", true},
		{"\x1b@\f\x1bQATea 1.20\r\x1bQATotal 1.20\r", "kube", false},
	} {
		d := New()
		d.Add(wire.Chunk{Data: []byte(c.data)})
		r := d.Result()
		if r.Guess == nil || r.Guess.Model != c.model ||
			strings.Contains(strings.Join(r.Guess.Notes, " "), "led8") != c.fitsBoth {
			t.Errorf("%q: got\n%s", c.data, &r)
		}
	}
}
