// Package samples reads a logic analyser's file as a stream of level changes. It knows
// sigrok's session files (.sr) and value change dumps (VCD), and nothing of serial lines,
// which package logic finds in the changes.
package samples

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// Change says that a channel has taken a level. A channel's first change gives the level
// at which it starts, and the later ones alternate.
type Change struct {
	At      float64 // in seconds since the capture began
	Channel int32   // an index into the list given to Read
	High    bool
}

// Channel is one wire of a capture.
type Channel struct {
	Name string
	// Aliases are the other names that a VCD file has for the wire.
	Aliases []string
	// InVector says that the wire is one bit of a VCD vector.
	InVector bool
}

// File is an open capture.
type File interface {
	Channels() []Channel
	// Resolution returns the smallest step of time, in seconds.
	Resolution() float64
	// Read starts a pass over the changes of the channels with these indexes.
	Read(channels []int) Reader
}

// Reader is one pass over a file.
type Reader interface {
	// Next returns the next change in order of time. With io.EOF, At is the end of the capture.
	Next() (Change, error)
}

// SniffLength is how much of a file's start is enough for Detect.
const SniffLength = 4096

// Detect names the kind of file that begins with start, or returns "".
func Detect(start []byte) string {
	switch {
	case isSession(start):
		return "a sigrok session (.sr)"
	case isVCD(start):
		return "a value change dump (VCD)"
	}
	return ""
}

// Open reads the header of a capture.
func Open(data *io.SectionReader) (File, error) {
	start := make([]byte, SniffLength)
	n, err := data.ReadAt(start, 0)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case bytes.HasPrefix(start[:n], []byte(zipSignature)):
		return openSession(data)
	case isVCD(start[:n]):
		return openVCD(data)
	}
	return nil, errors.New("this is neither a sigrok session (.sr) nor a value change dump (VCD)")
}

// maxName is the most characters of a name that are kept.
const maxName = 200

// printable makes a name from a file safe to show in a terminal.
func printable(name string) string {
	runes := []rune(strings.TrimSpace(name))
	runes = runes[max(0, len(runes)-maxName):]
	for i, r := range runes {
		if !unicode.IsPrint(r) {
			runes[i] = '?'
		}
	}
	return string(runes)
}

// makeUnique numbers the channels that have no name, or that of an earlier one.
func makeUnique(channels []Channel) {
	taken := make(map[string]bool)
	for i := range channels {
		name := &channels[i].Name
		for *name == "" || taken[*name] {
			*name += "#" + strconv.Itoa(i)
		}
		taken[*name] = true
	}
}
