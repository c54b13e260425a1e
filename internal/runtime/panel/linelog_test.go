package panel

import (
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"
)

func TestAHostThatConnectsForEachMessageCannotFloodTheLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		log := make(chan string, 1000)
		add := throttled("events", func(text string) { log <- text })
		// One event a second for 150 s, then quiet, then one more.
		for i := range 150 {
			add(strconv.Itoa(i))
			time.Sleep(time.Second + time.Millisecond)
		}
		time.Sleep(3 * time.Minute)
		add("after the quiet")
		close(log)

		var got, want []string
		for text := range log {
			got = append(got, text)
		}
		for i := range 20 {
			want = append(want, strconv.Itoa(i))
		}
		want = append(want, "further events are counted, and summarised once a minute",
			"60 more events, the last: 79", "60 more events, the last: 139", "10 more events, the last: 149",
			"after the quiet")
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
