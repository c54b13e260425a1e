package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/ui/tui"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/internal/ui/web"
)

const (
	httpOff = "off"

	// A token is never an argument, which every user of the machine could read.
	tokenVariable     = "FACEPLATE_TOKEN"
	viewTokenVariable = "FACEPLATE_VIEW_TOKEN"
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

// viewFlags say how a live command shows its panels.
type viewFlags struct {
	web                      web.Options
	tokenFile, viewTokenFile string
	send                     *choiceFlag
	tui                      bool
	legends                  string
}

// addWeb adds the flags of the HTTP server.
func addWeb(cmd *cobra.Command) *viewFlags {
	f, flags := &viewFlags{}, cmd.Flags()
	flags.StringVar(&f.web.Address, "http", "", "serve HTTP at `ADDR`, or off (default "+web.DefaultAddress+", or a free port if that is taken)")
	flags.StringVar(&f.tokenFile, "token-file", "", "read the operator's token from `FILE` (default: $"+tokenVariable+")")
	flags.StringVar(&f.viewTokenFile, "view-token-file", "", "read the view-only token from `FILE` (default: $"+viewTokenVariable+")")
	flags.StringVar(&f.web.CertFile, "tls-cert", "", "serve HTTPS with the certificate in `FILE`")
	flags.StringVar(&f.web.KeyFile, "tls-key", "", "the `FILE` of that certificate's key")
	flags.StringArrayVar(&f.web.Hosts, "http-host", nil, "a further `NAME` by which browsers call this machine")
	f.send = addChoice(cmd, "http-send", "whether HTTP clients may send bytes as the host", "loopback", device.On, device.Off)
	return f
}

// addView adds the flags of a command that shows one panel.
func addView(cmd *cobra.Command) *viewFlags {
	f := addWeb(cmd)
	cmd.Flags().BoolVar(&f.tui, "tui", false, "show the panel, its keys and the traffic in this terminal")
	cmd.Flags().StringVar(&f.legends, "legends", "", "a `FILE` of KEY = TEXT lines, for what is printed on the keys")
	return f
}

func (f *viewFlags) servesHTTP() bool { return !strings.EqualFold(f.web.Address, httpOff) }

// check completes f.web, and refuses what cannot work before anything is opened.
func (f *viewFlags) check() (err error) {
	if f.tui {
		if err := tui.Check(); err != nil {
			return usageError{err}
		}
	}
	if !f.servesHTTP() {
		return nil
	}
	if f.web.Token, err = readSecret(f.tokenFile, tokenVariable); err != nil {
		return err
	}
	if f.web.ViewToken, err = readSecret(f.viewTokenFile, viewTokenVariable); err != nil {
		return err
	}
	if f.send != nil && (f.send.value == device.On || f.send.value == device.Off) {
		f.web.Send = new(f.send.value == device.On)
	}
	switch err := f.web.Check(); {
	case errors.Is(err, web.ErrNeedsToken):
		return usagef("%w: put one in a file for --token-file, or in $%s (openssl rand -hex 16 makes one)", err, tokenVariable)
	case err != nil:
		return usageError{err}
	}
	return nil
}

// readSecret reads a file or, if none is named, a variable of the environment.
func readSecret(path, variable string) (string, error) {
	if path == "" {
		return strings.TrimSpace(os.Getenv(variable)), nil
	}
	const maxSize = 4 << 10
	text, err := textfile.Read(path, maxSize)
	if text = strings.TrimSpace(text); err == nil && text == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return text, err
}

// options returns how to show the command's one panel.
func (f *viewFlags) options(cmd *cobra.Command, c device.Config) (o view.Options, err error) {
	o.History = f.tui || f.servesHTTP()
	if f.legends != "" {
		var notes []string
		o.Legends, notes, err = view.ReadLegends(f.legends, c)
		for _, note := range notes {
			cmd.PrintErrln(note)
		}
	}
	return o, err
}
