package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// recordedKinds leaves out what a replay works out again.
var recordedKinds = map[panel.EventKind]recording.Kind{
	panel.FromHost: recording.FromHost, panel.ToHost: recording.FromPanel,
	panel.FromAux: recording.FromAux, panel.ToAux: recording.ToAux,
	panel.KeyMoved: recording.Key, panel.Power: recording.Power, panel.CTS: recording.CTS, panel.Obeys: recording.Obeys,
}

// recordFlag is --record.
type recordFlag struct {
	path      string
	overwrite bool
}

func addRecord(cmd *cobra.Command) *recordFlag {
	f := &recordFlag{}
	cmd.Flags().StringVar(&f.path, "record", "", "write all traffic, keys and power events to a new `FILE`")
	cmd.Flags().BoolVar(&f.overwrite, "overwrite", false, "let --record replace a file that exists")
	return f
}

// record writes the panel's events from now on, if --record asks for that. A start
// that fails leaves no file.
func (s *session) record(f *recordFlag, p *panel.Panel, tapped bool) error {
	if f.path == "" {
		return nil
	}
	var header recording.Header
	p.Inspect(func(d *device.Device) { header = recording.HeaderOf(d, p.Name()) })
	header.Tapped = tapped
	r, err := recording.Create(f.path, f.overwrite, header, func(text string) { s.log.Error(text) })
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists: choose another name, or replace it with --overwrite", f.path)
	}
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
	s.atStart = append(s.atStart, r.Begin)
	s.tell("record", f.path)
	return s.keep(closer(func() error { return r.Close(p.Now()) }), nil)
}

type closer func() error

func (c closer) Close() error { return c() }
