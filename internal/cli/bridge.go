package cli

import (
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/tool/bridge"
	"github.com/faceplate-hmi/faceplate/line"
)

const keysPerLine = 4

func newBridge() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bridge FROM TO --to-line LINE",
		Short: "Be one panel to the host, and drive a real panel of another model",
		Long: `Bridge is a FROM panel to the host, as run is. It shows that panel on a real TO
panel, and takes the keys from there. At the start it prints the key map and
what cannot cross. The TO panel may be absent, and may come and go.`,
		Example: `  faceplate bridge qterm2 qtp-c4 --line /dev/ttyUSB0 --to-line /dev/ttyUSB1
  faceplate bridge apt1000g qterm4 --to-line COM4 --to-set keypad=40 --keymap press.keys`,
		Args: takes(2, 2),
	}
	emulated := addPanelFlags(cmd)
	cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, word string) ([]string, cobra.ShellCompDirective) {
		return completeModel(cmd, args[min(len(args), 1):], word)
	}
	toSettings := addSettingsFlag(cmd, "to-set", "how the real panel is set, as `NAME=VALUE`; repeat for more", 1)
	toLine := addLine(cmd, "to-line", "", "the `LINE` to the real panel")
	var o bridge.Options
	toOptions := addToLineOptions(cmd)
	flags := cmd.Flags()
	flags.Var(&o.Window, "window", "what a smaller screen shows; ROW,COL fixes its top left corner")
	redraw := addRedraw(cmd)
	cautions := addChoice(cmd, "cautions", "which cautions the real panel shows",
		string(bridge.AutoCautions), string(bridge.AllCautions), string(bridge.NoCautions))
	keyMap := flags.String("keymap", "", "a `FILE` of TO-KEY = FROM-KEY lines")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if toLine.spec == "" {
			return usagef("--to-line must name the line to the real panel")
		}
		if err := checkRedraw(*redraw); err != nil {
			return err
		}
		o.Redraw, o.Cautions = *redraw, bridge.CautionPolicy(cautions.value)
		o.HostConnects = hostConnects(emulated.hostLine.spec)
		if err := checkTwoLines(emulated.hostLine, toLine); err != nil {
			return err
		}
		from, err := emulated.configure(cmd, args[0])
		if err != nil {
			return err
		}
		o.To, err = toSettings.configure(cmd, args[1])
		if err != nil {
			return err
		}
		if err := o.Window.Check(from); err != nil {
			return usagef("--window %w", err)
		}
		if *keyMap != "" {
			var warnings []string
			o.Keys, warnings, err = bridge.ReadKeyMap(*keyMap, from, o.To)
			printNotes(cmd, warnings)
			if err != nil {
				cmd.PrintErrln(err)
				return errReported
			}
		}
		return emulated.run(cmd, from, func(s *foreground, p *panel.Panel) error {
			o.From, o.Log = p, s.log
			var b *bridge.Bridge
			o.KeysChanged = func() { s.printNewKeys(b) }
			b = bridge.New(o)
			bus := host.NewBus(toLine.spec, b.BusOptions(host.Options{
				RS485: toOptions.RS485, DropEcho: toOptions.DropEcho, Force: toOptions.Force,
			}))
			to, err := bus.Open(s.ctx, args[1], toSettings.assignments...)
			if err := s.Own(bus, err); err != nil {
				return err
			}
			s.addSummary("to", bus.Address())
			s.printPlan(b, to)
			var running sync.WaitGroup
			defer running.Wait()
			defer s.stop()
			running.Go(func() { b.Run(s.ctx, to) })
			return s.runViews()
		})
	}
	return cmd
}

// hostConnects reports whether it is the host that connects, as to a listening port or a pty.
func hostConnects(text string) bool {
	spec, _ := line.Parse(text) // the flag has checked it
	scheme, _, _ := strings.Cut(spec.String(), ":")
	return scheme == line.Default || strings.HasSuffix(scheme, "-listen")
}

// printPlan prints the key map and what the real panel cannot show. The terminal view
// has room for that only in its log.
func (s *foreground) printPlan(b *bridge.Bridge, to host.Panel) {
	emit := s.addSummary
	if s.flags.tui {
		emit = func(label, value string) { s.log.Info(labelled(label, value)) }
	}
	printKeys(emit, b.KeyTable(), b.Limits(to))
}

// printNewKeys prints the key map again. It is one write, so that no screen comes between its lines.
func (s *foreground) printNewKeys(b *bridge.Bridge) {
	lines := []string{labelled("note", "the key map has changed")}
	printKeys(func(label, value string) { lines = append(lines, labelled(label, value)) }, b.KeyTable(), b.KeyNotes())
	if !s.flags.tui {
		s.console.Printf("%s\n", strings.Join(lines, "\n"))
		return
	}
	for _, text := range lines {
		s.log.Info(text)
	}
}

func printKeys(emit func(label, value string), table, notes []string) {
	for entries := range slices.Chunk(table, keysPerLine) {
		emit("keys", strings.Join(entries, ",  "))
	}
	for _, note := range notes {
		emit("note", note)
	}
}
