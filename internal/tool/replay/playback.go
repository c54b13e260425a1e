package replay

import (
	"errors"
	"io"
	"log/slog"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// playback is one pass through a recording, on a panel of its own.
type playback struct {
	panel  *panel.Panel
	clock  panel.ManualClock
	view   view.Panel
	reader *reader
	next   recording.Event
	ended  bool
}

func newPlayback(f *File, look view.Options, log *slog.Logger) (*playback, error) {
	reader, err := f.reader(func(text string) { log.Warn(text) })
	if err != nil {
		return nil, err
	}
	name := f.Header.Name
	if panel.CheckName(name) != nil {
		name = ""
	}
	pb := &playback{reader: reader}
	p, err := panel.New(panel.Options{Name: name, Config: f.Config, Memory: f.memory, Log: log, Clock: &pb.clock})
	if err != nil {
		return nil, err
	}
	look.WatchOnly = true
	pb.panel, pb.view = p, view.Of(p, look)
	// Without a line, the panel would warn that each of its answers is lost.
	p.Attach(panel.Sink(func() line.Status { return line.Status{Address: "recording", Connected: true} }))
	if f.Config.Model().Aux != "" {
		p.AttachAux(panel.Sink(func() line.Status { return line.Status{} }))
	}
	return pb, pb.readNext()
}

func (pb *playback) readNext() (err error) {
	pb.next, err = pb.reader.Next()
	if !errors.Is(err, io.EOF) {
		return err
	}
	pb.ended = true
	pb.panel.EndInput()
	return nil
}

// play gives the panel the next event.
func (pb *playback) play() error {
	if err := pb.next.Apply(target{pb.panel, &pb.clock}); err != nil {
		return err
	}
	return pb.readNext()
}

// target makes a panel and its clock a [recording.Target].
type target struct {
	*panel.Panel
	clock *panel.ManualClock
}

func (t target) Advance(now time.Duration) { t.clock.AdvanceTo(now) }
func (t target) Receive(c wire.Chunk)      { t.Offer(c) }
func (t target) ReceiveAux(data []byte)    { t.Panel.ReceiveAux(wire.Chunk{Data: data}) }
func (t target) PowerOff()                 { _ = t.Panel.PowerOff() } // it fails only after Close
