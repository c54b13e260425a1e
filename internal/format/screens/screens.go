// Package screens cuts a stream of text into screens, as they come.
package screens

import (
	"errors"
	"io"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// maxRowBytes is far more than a row shows. The rest of a line is dropped.
const maxRowBytes = 1024

// Stream is the screens of a text. A screen ends when it is full, at a form feed,
// after a pause, and at the end. An empty line straight after a full screen only
// sets it apart from the next.
type Stream struct {
	// Newest holds the latest screen that has not been taken, and is closed at the end.
	Newest chan []string

	height  int
	rows    []string
	row     []byte
	wasFull bool
	err     error
}

// Read starts reading. A pause of 0 never ends a screen.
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
	go s.gather(pieces, pause)
	return s
}

// Err returns why the reading failed, once Newest is closed.
func (s *Stream) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

func (s *Stream) gather(pieces <-chan []byte, pause time.Duration) {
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
				s.take(b)
			}
		}
	}
}

func (s *Stream) take(b byte) {
	wasFull := s.wasFull
	s.wasFull = false
	switch {
	case b == '\f':
		s.endScreen()
		s.wasFull = true // as after a full screen, the line end that follows is no row
	case b == '\n' && !wasFull:
		if s.endRow(); len(s.rows) == s.height {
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
	if s.wasFull = false; len(s.row) > 0 {
		s.endRow()
	}
	if len(s.rows) == 0 {
		return
	}
	select {
	case <-s.Newest: // the panel is slower than the text
	default:
	}
	s.Newest <- s.rows
	s.rows = nil
}
