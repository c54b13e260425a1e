package logs

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// portmonRequest is an event's number, its time or duration, the process, the request and the port.
	portmonRequest = lazy.Regexp(`^(\d+)\s+(?:(` + timePattern + `)|\d+[.,]\d+)` +
		`\s+.*?\s((?:IRP_M|IOCTL_)\w+)\s+(\S+)`)
	// portmonResult is the second line that an event has when Portmon logs straight to a file.
	portmonResult = lazy.Regexp(`^(\d+)\s+(?:(` + timePattern + `)|\d+[.,]\d+)\s+[A-Z][A-Z ]+(?:\s|$)`)
	portmonData   = lazy.Regexp(`\sLength (\d+):(.*)`)
	portmonHeader = lazy.Regexp(`^\[\\\\.*\]\s*$`)
)

func detectPortmon(s *sample) *Layout {
	if portmonRequest().MatchString(s.lines[0]) || portmonHeader().MatchString(s.lines[0]) && s.has(portmonRequest()) {
		return textLayout("a Portmon log", true, portmon{})
	}
	return nil
}

// portmon reads a log of Sysinternals' Portmon.
type portmon struct {
	nothingHeld
	ports ports
	reads map[string]string // the port of each read whose result is still due, by its number
	data  []byte
}

func (p *portmon) parse(out *output, line string) error {
	const mostPending = 1 << 10
	var stamp, side string
	found := portmonData().FindStringSubmatch(line)
	if request := portmonRequest().FindStringSubmatch(line); request != nil {
		stamp = request[2]
		switch request[3] {
		case "IRP_MJ_WRITE":
			side = p.ports.side(request[4], "write")
		case "IRP_MJ_READ":
			side = p.ports.side(request[4], "read")
			if p.reads == nil || len(p.reads) > mostPending {
				p.reads = map[string]string{}
			}
			if found == nil {
				p.reads[request[1]] = side
			}
		}
	} else if result := portmonResult().FindStringSubmatch(line); result != nil {
		stamp, side = result[2], p.reads[result[1]]
		delete(p.reads, result[1])
	} else if !isBlank(line) && !portmonHeader().MatchString(line) {
		return strayLine(line, "Portmon")
	}
	if side == "" || found == nil {
		return nil
	}
	if stamp != "" {
		if err := out.setStamp(stamp); err != nil {
			return err
		}
	}
	return p.add(out, side, atoi(found[1]), found[2])
}

func (p *portmon) add(out *output, side string, length int, text string) (err error) {
	p.data, err = hexPairs(p.data[:0], text)
	asText := strings.TrimSuffix(strings.TrimPrefix(text, " "), "\t")
	switch {
	case err == nil && len(p.data) == length:
		out.add(side, p.data)
		return nil
	case err != nil || len(asText) == length && len(p.data) < rowSize:
		return fmt.Errorf("%sturn on Options > Show Hex in Portmon, and log again", dotsForControls)
	}
	return fmt.Errorf("the log shows %d of %d bytes: raise Edit > Max Output Bytes in Portmon, and log again",
		len(p.data), length)
}

// ports names the sides in a log that may cover several ports.
type ports struct{ first string }

// side returns the direction alone for the first port, and adds the name of any other.
func (p *ports) side(port, direction string) string {
	if p.first == "" {
		p.first = port
	}
	if port == p.first {
		return direction
	}
	return port + " " + direction
}
