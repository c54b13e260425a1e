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

// Script is a recording that has been found to fit a script.
type Script struct {
	// Differences counts the checks that fail, because the emulation does not
	// send what the recorded panel did.
	Differences int

	file *File
	tidy bool
}

// Script tries the recording out. A tidy script, with round times and whole
// commands, is chosen if the panel does in it what it does at the exact times.
func (f *File) Script() (*Script, error) { return f.script(script.MaxSize) }

func (f *File) script(maxSize int) (*Script, error) {
	tooLarge := fmt.Errorf("%s is too long for a script, which may have %d MB: keep its first lines, as with head -n 100000", f.name, maxSize>>20)
	var exact, tidy *writer
	var err error
	if exact, err = newWriter(f, io.Discard, false); err == nil {
		tidy, err = newWriter(f, io.Discard, true)
	}
	if err != nil {
		return nil, err
	}
	for e, err := range f.events(f.warn) {
		if err != nil {
			return nil, err
		}
		exact.take(e)
		if tidy.take(e); min(exact.out.size, tidy.out.size) > maxSize {
			return nil, tooLarge
		}
	}
	chosen := exact
	if exact.finish() == tidy.finish() {
		chosen = tidy
	}
	if chosen.out.size > maxSize {
		return nil, tooLarge
	}
	return &Script{Differences: chosen.differences(), file: f, tidy: chosen.tidy}, nil
}

// Write writes the script.
func (s *Script) Write(to io.Writer) error {
	buffered := bufio.NewWriter(to)
	w, err := newWriter(s.file, buffered, s.tidy)
	if err != nil {
		return err
	}
	for e, err := range s.file.events(ignore) {
		if err != nil {
			return err
		}
		w.take(e)
	}
	w.finish()
	return buffered.Flush()
}

// page is a script's text. A fault in writing is its writer's to keep.
type page struct {
	to   io.Writer
	size int
}

func (p *page) line(text, comment string) {
	const commentColumn = 44
	if comment != "" {
		text = fmt.Sprintf("%-*s # %s", commentColumn, text, comment)
	}
	n, _ := io.WriteString(p.to, text+"\n")
	p.size += n
}

func (p *page) comment(text string) { p.line("# "+text, "") }

func (p *page) head(f *File, tidy bool) {
	origin := fmt.Sprintf("From the recording %q", f.name)
	if !f.Header.Started.IsZero() {
		origin += ", begun " + f.Header.Started.Format(time.RFC3339)
	}
	p.comment(origin + ".")
	p.comment("Replies are what the recorded panel sent. Rows and cursor come from the emulation.")
	if !tidy {
		p.comment("Times are exact, since the panel would act differently if they were rounded.")
	}
	words := []string{"device", f.Config.Model().Name}
	for _, assignment := range f.Config.Assignments() {
		if name, value, _ := strings.Cut(assignment, "="); strings.ContainsAny(value, " #") || strconv.Quote(value) != `"`+value+`"` {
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
