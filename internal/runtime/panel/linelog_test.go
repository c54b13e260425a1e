package panel

import (
	"log/slog"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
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

func TestLineEventsHaveTheirLogLevels(t *testing.T) {
	var out strings.Builder
	logEvent := newLineLog(slog.New(slog.NewTextHandler(&out, nil)), "aux:")
	logEvent(line.Event{Kind: line.Connected, Text: "connected"})
	logEvent(line.Event{Kind: line.Changed})
	logEvent(line.Event{Kind: line.Notice, Text: "trouble"})
	got := regexp.MustCompile(`level=.*`).FindAllString(out.String(), -1)
	if want := []string{"level=INFO msg=aux:connected", "level=WARN msg=aux:trouble"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
