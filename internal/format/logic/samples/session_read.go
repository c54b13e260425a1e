package samples

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

const (
	wordSize   = 8
	bufferSize = 64 << 10
)

// sessionReader finds the changes in a session's samples.
type sessionReader struct {
	*session
	unread []*zip.File   // the first is the chunk being read
	chunk  io.ReadCloser // nil between chunks

	buffer    []byte
	pos, end  int   // buffer[pos:end] is not yet scanned
	discarded int64 // bytes that came before the buffer

	mask    uint64    // the bits of the wanted channels
	repeat  uint64    // a sample times this fills a word with copies of it
	indexes [64]int32 // for each wanted bit, the index of its channel

	started bool
	sample  uint64  // the latest sample, masked
	changed uint64  // its changed bits that are not yet returned
	at      float64 // its time
}

func (s *session) Read(channels []int) Reader {
	// The spare word lets a load at the last sample run past it.
	r := &sessionReader{session: s, unread: s.chunks, buffer: make([]byte, bufferSize+wordSize)}
	for i, channel := range channels {
		r.mask |= 1 << s.bits[channel]
		r.indexes[s.bits[channel]] = int32(i)
	}
	for i := range wordSize / s.unitSize {
		r.repeat |= 1 << (8 * s.unitSize * i)
	}
	return r
}

func (r *sessionReader) Next() (Change, error) {
	for r.changed == 0 {
		if r.end-r.pos < r.unitSize {
			err := r.fill()
			if err != nil {
				return Change{At: r.now()}, err
			}
			continue
		}
		if r.started {
			r.skipUnchanged()
		}
		sample := binary.LittleEndian.Uint64(r.buffer[r.pos:]) & r.mask
		r.changed = sample ^ r.sample
		if !r.started {
			r.started, r.changed = true, r.mask
		}
		if r.changed != 0 {
			r.sample, r.at = sample, r.now()
		}
		r.pos += r.unitSize
	}
	bit := bits.TrailingZeros64(r.changed)
	r.changed &= r.changed - 1
	return Change{At: r.at, Channel: r.indexes[bit], High: r.sample>>bit&1 == 1}, nil
}

// now returns the time of the sample at pos.
func (r *sessionReader) now() float64 {
	return float64((r.discarded+int64(r.pos))/int64(r.unitSize)) / r.rate
}

// skipUnchanged passes over samples that equal the latest one, a word at a time. It leaves
// at least one sample to scan.
func (r *sessionReader) skipUnchanged() {
	same, mask := r.sample*r.repeat, r.mask*r.repeat
	step := wordSize / r.unitSize * r.unitSize
	rest := r.buffer[r.pos:r.end]
	for len(rest) >= 2*wordSize && binary.LittleEndian.Uint64(rest)&mask == same {
		rest = rest[step:]
	}
	r.pos = r.end - len(rest)
}

// fill unpacks more samples. One sample may lie across two chunks.
func (r *sessionReader) fill() error {
	r.discarded += int64(r.pos)
	r.pos, r.end = 0, copy(r.buffer, r.buffer[r.pos:r.end])
	if len(r.unread) == 0 {
		if r.end > 0 {
			return errors.New("the samples end within a sample, so the metadata's unitsize is wrong")
		}
		return io.EOF
	}
	if r.chunk == nil {
		chunk, err := r.unread[0].Open()
		if err != nil {
			return damaged(r.unread[0], err)
		}
		r.chunk = chunk
	}
	n, err := r.chunk.Read(r.buffer[r.end:bufferSize])
	r.end += n
	if errors.Is(err, io.EOF) {
		err = r.chunk.Close()
		r.chunk, r.unread = nil, r.unread[1:]
		return err
	}
	if err != nil {
		return damaged(r.unread[0], err)
	}
	return nil
}
