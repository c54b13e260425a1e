// Package capture reads captured serial traffic in any of three formats: raw bytes, a hex dump or a
// recording. It presents each as a stream of events, so that a tool need not know the format.
package capture

import (
	"bytes"
	"errors"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	readSize = 64 << 10
	// sniffSize is the most bytes that are examined to detect the format.
	sniffSize = 4096
)

// Source is an open capture.
type Source struct {
	// Header is nil unless the capture is a recording.
	Header *recording.Header

	recording *recording.Reader
	raw       io.Reader
	buf       []byte
	chunk     [1]wire.Chunk
}

// Open detects the format of in. A recording is recognized by its first line; other input is a hex
// dump if hex is set, and raw bytes otherwise. Hints, and notes on gaps in a recording, go to warn.
func Open(in io.Reader, name string, hex bool, warn func(string)) (*Source, error) {
	start, err := readStart(in)
	if err != nil {
		return nil, err
	}
	s := &Source{raw: io.MultiReader(bytes.NewReader(start), in), buf: make([]byte, readSize)}
	switch {
	case recording.LooksLike(start):
		s.recording, err = recording.NewReader(s.raw, name, warn)
		if err != nil {
			return nil, err
		}
		s.Header = &s.recording.Header
	case hex:
		s.raw = hexdump.NewReader(s.raw, name)
	case hexdump.LooksLike(start):
		warn(name + " looks like a hex dump: if it is one, add --input hex")
	}
	return s, nil
}

// readStart returns the first bytes of in. So as not to delay a live stream, it waits for more than
// one read only if the input may be a recording.
func readStart(in io.Reader) ([]byte, error) {
	const enough = 64 // bytes, for a header's first field in any encoding
	start := make([]byte, sniffSize)
	n, err := io.ReadAtLeast(in, start, 1)
	text := bytes.TrimLeft(start[:n], "\xef\xbb\xbf\xfe\xff\x00") // the bytes of any byte-order mark
	mayBeRecording := len(text) == 0 && start[0] != 0 || bytes.HasPrefix(text, []byte("{"))
	if err == nil && n < enough && mayBeRecording {
		var more int
		more, err = io.ReadAtLeast(in, start[n:], enough-n)
		n += more
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return start[:n], err
}

// Next returns the next event, which is valid until the next call, or [io.EOF]. Raw bytes and a hex
// dump are returned as bytes from the host at time 0, with a ninth bit still escaped as FF 00 X.
func (s *Source) Next() (recording.Event, error) {
	if s.recording != nil {
		return s.recording.Next()
	}
	n, err := io.ReadAtLeast(s.raw, s.buf, 1)
	s.chunk[0].Data = s.buf[:n]
	return recording.Event{Kind: recording.FromHost, Chunks: s.chunk[:]}, err
}
