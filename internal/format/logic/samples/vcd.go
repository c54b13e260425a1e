package samples

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// The limits of a VCD file.
const (
	maxWord        = 1 << 20
	maxDeclaration = 4 << 10 // bytes of one $var, $scope or $timescale, and of a scope's path
	maxWires       = 100_000
	maxVectorWidth = 64
)

// vcd is a value change dump: declarations up to $enddefinitions, then times and new values.
type vcd struct {
	data           *io.SectionReader
	ticksPerSecond float64
	channels       []Channel
	wires          []vcdWire // one for each channel
}

// vcdWire is one bit of a variable.
type vcdWire struct {
	code string // what the value changes call the variable
	bit  int    // counted from the right of the value
}

// vcdStart matches the first declaration, which may follow a title or sigrok-cli's "META" line.
var vcdStart = lazy.Regexp(
	`(?i)\A(?:[^$\n]*\n){0,8}\s*\$(?:date|version|comment|timescale|scope|var)\s[\s\S]*\$(?:end|timescale)\b`)

func isVCD(start []byte) bool {
	// A start that is cut within a character gives an error, after the text that matters.
	text, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(start[:min(len(start), SniffLength)])))
	return vcdStart().Match(text)
}

// words splits a file at white space, and counts its lines.
type words struct {
	*bufio.Scanner
	line int
}

func newWords(data *io.SectionReader) *words {
	text := textfile.NewReader(io.NewSectionReader(data, 0, data.Size()))
	w := &words{Scanner: bufio.NewScanner(text), line: 1}
	w.Buffer(make([]byte, bufferSize), maxWord)
	w.Split(w.split)
	return w
}

func (w *words) split(data []byte, atEOF bool) (advance int, word []byte, err error) {
	start := 0
	for ; start < len(data) && data[start] <= ' '; start++ {
		if data[start] == '\n' {
			w.line++
		}
	}
	end := start
	for end < len(data) && data[end] > ' ' {
		end++
	}
	if end == start || end == len(data) && !atEOF {
		return start, nil, nil
	}
	return end, data[start:end], nil
}

func (w *words) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", w.line, fmt.Sprintf(format, args...))
}

// ended explains why no word came where one was needed.
func (w *words) ended(missing string) error {
	if errors.Is(w.Err(), bufio.ErrTooLong) {
		return w.errorf("a word is longer than the limit of %d MiB", maxWord>>20)
	}
	if w.Err() != nil {
		return w.Err()
	}
	return w.errorf("the file ends before %s", missing)
}

func (w *words) atEnd() bool { return bytes.EqualFold(w.Bytes(), []byte("$end")) }

// skipCommand passes over the words up to $end.
func (w *words) skipCommand() error {
	for w.Scan() {
		if w.atEnd() {
			return nil
		}
	}
	return w.ended("$end")
}

// arguments returns the words up to $end.
func (w *words) arguments() ([]string, error) {
	var args []string
	size := 0
	for w.Scan() {
		if w.atEnd() {
			return args, nil
		}
		size += len(w.Bytes())
		if size > maxDeclaration {
			return nil, w.errorf("a declaration has no $end within %d KiB", maxDeclaration>>10)
		}
		args = append(args, w.Text())
	}
	return nil, w.ended("$end")
}

// readHeader reads up to $enddefinitions, and gives declare the declarations that matter.
func (w *words) readHeader(declare func(keyword string, args []string) error) error {
	for w.Scan() {
		keyword := strings.ToLower(w.Text())
		switch keyword {
		case "$enddefinitions":
			return w.skipCommand()
		case "$timescale", "$scope", "$upscope", "$var":
			args, err := w.arguments()
			if err != nil {
				return err
			}
			err = declare(keyword, args)
			if err != nil {
				return w.errorf("%v", err)
			}
		default:
			if keyword[0] == '$' && !w.atEnd() && w.skipCommand() != nil {
				return w.ended("$end")
			}
		}
	}
	return w.ended("$enddefinitions")
}

// vcdHeader collects the declarations.
type vcdHeader struct {
	vcd
	scopes   []string        // the path of each open scope, with a dot at its end
	paths    []string        // each channel's name with its scopes
	index    map[vcdWire]int // each wire's channel
	declared int
}

