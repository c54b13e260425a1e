package logs

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// output collects what a parser finds in a line: pieces, times and warnings.
type output struct {
	name string
	line int
	warn func(string)
	clock

	queue    []run
	taken    int      // how many of queue have been returned
	sawBytes bool     // a piece has been added
	warned   []string // the formats of the warnings so far
}

// run is a piece that occurs count times in a row.
type run struct {
	traffic.Piece
	count int64
}

// add appends bytes at the clock's time. They must not change until the parser's next call.
func (o *output) add(side string, data []byte) {
	o.addPiece(traffic.Piece{At: o.elapsed, Side: side, Chunk: wire.Chunk{Data: data}}, 1)
}

func (o *output) addPiece(piece traffic.Piece, count int64) {
	if len(piece.Data) > 0 && count > 0 {
		o.queue, o.sawBytes = append(o.queue, run{piece, count}), true
	}
}

// take removes the next piece, if there is one.
func (o *output) take() (traffic.Piece, bool) {
	if o.taken == len(o.queue) {
		clear(o.queue)
		o.queue, o.taken = o.queue[:0], 0
		return traffic.Piece{}, false
	}
	next := &o.queue[o.taken]
	piece := next.Piece
	count := min(next.count, int64(max(pieceSize/len(piece.Data), 1)))
	if count > 1 {
		piece.Data = bytes.Repeat(piece.Data, int(count))
	}
	next.count -= count
	if next.count == 0 {
		o.taken++
	}
	return piece, true
}

// warnOnce warns about the current line, unless an earlier line had the same kind of warning.
func (o *output) warnOnce(format string, args ...any) {
	if !slices.Contains(o.warned, format) {
		o.warned = append(o.warned, format)
		o.warn(o.locate(fmt.Errorf(format, args...)).Error())
	}
}

// locate adds the file and the line to an error, unless it is nil.
func (o *output) locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", o.name, o.line, err)
}
