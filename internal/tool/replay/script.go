package replay

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Script is a recording that is known to fit in a script.
type Script struct {
	// Differences counts the checks that fail, because the emulation does not
	// send what the recorded panel did.
	Differences int

	file    *File
	rounded bool
}

// Script converts the recording without writing it. It chooses rounded times and whole
// commands if the panel behaves the same with them as with the exact times.
func (f *File) Script() (*Script, error) { return f.script(script.MaxSize) }

func (f *File) script(maxSize int) (*Script, error) {
	tooLarge := fmt.Errorf("%s is too long for a script, which may have %d MB: "+
		"keep its first lines, as with head -n 100000", f.name, maxSize>>20)
	exact, err := newWriter(f, io.Discard, false)
	if err != nil {
		return nil, err
	}
	rounded, err := newWriter(f, io.Discard, true)
	if err != nil {
		return nil, err
	}
	for e, err := range f.events(f.warn) {
		if err != nil {
			return nil, err
		}
		exact.add(e)
		rounded.add(e)
		if min(exact.out.size, rounded.out.size) > maxSize {
			return nil, tooLarge
		}
	}
	chosen := exact
	if exact.finish() == rounded.finish() {
		chosen = rounded
	}
	if chosen.out.size > maxSize {
		return nil, tooLarge
	}
	return &Script{Differences: chosen.differences(), file: f, rounded: chosen.rounded}, nil
}

// Write writes the script.
func (s *Script) Write(to io.Writer) error {
	buffered := bufio.NewWriter(to)
	w, err := newWriter(s.file, buffered, s.rounded)
	if err != nil {
		return err
	}
	for e, err := range s.file.events(ignore) {
		if err != nil {
			return err
		}
		w.add(e)
	}
	w.finish()
	return buffered.Flush()
}

// scriptText writes the lines of a script. It ignores errors, which the final Flush returns.
type scriptText struct {
	to   io.Writer
	size int
}

func (p *scriptText) line(text, comment string) {
	const commentColumn = 44
	if comment != "" {
		text = fmt.Sprintf("%-*s # %s", commentColumn, text, comment)
	}
	n, _ := io.WriteString(p.to, text+"\n")
	p.size += n
}

func (p *scriptText) comment(text string) { p.line("# "+text, "") }

func (p *scriptText) head(f *File, rounded bool) {
	origin := fmt.Sprintf("From the recording %q", f.name)
	if !f.Header.Started.IsZero() {
		origin += ", begun " + f.Header.Started.Format(time.RFC3339)
	}
	p.comment(origin + ".")
	p.comment("Replies are what the recorded panel sent. Rows and cursor come from the emulation.")
	if !rounded {
		p.comment("Times are exact, since the panel would act differently if they were rounded.")
	}
	words := []string{"device", f.Config.Model().Name}
	for _, assignment := range f.Config.Assignments() {
		name, value, _ := strings.Cut(assignment, "=")
		if strings.ContainsAny(value, " #") || strconv.Quote(value) != `"`+value+`"` {
			assignment = name + "=" + strconv.Quote(value)
		}
		words = append(words, assignment)
	}
	p.line(strings.Join(words, " "), "")
	for _, key := range slices.Sorted(maps.Keys(f.Header.EEPROM)) {
		value := wire.Notation([]byte(f.Header.EEPROM[key]))
		if value == "" {
			value = `""`
		}
		p.line(fmt.Sprintf("eeprom %q %s", key, value), "")
	}
	p.line("", "")
}
