// Package offline runs a whole capture through an emulated panel on virtual time, with
// no line and no waiting. It is the work behind "faceplate render", and it feeds the
// tools behind "decode" and "detect". Package replay plays a recording in real time.
package offline

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/capture"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/warnlog"
	"github.com/faceplate-hmi/faceplate/internal/tool/decode"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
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
			// A recording has the panel's real replies, so the emulated ones are not listed.
			if !r.sameModel {
				decoder.Reply(data)
			}
		},
		Warn: func(w device.Warning) {
			decoder.Warn(w)
			r.log.Add(w)
		},
	})
}

// Detect guesses the panel from the host's bytes. hex says that source is read as a hex dump.
func Detect(source *capture.Source, hex bool) (detect.Result, error) {
	d := detect.New()
	d.MayBeHex = !hex && source.Header == nil
	for {
		e, err := source.Next()
		switch {
		case errors.Is(err, io.EOF):
			return d.Result(), nil
		case err != nil:
			return detect.Result{}, err
		case e.Kind == recording.FromHost:
			for _, c := range e.Chunks {
				d.Add(c)
			}
		}
	}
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
	marks     wire.Unmarker
}

func newRunner(job Job) *runner { return &runner{Job: job, log: warnlog.New(job.Warn)} }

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
	if r.Source.Header == nil {
		r.playRaw(e.Chunks[0].Data)
		return nil
	}
	e = r.timeline.Reach(e)
	switch {
	case e.Kind == recording.FromHost:
		for _, c := range e.Chunks {
			r.log.Saw(c.Data)
		}
	case !r.sameModel:
		return nil
	case r.onEvent != nil:
		r.onEvent(e)
	}
	return e.Apply(r.device)
}

// playRaw plays bytes that have no times. While the port uses a ninth bit, the bytes
// that have it set are escaped in the capture.
func (r *runner) playRaw(data []byte) {
	for len(data) > 0 {
		c, taken := wire.Chunk{Data: data}, len(data)
		if r.device.Port().NinthBit {
			c, taken = r.marks.Next(data)
		}
		r.log.Saw(c.Data)
		r.device.Receive(c)
		data = data[taken:]
	}
	r.device.Deliver()
}
