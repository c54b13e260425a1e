package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// screenInterval keeps the printed screens readable.
const screenInterval = 200 * time.Millisecond

// followScreen prints the screen and its cautions as they change, until ctx ends.
func followScreen(ctx context.Context, p view.Panel, out *console.Console) {
	var shown string
	var told []panel.Caution
	// Programs read the screens, so only a terminal gets the cautions beside them.
	onTerminal := console.IsTerminal(os.Stdout)
	follow(ctx, p, func() {
		drawing, status := drawScreen(p.Model(), p.Snapshot()), p.Status()
		printCautions(out, told, status.Cautions)
		told = status.Cautions
		if onTerminal && len(told) > 0 {
			drawing += "\n! CAUTION: " + console.Printable(strings.Join(status.CautionKinds(), ", "))
		}
		if drawing != shown {
			shown = drawing
			out.ShowScreen(drawing)
		}
	})
}

// printCautions writes a line for each caution that has ended or begun.
func printCautions(w io.Writer, before, now []panel.Caution) {
	has := func(list []panel.Caution, kind panel.CautionKind) bool {
		return slices.ContainsFunc(list, func(c panel.Caution) bool { return c.Kind == kind })
	}
	for _, c := range before {
		if !has(now, c.Kind) {
			fmt.Fprintf(w, "caution ended: %s\n", c.Kind)
		}
	}
	for _, c := range now {
		if !has(before, c.Kind) {
			fmt.Fprintf(w, "caution: %s: %s\n", c.Kind, console.Printable(c.Text))
		}
	}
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
