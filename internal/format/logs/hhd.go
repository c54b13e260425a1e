package logs

import "github.com/faceplate-hmi/faceplate/internal/text/lazy"

var (
	// hhdBlock is a line such as "Request: 04.03.2025 09:15:01.20464 (+0.9540 seconds)".
	hhdBlock = lazy.Regexp(`^(Request|Answer): *(?:(` + stampPattern + `) *(?:\(\+.*\))?)?\s*$`)
	hhdPort  = lazy.Regexp(`^Port (?:opened by process|closed)`)
)

func detectHHD(s *sample) *Layout {
	block := hhdBlock().FindStringSubmatch(s.lines[0])
	if (block == nil || block[2] == "") && !hhdPort().MatchString(s.lines[0]) {
		return nil
	}
	return textLayout("a serial monitor's request view", true, hhd{})
}

// hhd reads the request view of HHD's serial monitors.
type hhd struct {
	nothingHeld
	side string
	data []byte
}

func (p *hhd) parse(out *output, line string) (err error) {
	line = plainSpaces(line)
	if block := hhdBlock().FindStringSubmatch(line); block != nil {
		p.side = block[1]
		if block[2] == "" {
			return nil
		}
		return out.setStamp(block[2])
	}
	if isBlank(line) || hhdPort().MatchString(line) {
		return nil
	}
	p.data, err = wholeRow(p.data, line, rowSize)
	out.add(p.side, p.data)
	return err
}
