package replay

import (
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxLineBytes is how many of the host's bytes go on one line of a script.
const maxLineBytes = 48

// sendLine is a command and the text that follows it.
type sendLine struct {
	chunks  []wire.Chunk
	size    int
	command string // its name, if it has one
}

func (l *sendLine) add(b byte, marked bool) {
	if len(l.chunks) == 0 || l.chunks[len(l.chunks)-1].Marked != marked {
		l.chunks = append(l.chunks, wire.Chunk{Marked: marked})
	}
	last := &l.chunks[len(l.chunks)-1]
	last.Data = append(last.Data, b)
	l.size++
}

func (l *sendLine) notation() string {
	parts := make([]string, len(l.chunks))
	for i, c := range l.chunks {
		parts[i] = c.String()
	}
	return strings.Join(parts, " ")
}

// splitter cuts the host's bytes into lines where commands begin. It runs a device under
// timing=instant rather than a parser, since the command table may change along the way.
type splitter struct {
	device *device.Device
	offset int64
	starts map[int64]string // the commands' names
}

func newSplitter(f *File) (*splitter, error) {
	s := &splitter{starts: map[int64]string{}}
	config, memory, err := f.Header.Configure(device.SettingTiming + "=" + instantTiming)
	if err != nil {
		return nil, err
	}
	s.device, err = device.New(config, device.Wiring{Memory: memory, Trace: func(offset int64, t *wire.Token) {
		if t.Command != nil {
			s.starts[offset] = t.Command.Name
		}
	}})
	return s, err
}

func (s *splitter) split(at time.Duration, chunks []wire.Chunk) (lines []sendLine) {
	clear(s.starts)
	s.device.Advance(at)
	for _, c := range chunks {
		s.device.Receive(c)
	}
	for _, c := range chunks {
		for i, b := range c.Data {
			command, starts := s.starts[s.offset]
			if starts || c.Marked && i == 0 || len(lines) == 0 || lines[len(lines)-1].size == maxLineBytes {
				lines = append(lines, sendLine{command: command})
			}
			lines[len(lines)-1].add(b, c.Marked)
			s.offset++
		}
	}
	return lines
}
