package replay

import (
	"errors"
	"io"
	"log/slog"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
)

// deck is one pass through a recording, on a panel of its own.
type deck struct {
	panel  *panel.Panel
	view   view.Panel
	reader *reader
	next   recording.Event
	ended  bool
}

func newDeck(f *File, look view.Options, log *slog.Logger) (*deck, error) {
	reader, err := f.reader(func(text string) { log.Warn(text) })
	if err != nil {
		return nil, err
	}
	name := f.Header.Name
	if panel.CheckName(name) != nil {
		name = ""
	}
	p, err := panel.New(panel.Options{Name: name, Config: f.Config, Memory: f.memory, Log: log, Manual: true})
	if err != nil {
		return nil, err
	}
	look.WatchOnly = true
	d := &deck{panel: p, view: view.Of(p, look), reader: reader}
	// What the panel sends is taken, as it was when it was recorded.
	taker := panel.Sink(func() line.Status { return line.Status{Address: "recording", Connected: true} })
	if p.Attach(taker); f.Config.Model().Aux != "" {
		p.AttachAux(panel.Sink(func() line.Status { return line.Status{} }))
	}
	return d, d.readNext()
}

func (d *deck) readNext() (err error) {
	if d.next, err = d.reader.Next(); !errors.Is(err, io.EOF) {
		return err
	}
	d.ended = true
	d.panel.EndInput()
	return nil
}

// play gives the panel the next event.
func (d *deck) play() (err error) {
	e, p := d.next, d.panel
	p.AdvanceTo(e.At)
	switch e.Kind {
	case recording.FromHost:
		for _, c := range e.Chunks {
			p.Receive(c)
		}
	case recording.FromAux:
		for _, c := range e.Chunks {
			p.ReceiveAux(c)
		}
	case recording.Key:
		err = p.SetKey(e.Keys[0], e.On)
	case recording.CTS:
		p.SetCTS(e.On)
	case recording.Obeys:
		p.SetHostObeys(e.On)
	case recording.Power:
		if e.On {
			err = p.PowerCycle(e.Keys...)
		} else {
			err = p.PowerOff()
		}
	}
	if err != nil {
		return err
	}
	return d.readNext()
}
