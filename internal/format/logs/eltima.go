package logs

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// eltimaEvent is a line such as "[04/03/2025 09:15:01] Written data (COM2)" or "... - Open port COM2".
var eltimaEvent = lazy.Regexp(`^\[(` + stampPattern + `)\][\s-]+` +
	`(?:(Written|Read) data(?: \((.*?)\))?|\w+ port\b)`)

func detectEltima(s *sample) *Layout {
	if event := eltimaEvent().FindStringSubmatch(s.lines[0]); event == nil || !strings.Contains(s.text, " data") {
		return nil
	}
	return textLayout("a serial monitor's dump view", true, eltima{})
}

// eltima reads the dump view of Eltima's Serial Port Monitor.
type eltima struct {
	nothingHeld
	ports ports
	side  string
	data  []byte
}

func (p *eltima) parse(out *output, line string) (err error) {
	line = plainSpaces(line)
	if event := eltimaEvent().FindStringSubmatch(line); event != nil {
		p.side = p.ports.side(event[3], event[2])
		return out.setStamp(event[1])
	}
	if isBlank(line) {
		return nil
	}
	p.data, err = wholeRow(p.data, line, rowSize)
	out.add(p.side, p.data)
	return err
}
