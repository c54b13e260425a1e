package install

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

const (
	kioskService = "faceplate-kiosk.service"
	kioskUser    = "faceplate-kiosk"
	kioskFile    = configDir + "/kiosk.env"
	kioskSetting = "KIOSK_URL="
)

// pageURL returns the address at which a browser on this computer finds the server.
func pageURL(web netconfig.HTTP) string {
	host, port, _ := net.SplitHostPort(cmp.Or(web.Address, netconfig.DefaultAddress))
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	page := url.URL{Scheme: "http", Host: net.JoinHostPort(host, port)}
	if web.CertFile != "" {
		page.Scheme = "https"
	}
	return page.String()
}

func (in *installation) kioskURLOf(p *config.Panel) string {
	return pageURL(in.config.Web) + "/panels/" + url.PathEscape(p.Name) + "/kiosk"
}

func (in *installation) planKiosk() (err error) {
	web, panels := in.config.Web, in.config.Panels
	if !in.Kiosk {
		present, err := os.ReadFile(in.at(kioskFile))
		isShown := func(p *config.Panel) bool { return strings.Contains(string(present), in.kioskURLOf(p)) }
		if err == nil && (!web.Enabled() || !slices.ContainsFunc(panels, isShown)) {
			in.note("%s does not serve the kiosk's page (see %s): add --kiosk to change that page", in.File, kioskFile)
		}
		return nil
	}
	shown := panels[0]
	switch {
	case !web.Enabled() || strings.HasSuffix(web.Address, ":0"):
		return fmt.Errorf("the kiosk needs the page at a fixed port: write http = %q in %s",
			netconfig.DefaultAddress, in.File)
	case in.KioskPanel != "":
		shown, err = suggest.Find("panel", in.KioskPanel, panels, func(p *config.Panel) string { return p.Name })
		if err != nil {
			return err
		}
	case len(panels) > 1:
		return fmt.Errorf("%s has %d panels: choose the kiosk's, as in --panel %s", in.File, len(panels), shown.Name)
	}
	if !in.has("cage") || !in.has("chromium") || !in.has("curl") || !in.has("Xwayland") {
		return errors.New("the kiosk needs more programs: sudo apt install cage chromium curl xwayland")
	}
	if web.Token != "" || web.ViewToken != "" {
		in.note("the kiosk will ask for the token once, so have a keyboard at hand")
	}
	in.kioskURL = in.kioskURLOf(shown)
	return nil
}

// enableKiosk does not start the kiosk, since that would end the desktop or the login in which this runs.
func (in *installation) enableKiosk() error {
	if !in.Kiosk {
		return nil
	}
	if _, err := in.addUser(kioskUser); err != nil {
		return err
	}
	err := in.put(file{
		what: "the address " + in.kioskURL, path: kioskFile, mode: publicMode, backUp: true,
		data: []byte(kioskSetting + in.kioskURL + "\n"),
	})
	if err == nil {
		err = in.do("have the kiosk take the screen, in place of any desktop, from the next boot on",
			"systemctl", "enable", kioskService)
	}
	if err == nil {
		err = in.do("restart the kiosk if it is running", "systemctl", "try-restart", kioskService)
	}
	return err
}
