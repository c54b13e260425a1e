package recording

import (
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestAPauseIsShortenedByWholeDays(t *testing.T) {
	config, _, err := Header{Model: "kube"}.Configure()
	must(t, err)
	d, err := device.New(config, device.Wiring{})
	must(t, err)
	d.Receive(wire.Chunk{Data: []byte("\x1fT\x0c\x00")}) // shows a clock, which ticks each second
	warnings := 0
	const at = 3650*day + 5*time.Hour
	e := NewTimeline(d, func(string) { warnings++ }).Reach(Event{At: at})
	if e.At >= at || e.At%day != at%day || d.Now() != e.At || warnings != 1 {
		t.Errorf("the event is at %v and the device at %v, with %d warnings", e.At, d.Now(), warnings)
	}
}
