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
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// screenInterval is the least time between two printed screens, so that a person can read them.
const screenInterval = 200 * time.Millisecond

// followScreen prints the screen and its cautions as they change, until ctx ends.
func followScreen(ctx context.Context, p view.Panel, out *console.Console) {
	var shown string
	var printed []panel.Caution
	// Programs may parse the screens, so cautions are added to them only on a terminal.
	onTerminal := console.IsTerminal(os.Stdout)
	follow(ctx, p, func() {
		drawing, status := drawScreen(p.Model(), p.Snapshot()), p.Status()
		printCautions(out, printed, status.Cautions)
		printed = status.Cautions
		if onTerminal && len(printed) > 0 {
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
		_ = backoff.Sleep(ctx, screenInterval)
		select {
		case <-ctx.Done():
		case <-changed:
		}
	}
	show()
}

// drawScreen returns the rows in a frame, followed by the indicators that are not idle.
func drawScreen(model *device.Model, s device.Snapshot) string {
	var active []string
	for _, i := range model.Indicators {
		var idle string
		switch i.Kind {
		case device.Display:
			idle = device.On
		case device.LED, device.Output, device.Buzzer:
			idle = device.Off
		default:
			continue
		}
		if value := s.Indicators[i.Name]; value != idle {
			active = append(active, " "+i.Name+"="+value)
		}
	}
	return s.String() + strings.Join(active, "")
}
