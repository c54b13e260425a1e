package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/tool/tap"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/line"
)

func newTap() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tap MODEL --line LINE [--to-line LINE]",
		Short: "Watch the line between a host and a real panel",
		Long: `Tap passes all bytes between a host and a real panel, unchanged, and shows them
decoded and on a mirrored screen. It reports where the real panel's answers differ
from Faceplate's. Without --to-line it only listens to the host, and sends nothing.`,
		Example: `  faceplate tap qterm2 --line /dev/ttyUSB0 --to-line /dev/ttyUSB1 --record real.jsonl
  faceplate tap kube --line /dev/ttyUSB0 --set baud=19200`,
		Args: takes(1, 1),
	}
	settings := addSettings(cmd)
	hostLine := addLine(cmd, "line", line.Default, "the `LINE` to the host")
	toLine := addLine(cmd, "to-line", "", "the `LINE` to the real panel")
	hostOptions, toOptions := addLineOptions(cmd), addToLineOptions(cmd)
	name, views, record := addName(cmd), addView(cmd), addRecord(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		if err := checkTwoLines(hostLine, toLine); err != nil {
			return err
		}
		if toLine.spec == "" && hostOptions.RS485 {
			return usagef("--rs485 drives the line, and without --to-line a tap only listens")
		}
		viewOptions, err := views.options(cmd, config)
		if err != nil {
			return err
		}
		s, err := views.start(cmd)
		if err != nil {
			return err
		}
		defer s.close()
		viewOptions.WatchOnly, viewOptions.History, s.follow = true, true, followTraffic
		m, err := tap.New(s.log, func(o panel.Options) (*panel.Panel, error) {
			o.Name, o.Config = name.value, config
			return s.addPanel(o, viewOptions)
		})
		if err != nil {
			return err
		}
		if err := s.record(record, m.Panel, true); err != nil {
			return err
		}
		toOptions.Wait = hostOptions.Wait
		return s.tap(m, tap.Lines{
			Host: hostLine.spec, Panel: toLine.spec, HostOptions: *hostOptions, PanelOptions: *toOptions,
		})
	}
	return cmd
}

func (s *foreground) tap(m *tap.Mirror, lines tap.Lines) error {
	t, err := tap.Open(lines, m, s.log)
	if err := s.Own(t, err); err != nil {
		return err
	}
	if lines.Panel != "" {
		s.addSummary("to", t.PanelAddress())
	}
	err = s.runViews()
	if tally := m.Stop(); err == nil && lines.Panel != "" {
		s.console.Printf("answers: %v\n", tally)
	}
	return err
}

// followTraffic prints each entry of the traffic, and the screen when it has changed.
func followTraffic(ctx context.Context, p view.Panel, out *console.Console) {
	var seq int64
	var shown string
	var told []panel.Caution
	follow(ctx, p, func() {
		cautions := p.Status().Cautions
		printCautions(out, told, cautions)
		told = cautions
		for _, e := range p.Traffic().Since(seq) {
			if e.Seq > seq+1 {
				out.Printf("%d entries came too fast to be listed\n", e.Seq-seq-1)
			}
			seq = e.Seq
			at := time.Duration(e.Millis) * time.Millisecond
			out.Printf("%s\n", console.Printable(fmt.Sprintf("%9.3f %v %s", at.Seconds(), e.Entry, e.Detail)))
		}
		if drawing := drawScreen(p.Model(), p.Snapshot()); drawing != shown {
			shown = drawing
			out.ShowScreen(drawing)
		}
	})
}
