package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/warnlog"
	"github.com/faceplate-hmi/faceplate/wire"
)

// playback gives a device all that a capture holds, on virtual time.
type playback struct {
	source *source
	log    *warnlog.Log
	// see, if set, gets each event of a recording, ahead of what it causes.
	see func(recording.Event)

	device   *device.Device
	timeline *recording.Timeline
	recorded bool // the capture is a recording of this model
	marks    wire.Unmarker
}

func newPlayback(s *source) *playback { return &playback{source: s, log: warnlog.New(s.warn)} }

// run plays on the recorded panel, with settings laid over it, if that is of the
// same model, and otherwise on a factory-new one.
func (p *playback) run(config device.Config, settings []string, w device.Wiring) (err error) {
	if h := p.source.Header; h != nil && h.Model == config.Model().Name {
		p.recorded = true
		if config, w.Memory, err = h.Configure(settings...); err != nil {
			return err
		}
		if notice := h.Notice(settings...); notice != "" {
			p.source.warn(notice)
		}
	} else if h != nil {
		p.source.warn(fmt.Sprintf("this is a recording of the model %s, so only its host's bytes are read", h.Model))
	}
	if p.device, err = device.New(config, w); err != nil {
		return err
	}
	p.timeline = recording.NewTimeline(p.device, p.source.warn)
	defer p.log.Flush()
	for err == nil {
		var e recording.Event
		if e, err = p.source.Next(); err == nil {
			err = p.play(e)
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	p.device.EndInput()
	return nil
}

func (p *playback) play(e recording.Event) error {
	if p.source.Header == nil {
		p.playRaw(e.Chunks[0].Data)
		return nil
	}
	e = p.timeline.Reach(e)
	switch {
	case e.Kind == recording.FromHost:
		for _, c := range e.Chunks {
			p.log.Saw(c.Data)
		}
	case !p.recorded:
		return nil
	case p.see != nil:
		p.see(e)
	}
	return e.Apply(p.device)
}

func (p *playback) playRaw(data []byte) {
	for len(data) > 0 {
		c, taken := wire.Chunk{Data: data}, len(data)
		if p.device.Port().NinthBit {
			c, taken = p.marks.Next(data)
		}
		p.log.Saw(c.Data)
		p.device.Receive(c)
		data = data[taken:]
	}
	p.device.Deliver()
}
