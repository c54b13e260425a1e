package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/line"
)

// lineFlag is a flag that names a line.
type lineFlag struct{ spec string }

func addLine(cmd *cobra.Command, name, initial, usage string) *lineFlag {
	f := &lineFlag{spec: initial}
	cmd.Flags().Var(f, name,
		usage+": /dev/ttyUSB0, COM3, pty, pty:PATH, tcp[-listen]://HOST:PORT or rfc2217[-listen]://HOST:PORT")
	return f
}

func (f *lineFlag) String() string { return f.spec }
func (f *lineFlag) Type() string   { return "line" }

func (f *lineFlag) Set(text string) error {
	spec, err := line.Parse(text)
	f.spec = spec.String()
	return err
}

// addLineOptions adds the flags that say how to run the command's line.
func addLineOptions(cmd *cobra.Command) *line.Options {
	o := &line.Options{}
	cmd.Flags().BoolVar(&o.Wait, "wait", false, "wait for a serial port that is not plugged in yet")
	cmd.Flags().BoolVar(&o.RS485, "rs485", false,
		"have the serial driver switch an RS-485 transmitter with RTS (Linux)")
	cmd.Flags().BoolVar(&o.DropEcho, "drop-echo", false, "drop what a two-wire adapter hears of its own sending")
	addForcePort(cmd, &o.Force)
	return o
}

func addForcePort(cmd *cobra.Command, force *bool) {
	cmd.Flags().BoolVar(force, "force-port", false,
		"open a serial port even if another program or the console seems to use it")
}

// addToLineOptions adds the same flags for the line to a real panel.
func addToLineOptions(cmd *cobra.Command) *line.Options {
	o := &line.Options{}
	cmd.Flags().BoolVar(&o.RS485, "to-rs485", false, "as --rs485, for the line to the real panel")
	cmd.Flags().BoolVar(&o.DropEcho, "to-drop-echo", false, "as --drop-echo, for the line to the real panel")
	cmd.Flags().BoolVar(&o.Force, "to-force-port", false, "as --force-port, for the line to the real panel")
	return o
}

// checkTwoLines rejects the same line on both sides. A bare pty and port 0 are allowed,
// because they give a new line each time.
func checkTwoLines(host, panel *lineFlag) error {
	if host.spec == panel.spec && host.spec != line.Default && !strings.HasSuffix(host.spec, ":0") {
		return usagef("--line and --to-line are both %s", host.spec)
	}
	return nil
}
