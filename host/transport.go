package host

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// transport is the part of a [line.Line] that a bus needs.
type transport interface {
	Send(ctx context.Context, chunks ...wire.Chunk) error
	Status() line.Status
	io.Closer
}

// stream adapts an [io.ReadWriter] to a transport.
type stream struct {
	io.ReadWriter
	escapes bool
	writing chan struct{}
	ended   atomic.Bool
}

func openStream(rw io.ReadWriter, port wire.Port, receive func([]byte)) *stream {
	s := &stream{ReadWriter: rw, escapes: port.NinthBit, writing: make(chan struct{}, 1)}
	go func() {
		defer s.ended.Store(true)
		buf := make([]byte, 1024)
		for {
			n, err := rw.Read(buf)
			receive(buf[:n])
			if err != nil {
				return
			}
		}
	}()
	return s
}

func (s *stream) Send(ctx context.Context, chunks ...wire.Chunk) error {
	var data []byte
	for _, c := range chunks {
		if s.escapes {
			data = wire.AppendEscaped(data, c)
		} else {
			data = append(data, c.Data...)
		}
	}
	// A write cannot be interrupted, so it runs in a goroutine. If it blocks, the next one waits for it.
	select {
	case s.writing <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	written := make(chan error, 1)
	go func() {
		_, err := s.Write(data)
		<-s.writing
		written <- err
	}()
	select {
	case err := <-written:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *stream) Status() line.Status {
	return line.Status{Address: "the stream", Connected: !s.ended.Load()}
}

func (s *stream) Close() error {
	if closer, ok := s.ReadWriter.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