func openVCD(data *io.SectionReader) (File, error) {
	h := vcdHeader{vcd: vcd{data: data}, scopes: []string{""}, index: make(map[vcdWire]int)}
	err := newWords(data).readHeader(h.declare)
	if err != nil {
		return nil, err
	}
	if h.ticksPerSecond == 0 {
		return nil, errors.New("the file has no $timescale, so its times have no unit: " +
			"add a first line such as \"$timescale 1 ns $end\"")
	}
	uses := make(map[string]int)
	for _, channel := range h.channels {
		uses[channel.Name]++
	}
	for i, channel := range h.channels {
		if uses[channel.Name] > 1 {
			h.channels[i].Name = h.paths[i]
		}
	}
	makeUnique(h.channels)
	return &h.vcd, nil
}

func (h *vcdHeader) declare(keyword string, args []string) error {
	switch keyword {
	case "$timescale":
		return h.setTimescale(strings.Join(args, ""))
	case "$scope":
		if len(h.scopes) > maxWires {
			return fmt.Errorf("scopes are nested more than %d deep", maxWires)
		}
		name := strings.Join(args[min(1, len(args)):], " ")
		h.scopes = append(h.scopes, printable(h.scopes[len(h.scopes)-1]+name+"."))
	case "$upscope":
		h.scopes = h.scopes[:max(1, len(h.scopes)-1)]
	case "$var":
		return h.addVariable(args)
	}
	return nil
}

func (h *vcdHeader) setTimescale(text string) error {
	perSecond := map[string]float64{"s": 1, "ms": 1e3, "us": 1e6, "µs": 1e6, "ns": 1e9, "ps": 1e12, "fs": 1e15}
	unit := strings.TrimLeft(text, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	h.ticksPerSecond = perSecond[strings.ToLower(unit)] / number
	if err != nil || !(h.ticksPerSecond >= 0.01 && h.ticksPerSecond <= 1e18) {
		return fmt.Errorf("%.20q is no timescale: want a number and s, ms, us, ns, ps or fs", text)
	}
	return nil
}

// bitRange matches the end of a vector's name, such as "[7:0]".
var bitRange = lazy.Regexp(` ?\[(-?\d+):(-?\d+)\]$`)

// addVariable takes the arguments of $var: a type, a width, a code and a name. sigrok lets
// the name have spaces.
func (h *vcdHeader) addVariable(args []string) error {
	if len(args) < 4 {
		return errors.New("$var needs a type, a width, a code and a name")
	}
	kind, code := strings.ToLower(args[0]), args[2]
	name := strings.ReplaceAll(strings.Join(args[3:], " "), " [", "[")
	width, err := strconv.Atoi(args[1])
	if err != nil || width < 0 {
		return fmt.Errorf("%.20q is no width of a variable", args[1])
	}
	notWires := []string{"event", "integer", "parameter", "real", "realtime", "string", "time"}
	if width > maxVectorWidth || slices.Contains(notWires, kind) {
		return nil
	}
	h.declared += width
	if h.declared > maxWires {
		return fmt.Errorf("the file declares more than the limit of %d wires", maxWires)
	}
	if width == 1 {
		h.addWire(vcdWire{code, 0}, name, false)
		return nil
	}
	rightmost, step := 0, 1
	if match := bitRange().FindStringSubmatch(name); match != nil {
		name = strings.TrimSuffix(name, match[0])
		leftmost, _ := strconv.Atoi(match[1])
		rightmost, _ = strconv.Atoi(match[2])
		if leftmost < rightmost {
			step = -1
		}
	}
	for bit := range width {
		h.addWire(vcdWire{code, bit}, fmt.Sprintf("%s[%d]", name, rightmost+bit*step), true)
	}
	return nil
}

func (h *vcdHeader) addWire(wire vcdWire, name string, inVector bool) {
	name = printable(textfile.FromCodePage(name))
	path := h.scopes[len(h.scopes)-1] + name
	if i, known := h.index[wire]; known {
		h.channels[i].Aliases = append(h.channels[i].Aliases, name, path)
		return
	}
	h.index[wire] = len(h.channels)
	h.channels = append(h.channels, Channel{Name: name, Aliases: []string{path}, InVector: inVector})
	h.wires = append(h.wires, wire)
	h.paths = append(h.paths, path)
}

func (v *vcd) Channels() []Channel { return v.channels }
func (v *vcd) Resolution() float64 { return 1 / v.ticksPerSecond }
