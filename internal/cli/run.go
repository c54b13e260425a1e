package cli

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/line"
)

func newRun() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run MODEL",
		Short: "Be a panel on a serial port, a pty or a TCP port",
		Long: `Run behaves like a panel until it is stopped with Ctrl-C. It prints where the
host connects, and then the screen whenever it changes. A panel that has an
EEPROM keeps it across restarts, under its --name.`,
		Example: `  faceplate run kube
  faceplate run kube --line pty:/tmp/display --set emulation=cd5220
  faceplate run qterm2 --line /dev/ttyUSB0 --set qdata=QDATA24.V30 --tui`,
		Args: takes(1, 1),
	}
	emulated := addPanelFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := emulated.configure(cmd, args[0])
		if err != nil {
			return err
		}
		return emulated.run(cmd, config, func(s *foreground, _ *panel.Panel) error { return s.runViews() })
	}
	return cmd
}

// panelFlags describe one emulated panel on a line.
type panelFlags struct {
	settings          *settingsFlag
	hostLine, auxLine *lineFlag
	lineOptions       *line.Options
	name              *nameFlag
	state             *stateFlag
	views             *viewFlags
	record            *recordFlag
	silence           time.Duration
	resume            bool
}

func addPanelFlags(cmd *cobra.Command) *panelFlags {
	f := &panelFlags{
		settings:    addSettings(cmd),
		hostLine:    addLine(cmd, "line", line.Default, "the `LINE` to the host"),
		auxLine:     addLine(cmd, "aux", "", "the `LINE` of the second port, for a printer or a bar code reader"),
		lineOptions: addLineOptions(cmd),
		name:        addName(cmd),
		state:       addState(cmd).withReset(cmd),
		views:       addView(cmd),
		record:      addRecord(cmd),
	}
	flags := cmd.Flags()
	f.lineOptions.AckTimeout = panel.DefaultAckTimeout
	flags.Var((*limitFlag)(&f.lineOptions.AckTimeout), "ack-timeout",
		"end a TCP or RFC 2217 connection whose host acknowledges nothing for this `TIME`, or off")
	flags.Var((*limitFlag)(&f.silence), "silence",
		"caution the operator when the host has sent nothing for this `TIME`")
	flags.BoolVar(&f.resume, "resume", false, "keep the screen at a clean stop, and show it again at the next start")
	return f
}

func (f *panelFlags) configure(cmd *cobra.Command, model string) (device.Config, error) {
	config, err := f.settings.configure(cmd, model)
	if err == nil && f.auxLine.spec != "" && config.Model().Aux == "" {
		err = usagef("the %s has no second port for --aux", config.Model().Name)
	}
	if err == nil && f.resume && f.state.dir == store.NoDir {
		err = usagef("--resume needs a folder to keep the screen in, and --state is none")
	}
	return config, err
}

// run starts the panel on its lines, and stops it when use returns.
func (f *panelFlags) run(cmd *cobra.Command, config device.Config, use func(*foreground, *panel.Panel) error) error {
	viewOptions, err := f.views.options(cmd, config)
	if err != nil {
		return err
	}
	s, err := f.views.start(cmd)
	if err != nil {
		return err
	}
	defer s.close()

	o := panel.Options{Name: f.name.value, Config: config, Silence: f.silence}
	p, err := s.addStoredPanel(f.state, o, viewOptions)
	if err != nil {
		return err
	}
	if f.resume {
		dir, err := f.state.folder()
		if err != nil {
			return err
		}
		s.Resume(p, dir, s.log)
	}
	if err := s.record(f.record, p, false); err != nil {
		return err
	}
	if err := s.Own(panel.Connect(f.hostLine.spec, *f.lineOptions, s.log, p)); err != nil {
		return err
	}
	if f.auxLine.spec != "" {
		auxOptions := line.Options{Wait: f.lineOptions.Wait, Force: f.lineOptions.Force}
		if err := s.Own(p.ConnectAux(f.auxLine.spec, auxOptions)); err != nil {
			return err
		}
	}
	return use(s, p)
}
