package logs

import "github.com/faceplate-hmi/faceplate/internal/text/lazy"

// spyLine is a line of pySerial's spy:// handler: a time, an event, and for TX and RX an offset.
var spyLine = lazy.Regexp(`^(\d{6,}\.\d{3}) (?:(TX|RX) {3}[[:xdigit:]]{4,}  |[A-Z][-A-Z]{1,3} )`)

func detectSpy(s *sample) *Layout {
	if !spyLine().MatchString(s.lines[0]) {
		return nil
	}
	return s.fitting(textLayout("a log of pySerial's spy://", true, spy{}))
}

type spy struct {
	nothingHeld
	data []byte
}

func (p *spy) parse(out *output, line string) (err error) {
	event := spyLine().FindStringSubmatch(line)
	switch {
	case event == nil && !isBlank(line):
		return strayLine(line, "spy://")
	case event == nil || event[2] == "":
		return nil
	}
	if err := out.setSeconds(event[1]); err != nil {
		return err
	}
	p.data, err = wholeRow(p.data, line[len(event[0]):], rowSize)
	out.add(event[2], p.data)
	return err
}
