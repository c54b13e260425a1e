package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// conversation is a capture whose pieces are written as SIDE:TEXT.
type conversation []string

func (c *conversation) Next() (traffic.Piece, error) {
	if len(*c) == 0 {
		return traffic.Piece{}, io.EOF
	}
	side, text, _ := strings.Cut((*c)[0], ":")
	*c = (*c)[1:]
	return traffic.Piece{Side: side, Chunk: wire.Chunk{Data: []byte(text)}}, nil
}

// scoreMarks takes each "!" for a command.
func scoreMarks(chunks []wire.Chunk) (score float64) {
	for _, c := range chunks {
		score += clearLead * float64(bytes.Count(c.Data, []byte("!")))
	}
	return score
}

func TestSides(t *testing.T) {
	long := "RX:" + strings.Repeat("x", lookAhead)
	for name, c := range map[string]struct {
		pieces                  conversation
		hostSide, want, warning string
	}{
		"commands beat length":     {conversation{"TX:12345", "RX:!"}, "", "panel 5, host 1", ""},
		"length decides otherwise": {conversation{"TX:1", "RX:abc"}, "", "panel 1, host 3", `--host-side "TX"`},
		"or who speaks first":      {conversation{"TX:12", "RX:abc"}, "", "host 2, panel 3", `--host-side "RX"`},
		"the flag wins":            {conversation{"TX:1", "RX:!!"}, "tx", "host 1, panel 2", ""},
		"a third side":             {conversation{"a:!", "b:12", "c:1"}, "", "host 1, panel 2", `such as "c"`},
		"a panel that speaks late": {conversation{long, "TX:1"}, "", "host 65536, panel 1", `--host-side "TX"`},
		"a host that speaks late":  {conversation{long, "TX:1"}, "TX", "panel 65536, host 1", ""},
	} {
		var got []string
		var warning string
		s, err := findSides(&c.pieces, lookAhead, Options{
			HostSide: c.hostSide, Score: scoreMarks, Note: func(string) {}, Warn: func(w string) { warning += w },
		})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for e, err := s.next(); err == nil; e, err = s.next() {
			got = append(got, fmt.Sprint(e.Kind, " ", len(e.Chunks[0].Data)))
		}
		warned := strings.Contains(warning, c.warning) && (c.warning != "" || warning == "")
		if strings.Join(got, ", ") != c.want || !warned {
			t.Errorf("%s: got %v with the warning %q", name, got, warning)
		}
	}
}

func TestAMistypedSideInALongCapture(t *testing.T) {
	s, err := findSides(&conversation{"RX:abc", "RX:d"}, 1, Options{Name: "in", HostSide: "RY"})
	for err == nil {
		_, err = s.next()
	}
	if errors.Is(err, io.EOF) || !strings.Contains(err.Error(), `no side "RY", but it has "RX"`) {
		t.Errorf("got %v", err)
	}
}
