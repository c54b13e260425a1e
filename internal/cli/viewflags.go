package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/tui"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// nameFlag is --name.
type nameFlag struct{ value string }

func addName(cmd *cobra.Command) *nameFlag {
	f := &nameFlag{}
	cmd.Flags().Var(f, "name", "the panel's `NAME` (default: its model's)")
	return f
}

func (f *nameFlag) String() string { return f.value }
func (f *nameFlag) Type() string   { return "name" }

func (f *nameFlag) Set(name string) error {
	f.value = name
	return panel.CheckName(name)
}

// viewFlags say how a foreground command shows its panels.
type viewFlags struct {
	web                      netconfig.HTTP
	tokenFile, viewTokenFile string
	send                     *choiceFlag
	tui                      bool
	legends                  string
}

// addWeb adds the flags of the HTTP server.
func addWeb(cmd *cobra.Command) *viewFlags {
	f, flags := &viewFlags{}, cmd.Flags()
	flags.StringVar(&f.web.Address, "http", "",
		"serve HTTP at `ADDR`, or off (default "+netconfig.DefaultAddress+", or a free port if that is taken)")
	flags.StringVar(&f.tokenFile, "token-file", "",
		"read the operator's token from `FILE` (default: $"+netconfig.TokenVariable+")")
	flags.StringVar(&f.viewTokenFile, "view-token-file", "",
		"read the view-only token from `FILE` (default: $"+netconfig.ViewTokenVariable+")")
	flags.StringVar(&f.web.CertFile, "tls-cert", "", "serve HTTPS with the certificate in `FILE`")
	flags.StringVar(&f.web.KeyFile, "tls-key", "", "the `FILE` of that certificate's key")
	flags.StringArrayVar(&f.web.Hosts, "http-host", nil, "a further `NAME` by which browsers call this machine")
	f.send = addChoice(cmd, "http-send", "whether HTTP clients may send bytes as the host",
		"loopback", device.On, device.Off)
	return f
}

// addView adds the flags of a command that shows one panel.
func addView(cmd *cobra.Command) *viewFlags {
	f := addWeb(cmd)
	cmd.Flags().BoolVar(&f.tui, "tui", false, "show the panel, its keys and the traffic in this terminal")
	cmd.Flags().StringVar(&f.legends, "legends", "", "a `FILE` of KEY = TEXT lines, for what is printed on the keys")
	return f
}

// check reads the tokens into f.web, and rejects flags that cannot work before anything is opened.
func (f *viewFlags) check() (err error) {
	if f.tui {
		if err := tui.Check(); err != nil {
			return usageError{err}
		}
	}
	if !f.web.Enabled() {
		return nil
	}
	f.web.Token, err = netconfig.ReadToken(f.tokenFile, netconfig.TokenVariable)
	if err != nil {
		return err
	}
	f.web.ViewToken, err = netconfig.ReadToken(f.viewTokenFile, netconfig.ViewTokenVariable)
	if err != nil {
		return err
	}
	if f.send.value == device.On || f.send.value == device.Off {
		f.web.Send = new(f.send.value == device.On)
	}
	err = f.web.Check()
	switch {
	case errors.Is(err, netconfig.ErrNeedsToken):
		return usagef("%w: put one in a file for --token-file, or in $%s (openssl rand -hex 16 makes one)",
			err, netconfig.TokenVariable)
	case err != nil:
		return usageError{err}
	}
	return nil
}

// options returns the view options of the command's panel, and reads its legends.
func (f *viewFlags) options(cmd *cobra.Command, c device.Config) (o view.Options, err error) {
	o.History = f.tui || f.web.Enabled()
	if f.legends != "" {
		var notes []string
		o.Legends, notes, err = view.ReadLegends(f.legends, c)
		printNotes(cmd, notes)
	}
	return o, err
}
