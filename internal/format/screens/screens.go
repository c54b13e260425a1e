// Package screens splits a stream of text into screens as it arrives, so that a program's output
// can be piped to a panel.
package screens

import (
	"errors"
	"io"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// maxRowBytes limits the memory for one line. It is far more than a row shows, and the rest of a
// longer line is dropped.
const maxRowBytes = 1024

// Stream delivers the screens of a text. A screen ends when it is full, at a form feed, after a
// pause, and at the end of the input. An empty line directly after a full screen is a separator,
// not a row.
type Stream struct {
	// Newest holds the latest screen that has not been received. It is closed at the end of the
	// input.
	Newest chan []string

	height  int
	rows    []string
	row     []byte
	wasFull bool
	err     error
}

// Read starts reading screens of height rows from r in the background. A pause of 0 means that
// silence never ends a screen.
func Read(r io.Reader, height int, pause time.Duration) *Stream {
	s := &Stream{Newest: make(chan []string, 1), height: height}
	pieces := make(chan []byte)
	go func() {
		defer close(pieces)
		for text := textfile.NewReader(r); s.err == nil; {
			buf := make([]byte, 4096)
			var n int
			n, s.err = text.Read(buf)
			pieces <- buf[:n]
		}
	}()
	go s.splitScreens(pieces, pause)
	return s
}

// Err returns the error that ended the input, or nil. Call it only after Newest is closed.
func (s *Stream) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

func (s *Stream) splitScreens(pieces <-chan []byte, pause time.Duration) {
	defer close(s.Newest)
	defer s.endScreen()
	for {
		var paused <-chan time.Time
		if pause > 0 && (len(s.rows)+len(s.row) > 0 || s.wasFull) {
			paused = time.After(pause)
		}
		select {
		case <-paused:
			s.endScreen()
		case piece, more := <-pieces:
			if !more {
				return
			}
			for _, b := range piece {
				s.addByte(b)
			}
		}
	}
}

func (s *Stream) addByte(b byte) {
	wasFull := s.wasFull
	s.wasFull = false
	switch {
	case b == '\f':
		s.endScreen()
		s.wasFull = true // a newline directly after a form feed is not an empty row
	case b == '\n' && !wasFull:
		s.endRow()
		if len(s.rows) == s.height {
			s.endScreen()
			s.wasFull = true
		}
	case b != '\n' && len(s.row) < maxRowBytes:
		s.row = append(s.row, b)
	}
}

func (s *Stream) endRow() {
	s.rows, s.row = append(s.rows, textfile.FromCodePage(string(s.row))), s.row[:0]
}

func (s *Stream) endScreen() {
	s.wasFull = false
	if len(s.row) > 0 {
		s.endRow()
	}
	if len(s.rows) == 0 {
		return
	}
	select {
	case <-s.Newest: // drop a screen that the receiver was too slow to take
	default:
	}
	s.Newest <- s.rows
	s.rows = nil
}
