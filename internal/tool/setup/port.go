package setup

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
	"github.com/faceplate-hmi/faceplate/line"
)

// routePort adds the routes of the Port step.
func (s *Server) routePort() {
	var known []string // the ports at the first look
	handle(s, "GET /ports", func(none) ([]ports.Port, error) {
		list, err := ports.List()
		if known == nil {
			known = []string{}
			for _, p := range list {
				known = append(known, p.Name)
			}
		}
		return markNew(list, known), err
	})
	handleChange(s, "POST /line", s.setLine)
}

// markNew marks the ports that have come since setup started, for systems that do not tell when.
func markNew(list []ports.Port, known []string) []ports.Port {
	for i, p := range list {
		if p.Plugged.IsZero() && !slices.Contains(known, p.Name) {
			list[i].JustPlugged = true
		}
	}
	return append([]ports.Port{}, list...)
}

type lineChoice struct {
	Line     string `json:"line"`
	RS485    bool   `json:"rs485"`
	DropEcho bool   `json:"drop_echo"`
}

func (s *Server) setLine(in lineChoice) error {
	old := s.draft.Line
	err := s.edit(func(e *config.Entry) (err error) {
		if in.Line != old { // the file's own line may be of any kind, or unplugged
			e.Line, err = checkLine(in.Line)
		}
		e.RS485, e.DropEcho = in.RS485, in.DropEcho
		if spec, _ := line.Parse(e.Line); err == nil && e.RS485 && spec.OnNetwork() {
			return fmt.Errorf("only a serial port can switch RS-485 with RTS, so turn that off for %s", e.Line)
		}
		return err
	})
	if s.draft.Line != old {
		s.freeLine()
	}
	return err
}

// checkLine returns the canonical name of a line that the user has given on the page. It must be a
// serial device or on the network, because a pty would create a file.
func checkLine(text string) (string, error) {
	const forms = "a serial port such as /dev/ttyUSB0 or COM3, tcp://HOST:PORT or rfc2217://HOST:PORT"
	text = strings.TrimSpace(text)
	if text == "" {
		return "", fmt.Errorf("choose a port, or type %s", forms)
	}
	spec, err := line.Parse(text)
	name := spec.String()
	switch {
	case err == nil && spec.OnNetwork():
		return name, nil
	case err == nil && runtime.GOOS == "windows" && strings.HasPrefix(name, "COM"):
		return name, nil
	case err != nil || runtime.GOOS == "windows" || !filepath.IsAbs(name):
		return "", fmt.Errorf("%.80q is not a port. Type %s", text, forms)
	}
	info, err := os.Stat(name)
	if err != nil {
		return "", fmt.Errorf("%s is not there. Plug the adapter in, or check the name", name)
	}
	if info.Mode()&fs.ModeCharDevice == 0 {
		return "", fmt.Errorf("%s is not a serial port. Type %s", name, forms)
	}
	return name, nil
}
