package session

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// recordedKinds lists the events that are recorded. A replay derives the others from these.
var recordedKinds = map[panel.EventKind]recording.Kind{
	panel.FromHost: recording.FromHost, panel.ToHost: recording.FromPanel,
	panel.FromAux: recording.FromAux, panel.ToAux: recording.ToAux,
	panel.KeyMoved: recording.Key, panel.Power: recording.Power,
	panel.CTS: recording.CTS, panel.Obeys: recording.Obeys,
}

// Record writes a panel's events to a new file, or with overwrite to any file. The file
// is first written at [Session.Start], so a command that fails to start leaves none.
// tapped says that the panel mirrors a real one, whose replies are the ones recorded.
func (s *Session) Record(p *panel.Panel, path string, overwrite, tapped bool) error {
	var header recording.Header
	p.Inspect(func(d *device.Device) { header = recording.HeaderOf(d, p.Name()) })
	header.Tapped = tapped
	r, err := recording.Create(path, overwrite, header, func(text string) { s.log.Error(text) })
	if err != nil {
		return fmt.Errorf("cannot record: %w", err)
	}
	p.Observe(func(e panel.Event) {
		kind, recorded := recordedKinds[e.Kind]
		if !recorded {
			return
		}
		event := recording.Event{At: e.At, Kind: kind, Keys: e.Keys, On: e.On}
		if len(e.Chunk.Data) > 0 {
			event.Chunks = []wire.Chunk{e.Chunk}
		}
		r.Add(event)
	})
	s.OnStart(r.Begin)
	return s.Own(closer(func() error { return r.Close(p.Now()) }), nil)
}

// closer makes an [io.Closer] of a function.
type closer func() error

func (c closer) Close() error { return c() }
