package view

import (
	"strings"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/tool/decode"
	"github.com/faceplate-hmi/faceplate/wire"
)

// HistoryLength is how many entries of traffic are kept.
const HistoryLength = 1000

// maxShown limits the length of an entry's bytes and detail, so that the history stays small.
const maxShown = 512

// These name the entries for events other than bytes on the host's line.
const (
	NameKey     = "key"
	NamePower   = "power"
	NameFromAux = "from aux"
	NameToAux   = "to aux"
)

// Entry is a command, an answer, a key or a warning.
type Entry struct {
	decode.Entry
	Seq    int64  `json:"seq"` // from 1
	Millis int64  `json:"ms"`  // since the panel started
	Detail string `json:"detail,omitempty"`
}

// Traffic is the recent, decoded traffic of a panel.
type Traffic struct {
	panel *panel.Panel

	following sync.Mutex
	followers int
	unobserve func()

	// The panel's lock guards the fields below.
	decoder *decode.Decoder
	at      time.Duration // when the bytes that the decoder has buffered arrived
	ring    []Entry
	last    int64
}

func newTraffic(p *panel.Panel) *Traffic {
	t := &Traffic{panel: p}
	t.decoder = decode.New(func(e decode.Entry) { t.add(Entry{Entry: e}) })
	return t
}

// Follow starts recording the traffic. The history is dropped when the last follower calls stop.
func (t *Traffic) Follow() (stop func()) {
	t.following.Lock()
	defer t.following.Unlock()
	t.followers++
	if t.followers == 1 {
		t.unobserve = t.panel.Observe(t.record)
	}
	return func() {
		t.following.Lock()
		defer t.following.Unlock()
		t.followers--
		if t.followers == 0 {
			t.unobserve()
			t.panel.Inspect(func(*device.Device) {
				t.decoder.Flush()
				t.ring, t.last = nil, 0
			})
		}
	}
}

// Since returns the entries after seq that are still kept.
func (t *Traffic) Since(seq int64) (entries []Entry) {
	t.panel.Inspect(func(*device.Device) {
		t.decoder.Flush()
		for next := max(seq, t.last-int64(len(t.ring))); next < t.last; next++ {
			entries = append(entries, t.ring[next%HistoryLength])
		}
	})
	return entries
}

func (t *Traffic) add(e Entry) {
	if len(e.Bytes) > maxShown {
		e.Bytes = e.Bytes[:maxShown] + "…"
	}
	e.Seq, e.Millis = t.last+1, t.at.Milliseconds()
	if len(t.ring) < HistoryLength {
		t.ring = append(t.ring, e)
	} else {
		t.ring[t.last%HistoryLength] = e
	}
	t.last++
}

func (t *Traffic) record(e panel.Event) {
	// The decoder joins adjacent text into one entry. Start a new entry after a pause, so that each
	// has its own time.
	const pause = 20 * time.Millisecond
	if e.At-t.at > pause {
		t.decoder.Flush()
		t.at = e.At
	}
	switch e.Kind {
	case panel.Decoded:
		t.decoder.Trace(e.Offset, e.Token)
	case panel.Warned:
		t.decoder.Warn(e.Warning)
	case panel.ToHost:
		t.decoder.Reply(e.Chunk.Data)
	case panel.FromAux:
		t.addEvent(NameFromAux, wire.Notation(e.Chunk.Data))
	case panel.ToAux:
		t.addEvent(NameToAux, wire.Notation(e.Chunk.Data))
	case panel.KeyMoved:
		t.addEvent(NameKey, e.Keys[0]+map[bool]string{true: " down", false: " up"}[e.On])
	case panel.Power:
		t.addEvent(NamePower, strings.Join(append([]string{device.OnOff(e.On)}, e.Keys...), " "))
	}
}

func (t *Traffic) addEvent(name, detail string) {
	t.decoder.Flush()
	if len(detail) > maxShown {
		detail = detail[:maxShown] + "…"
	}
	t.add(Entry{Entry: decode.Entry{Name: name}, Detail: detail})
}
