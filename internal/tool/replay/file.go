// Package replay is the replay command. It plays a recording on an emulated panel, sends
// the host's side of it to a line, or converts it to a script. Package recording has the
// file format.
package replay

import (
	"errors"
	"io"
	"iter"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
)

// File is a recording that can be read many times, also concurrently.
type File struct {
	Header recording.Header
	Config device.Config

	name   string
	data   *io.SectionReader
	memory device.Memory
	warn   func(string)
}

// Open reads the header. warn is called if events are missing from the recording.
func Open(data *io.SectionReader, name string, warn func(string)) (*File, error) {
	f := &File{name: name, data: data, warn: warn}
	r, err := f.open(ignore)
	if err != nil {
		return nil, err
	}
	f.Header = r.Header
	if notice := f.Header.Notice(); notice != "" {
		warn(name + ": " + notice)
	}
	f.Config, f.memory, err = r.Header.Configure()
	return f, err
}

// ignore drops the warnings of a pass over the file that would repeat those of another.
func ignore(string) {}

func (f *File) open(warn func(string)) (*recording.Reader, error) {
	return recording.NewReader(io.NewSectionReader(f.data, 0, f.data.Size()), f.name, warn)
}

// reader returns events whose times are those of a [recording.Timeline]. It runs a device
// of its own for that, so every pass over the file gets the same times.
type reader struct {
	events   *recording.Reader
	device   *device.Device
	timeline *recording.Timeline
}

func (f *File) reader(warn func(string)) (*reader, error) {
	events, err := f.open(warn)
	d := f.Device(device.Wiring{})
	return &reader{events, d, recording.NewTimeline(d, warn)}, err
}

func (r *reader) Next() (recording.Event, error) {
	e, err := r.events.Next()
	if err != nil {
		return e, err
	}
	e = r.timeline.Reach(e)
	return e, e.Apply(r.device)
}

// events iterates over the recording. It ends after the first error.
func (f *File) events(warn func(string)) iter.Seq2[recording.Event, error] {
	return func(yield func(recording.Event, error) bool) {
		r, err := f.reader(warn)
		for err == nil {
			var e recording.Event
			e, err = r.Next()
			if err == nil && !yield(e, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(recording.Event{}, err)
		}
	}
}

// Device returns the panel as it was when the recording began.
func (f *File) Device(w device.Wiring) *device.Device {
	w.Memory = f.memory
	d, _ := device.New(f.Config, w) // Open has checked the memory
	return d
}

func bytesOf(e recording.Event) (data []byte) {
	for _, c := range e.Chunks {
		data = append(data, c.Data...)
	}
	return data
}

// formatTime writes a time of the recording for a comment.
func formatTime(at time.Duration) string { return at.Round(time.Millisecond).String() }
