package logic_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

const text = "\x1bE\x1bI@@Boiler 2: 74.5 C\r\nPump running, valve 38%\r\nPress F1 to QUIT\r\n"

func sender(baud int, format string) uart.Transmitter {
	f, err := wire.ParseFormat(format)
	if err != nil {
		panic(err)
	}
	return uart.Transmitter{Port: wire.Port{Baud: baud, Format: f}}
}

// send returns a wave that carries data after 20 ms of rest.
func send(t uart.Transmitter, data string) *uart.Wave {
	return t.Wave(20*time.Millisecond, wire.Chunk{Data: []byte(data)})
}

// addPulse inverts a wave for a while.
func addPulse(w *uart.Wave, at, width time.Duration) {
	w.Edges = append(w.Edges, at, at+width)
	slices.Sort(w.Edges)
}

// startAt returns what an analyser sees that is started late.
func startAt(w *uart.Wave, from time.Duration) *uart.Wave {
	late := &uart.Wave{StartsLow: !w.High(from)}
	for _, at := range w.Edges {
		if at > from {
			late.Edges = append(late.Edges, at-from)
		}
	}
	return late
}

// result is all that a capture gives.
type result struct {
	channels []logic.Channel
	pieces   []traffic.Piece
	data     map[string]string
	warnings string
}

func decode(file []byte, o logic.Options) (result, error) {
	data := io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
	return readAll(func(warn func(string)) (*logic.Capture, error) { return logic.Open(data, "test", o, warn) })
}

func readAll(open func(warn func(string)) (*logic.Capture, error)) (result, error) {
	r := result{data: make(map[string]string)}
	c, err := open(func(warning string) { r.warnings += warning + "\n" })
	if err != nil {
		return r, err
	}
	r.channels = c.Channels
	sides := make(map[string][]byte)
	for {
		piece, err := c.Next()
		if errors.Is(err, io.EOF) {
			for side, data := range sides {
				r.data[side] = string(data)
			}
			return r, nil
		}
		if err != nil {
			return r, err
		}
		piece.Data = bytes.Clone(piece.Data)
		r.pieces = append(r.pieces, piece)
		sides[piece.Side] = append(sides[piece.Side], piece.Data...)
	}
}

func mustDecode(t *testing.T, file []byte, o logic.Options) result {
	t.Helper()
	r, err := decode(file, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// lines describes the channels, as in "D0 9600 8n1 inverted".
func (r result) lines() string {
	var all []string
	for _, c := range r.channels {
		s := fmt.Sprintf("%s %d %s%s", c.Name, c.Line.Baud, c.Line.Format, strings.Join(c.Line.Formats, "|"))
		if c.Line.Inverted {
			s += " inverted"
		}
		if c.Line.NinthBit {
			s += " ninth"
		}
		all = append(all, s)
	}
	return strings.Join(all, ", ")
}

// expect checks the channels, and the bytes of each.
func (r result) expect(t *testing.T, lines string, data ...string) {
	t.Helper()
	if r.lines() != lines {
		t.Fatalf("found %q, want %q\n%s", r.lines(), lines, r.warnings)
	}
	for i, want := range data {
		if got := r.data[r.channels[i].Name]; got != want {
			t.Errorf("%s has %.200q, want %.200q", r.channels[i].Name, got, want)
		}
	}
}

func (r result) expectWarning(t *testing.T, want string) {
	t.Helper()
	if !strings.Contains(r.warnings, want) {
		t.Errorf("no warning has %q:\n%s", want, r.warnings)
	}
}
