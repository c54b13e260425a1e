package cli

import (
	"context"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/console"
	"github.com/faceplate-hmi/faceplate/internal/view"
)

// screenInterval keeps the printed screens readable.
const screenInterval = 200 * time.Millisecond

// followScreen prints the screen as it changes, until ctx ends.
func followScreen(ctx context.Context, p view.Panel, out *console.Console) {
	var shown string
	follow(ctx, p, func() {
		if drawing := drawScreen(p.Model(), p.Snapshot()); drawing != shown {
			shown = drawing
			out.ShowScreen(drawing)
		}
	})
}

// follow calls show at a readable rate while the panel changes, and once at the end.
func follow(ctx context.Context, p view.Panel, show func()) {
	changed := make(chan struct{}, 1)
	defer p.Watch(changed)()
	for ctx.Err() == nil {
		show()
		select {
		case <-ctx.Done():
		case <-time.After(screenInterval):
		}
		select {
		case <-ctx.Done():
		case <-changed:
		}
	}
	show()
}

// drawScreen frames the rows, with the lights that are not at rest beside them.
func drawScreen(model *device.Model, s device.Snapshot) string {
	var remarks []string
	for _, i := range model.Indicators {
		var rest string
		switch i.Kind {
		case device.Display:
			rest = device.On
		case device.LED, device.Output, device.Buzzer:
			rest = device.Off
		default:
			continue
		}
		if value := s.Indicators[i.Name]; value != rest {
			remarks = append(remarks, " "+i.Name+"="+value)
		}
	}
	return s.String() + strings.Join(remarks, "")
}
