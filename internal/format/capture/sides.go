package capture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// lookAhead is how many of a capture's first bytes decide which side is the host.
	lookAhead = 64 << 10
	// clearLead is how many bits of score tell a host's commands from a panel's keys and answers.
	clearLead = 8
)

// sides turns pieces of traffic into events from the host and from the panel.
type sides struct {
	o           Options
	pieces      traffic.Reader
	ahead       []traffic.Piece // read already, in order to find the host
	aheadErr    error           // what ended that reading
	host, panel string
	hasPanel    bool
	hostSpoke   bool
	leftOut     bool // a third side has been reported
	chunk       [1]wire.Chunk
}

// side is what one sender has in the start of a capture.
type side struct {
	label  string
	chunks []wire.Chunk
	bytes  int
	score  float64
}

// findSides reads about limit bytes of a capture, and decides which side is the host's.
func findSides(pieces traffic.Reader, limit int, o Options) (*sides, error) {
	s := &sides{o: o, pieces: pieces}
	found, _ := s.readAhead(limit)
	ended := errors.Is(s.aheadErr, io.EOF)
	if s.aheadErr != nil && !ended {
		return nil, s.aheadErr
	}
	slices.SortStableFunc(found, func(a, b *side) int { return cmp.Compare(b.bytes, a.bytes) })
	// A host asks before it is answered, which counts where neither side sends much more.
	if len(found) > 1 && found[1].label == s.ahead[0].Side && found[0].bytes < 2*found[1].bytes {
		found[0], found[1] = found[1], found[0]
	}
	var labels []string
	for _, side := range found {
		labels = append(labels, side.label)
	}
	switch {
	case o.HostSide != "" && slices.Equal(labels, []string{""}):
		return nil, fmt.Errorf("%s does not name the side that sent its bytes, so --host-side does not apply", o.Name)
	case o.HostSide != "":
		label, err := suggest.Choose("side", o.HostSide, labels)
		if err != nil && ended {
			return nil, fmt.Errorf("%s: %w", o.Name, err)
		}
		s.host = cmp.Or(label, o.HostSide)
	case len(found) > 1:
		s.host = guessHost(found, o)
	case len(found) == 1:
		s.host = labels[0]
	}
	if i := slices.IndexFunc(labels, func(label string) bool { return label != s.host }); i >= 0 {
		s.panel, s.hasPanel = labels[i], true
	}
	return s, nil
}

func (s *sides) readAhead(limit int) (found []*side, size int) {
	byLabel := map[string]*side{}
	for size < limit {
		p, err := s.pieces.Next()
		if err != nil {
			s.aheadErr = err
			break
		}
		p.Data = bytes.Clone(p.Data)
		s.ahead = append(s.ahead, p)
		size += max(len(p.Data), 1)
		if byLabel[p.Side] == nil {
			byLabel[p.Side] = &side{label: p.Side}
			found = append(found, byLabel[p.Side])
		}
		sender := byLabel[p.Side]
		sender.chunks, sender.bytes = append(sender.chunks, p.Chunk), sender.bytes+len(p.Data)
	}
	return found, size
}

// guessHost goes by what the bytes say, since a label such as TX depends on where the log was
// taken. found is sorted by how likely each side is, should the bytes not tell.
func guessHost(found []*side, o Options) string {
	const mostSides = 16 // scoring has a fixed cost for each
	byScore := slices.Clone(found[:min(len(found), mostSides)])
	for _, side := range byScore {
		side.score = max(o.Score(side.chunks), 0)
	}
	slices.SortStableFunc(byScore, func(a, b *side) int { return cmp.Compare(b.score, a.score) })
	if byScore[0].score-byScore[1].score >= clearLead {
		o.Note(fmt.Sprintf("the side %q is the host, since it sends a panel's commands", byScore[0].label))
		return byScore[0].label
	}
	o.Warn("the bytes do not tell which side is the host" + takenToBe(found[0].label, found[1].label))
	return found[0].label
}

func takenToBe(host, other string) string {
	return fmt.Sprintf(", so it is taken to be %q; otherwise add --host-side %q", host, other)
}

func (s *sides) next() (recording.Event, error) {
	for {
		p, err := s.nextPiece()
		if errors.Is(err, io.EOF) && s.o.HostSide != "" && !s.hostSpoke {
			err = fmt.Errorf("%s has no side %q, but it has %q", s.o.Name, s.host, s.panel)
		}
		if err != nil {
			return recording.Event{}, err
		}
		s.chunk[0] = p.Chunk
		e := recording.Event{At: p.At, Kind: recording.FromHost, Chunks: s.chunk[:]}
		switch {
		case strings.EqualFold(p.Side, s.host):
			s.hostSpoke = true
			return e, nil
		case p.Side == s.panel || !s.hasPanel:
			if !s.hasPanel && s.o.HostSide == "" {
				s.o.Warn("a second side began too late to show which is the host" + takenToBe(s.host, p.Side))
			}
			s.panel, s.hasPanel, e.Kind = p.Side, true, recording.FromPanel
			return e, nil
		case !s.leftOut:
			s.leftOut = true
			s.o.Warn(fmt.Sprintf("%s has more than two sides: all but %q and %q are left out, such as %q",
				s.o.Name, s.host, s.panel, p.Side))
		}
	}
}

func (s *sides) nextPiece() (traffic.Piece, error) {
	switch {
	case len(s.ahead) > 0:
		p := s.ahead[0]
		s.ahead = s.ahead[1:]
		return p, nil
	case s.aheadErr != nil:
		return traffic.Piece{}, s.aheadErr
	}
	return s.pieces.Next()
}
