package cli

import (
	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/panel"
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
	settings := addSettings(cmd)
	hostLine := addLine(cmd, "line", line.Default, "the `LINE` to the host")
	auxLine := addLine(cmd, "aux", "", "the `LINE` of the second port, for a printer or a bar code reader")
	lineOptions := addLineOptions(cmd)
	name := addName(cmd)
	state := addState(cmd).withReset(cmd)
	views := addView(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := settings.configure(cmd, args[0])
		if err != nil {
			return err
		}
		if auxLine.spec != "" && config.Model().Aux == "" {
			return usagef("a %s has no second port for --aux", config.Model().Name)
		}
		look, err := views.options(config)
		if err != nil {
			return err
		}
		s, err := views.start(cmd)
		if err != nil {
			return err
		}
		defer s.close()

		p, err := s.addStoredPanel(state, panel.Options{Name: name.value, Config: config}, look)
		if err != nil {
			return err
		}
		if err := s.keep(panel.Connect(hostLine.spec, *lineOptions, s.log, p)); err != nil {
			return err
		}
		if auxLine.spec != "" {
			if err := s.keep(p.ConnectAux(auxLine.spec, line.Options{Wait: lineOptions.Wait})); err != nil {
				return err
			}
		}
		return s.show()
	}
	return cmd
}
