// Package offline runs a whole capture through an emulated panel on virtual time, with
// no line and no waiting. It is the work behind "faceplate render", and it feeds the
// tools behind "decode", "detect" and "import". Package replay plays a recording in real time.
package offline

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/warnlog"
	"github.com/faceplate-hmi/faceplate/internal/tool/decode"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Job is a capture and the panel to run it on. If the capture is a recording of the same
// model, the panel starts as the recorded one did. Otherwise it is factory-new.
type Job struct {
	Source *capture.Source
	Config device.Config
	// Settings are the NAME=VALUE pairs that Config was made from. They override a recording's.
	Settings []string
	Warn     func(text string)
}

// Render returns the panel as the capture leaves it.
func Render(job Job) (*device.Device, error) {
	r := newRunner(job)
	err := r.run(device.Wiring{Warn: r.log.Add})
	return r.device, err
}

// Decode gives the decoder each command, reply and warning of the capture.
func Decode(job Job, decoder *decode.Decoder) error {
	r := newRunner(job)
	r.log.HintsOnly()
	r.onEvent = func(e recording.Event) {
		switch e.Kind {
		case recording.FromPanel:
			for _, c := range e.Chunks {
				decoder.Reply(c.Data)
			}
		case recording.Key:
			decoder.Note(fmt.Sprintf("key %s %s", e.Keys[0], map[bool]string{true: "down", false: "up"}[e.On]))
		case recording.Power, recording.CTS:
			decoder.Note(strings.Join(append([]string{string(e.Kind), device.OnOff(e.On)}, e.Keys...), " "))
		}
	}
	return r.run(device.Wiring{
		Trace: decoder.Trace,
		Send: func(data []byte) {
			// A recording or a two-way log has the panel's real replies, so the emulated ones are not listed.
			if !r.sameModel && !job.Source.TwoWay {
				decoder.Reply(data)
			}
		},
		Warn: func(w device.Warning) {
			decoder.Warn(w)
			r.log.Add(w)
		},
	})
}

// runner is the state of one job.
type runner struct {
	Job
	log *warnlog.Log
	// onEvent, if set, gets each recorded event other than the host's bytes, before the device does.
	onEvent func(recording.Event)

	device    *device.Device
	timeline  *recording.Timeline
	sameModel bool // the capture is a recording of this model
	timed     bool // it has had an event after time 0
	marks     wire.Unmarker
}

func newRunner(job Job) *runner {
	return &runner{Job: job, log: warnlog.New(job.Warn).For(job.Config)}
}

func (r *runner) run(w device.Wiring) (err error) {
	config, header := r.Config, r.Source.Header
	r.sameModel = header != nil && header.Model == config.Model().Name
	if r.sameModel {
		config, w.Memory, err = header.Configure(r.Settings...)
		if err != nil {
			return err
		}
		if notice := header.Notice(r.Settings...); notice != "" {
			r.Warn(notice)
		}
	} else if header != nil {
		r.Warn(fmt.Sprintf("this is a recording of the model %s, so only its host's bytes are read", header.Model))
	}
	r.device, err = device.New(config, w)
	if err != nil {
		return err
	}
	r.timeline = recording.NewTimeline(r.device, r.Warn)
	defer r.log.Flush()
	for err == nil {
		var e recording.Event
		e, err = r.Source.Next()
		if err == nil {
			err = r.play(e)
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	r.device.EndInput()
	return nil
}

func (r *runner) play(e recording.Event) error {
	r.timed = r.timed || e.At > 0
	e = r.timeline.Reach(e)
	switch {
	case e.Kind == recording.FromHost:
		for c := range hostChunks(r.Source, e, r.device.Port, &r.marks) {
			r.log.Saw(c.Data)
			r.device.Receive(c)
		}
		if r.Source.Header == nil && !r.timed {
			r.device.Deliver() // without times, the bytes follow each other at the line's rate
		}
		return nil
	case r.Source.Header != nil && !r.sameModel:
		return nil
	case r.onEvent != nil:
		r.onEvent(e)
	}
	return e.Apply(r.device)
}

// hostChunks yields the bytes of an event from the host. While the port uses a ninth bit, it
// decodes the escapes of a capture that has no other way to show that bit.
func hostChunks(
	source *capture.Source, e recording.Event, port func() wire.Port, marks *wire.Unmarker,
) iter.Seq[wire.Chunk] {
	return func(yield func(wire.Chunk) bool) {
		for _, c := range e.Chunks {
			for data := c.Data; len(data) > 0; {
				part, taken := wire.Chunk{Data: data, Marked: c.Marked}, len(data)
				if source.Escaped && port().NinthBit {
					part, taken = marks.Next(data)
				}
				data = data[taken:]
				if len(part.Data) > 0 && !yield(part) {
					return
				}
			}
		}
	}
}
