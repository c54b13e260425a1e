package cli

import (
	"io"
	"os"
	"runtime"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/tool/demo"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func newDemo() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Try one panel of each family in the browser",
		Long: `Demo runs one panel of each family, each with a small sample host that speaks
the real protocol and answers the keys. It stores nothing.`,
		Example: `  faceplate demo
  faceplate demo --no-browser --http 127.0.0.1:9000`,
		Args: takes(0, 0),
	}
	flags := addWeb(cmd)
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the address")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !flags.web.Enabled() {
			return usagef("the demo is a web page, so it needs --http")
		}
		s, err := flags.start(cmd)
		if err != nil {
			return err
		}
		defer s.close()
		for _, sample := range demo.Samples() {
			if err := s.addSample(sample); err != nil {
				return err
			}
		}
		address, err := s.serve()
		if err != nil {
			return err
		}
		s.console.Printf("%s\n", labelled("page", address+"/"))
		for _, p := range s.views.All() {
			s.console.Printf("  %-8s %s\n", p.Name(), p.Model().Title)
		}
		s.console.Printf("Stop it with Ctrl-C.\n")
		if !*noBrowser {
			openBrowser(address)
		}
		<-s.ctx.Done()
		return nil
	}
	return cmd
}

func (s *foreground) addSample(e demo.Sample) error {
	config, err := catalog.Configure(e.Model, "", e.Settings...)
	if err != nil {
		return err
	}
	o := panel.Options{Name: e.Name, Config: config, Log: s.log.With("panel", e.Name)}
	p, err := s.addPanel(o, view.Options{Legends: e.Legends, History: true})
	if err == nil {
		go e.Run(s.ctx, p)
	}
	return err
}

// openBrowser opens an address in the background, if this machine has a desktop.
func openBrowser(address string) {
	if hasDesktop() {
		browser.Stdout, browser.Stderr = io.Discard, io.Discard
		go browser.OpenURL(address) //nolint:errcheck // the address is printed either way
	}
}

// hasDesktop reports whether a graphical browser can open. Without this check, a text
// browser could take over the terminal of an SSH login.
func hasDesktop() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.Getenv("SSH_CONNECTION") == ""
	}
	return os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}
