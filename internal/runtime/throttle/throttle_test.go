package throttle

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestTimed(t *testing.T) {
	for want, throttle := range map[string]*Timed{
		"a b (3 to c) c d (3 to g) h (1 to h)": {Counter: Counter{Limit: 2}},
		"a a (3 to c) c d (3 to g) h h":        {Counter: Counter{Limit: 2, Repeats: true}},
		"a b (4 to c) (4 to g) h (1 to h)":     {Counter: Counter{Limit: 2}, UntilQuiet: true},
	} {
		synctest.Test(t, func(t *testing.T) {
			var got []string
			throttle.Summarise = func(n int, last string) { got = append(got, fmt.Sprintf("(%d to %s)", n, last)) }
			send := func(texts string) {
				for text := range strings.FieldsSeq(texts) {
					throttle.Log(text, func() { got = append(got, text) })
					time.Sleep(13 * time.Second) // five messages fall within a minute
				}
			}
			send("a a b b c c d e f g")
			time.Sleep(time.Hour)
			send("h h")
			throttle.Flush()
			throttle.Flush()
			if strings.Join(got, " ") != want {
				t.Errorf("got %q, want %s", got, want)
			}
		})
	}
}
