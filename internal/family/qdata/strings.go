package qdata

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// MaxStringSize is the most bytes in a string (QTERM-II 3.4.2).
	MaxStringSize = 255
	// keywordSize is how many of them a keyword uses.
	keywordSize = 2
)

var (
	switchKeyword = lazy.Regexp(`^\\(l[0-5]|d[01])(on|off)$`) // QTERM-II table 3-1
	pauseKeyword  = lazy.Regexp(`^\\p(\d*)$`)
)

// steps reads the values as a [String].
func (r *reader) steps() (s String) {
	kind, size := HostData, 0
	for i := 0; i < len(r.values); i++ {
		tok := r.values[i]
		word := strings.ToLower(tok.text)
		if word[0] != '\\' {
			data := r.data(tok)
			s, size = s.withData(kind, data), size+len(data)
			continue
		}
		size += keywordSize
		if !r.iv && (word == `\l` || word == `\s`) {
			r.fail(tok, "%s %w", tok.text, ErrNeedsIV)
		}
		switch {
		case word == `\l` && kind == HostData:
			kind = LocalData
		case word == `\l`:
			kind = HostData
		case word == `\s`:
			s = append(s, Step{Kind: StartEdit})
		case switchKeyword().MatchString(word):
			s = append(s, switchStep(word))
		case word == `\p` && i+1 < len(r.values) && r.values[i+1].kind == wordToken:
			i++
			s = append(s, Step{Kind: Pause, N: r.number(r.values[i], 1, maxByte)})
		case word == `\p`:
			r.fail(tok, `a pause needs its length in 50 ms, as in \p,10`)
		case pauseKeyword().MatchString(word):
			tok.text = word[len(`\p`):]
			s = append(s, Step{Kind: Pause, N: r.number(tok, 1, maxByte)})
		default:
			r.fail(tok, `unknown keyword %s. Valid: \l0on to \l5off, \d0on to \d1off, \p,N, `+
				`and on a QTERM-IV \L and \S`, quote(tok.text))
		}
	}
	if size > MaxStringSize {
		r.fail(r.name, "the string takes %d bytes, and the limit is %d; a keyword takes %d",
			size, MaxStringSize, keywordSize)
	}
	return s
}

func switchStep(word string) Step {
	step := Step{Kind: SetLED, N: int(word[2] - '0'), On: strings.HasSuffix(word, "on")}
	if word[1] == 'd' {
		step.Kind = SetOutput
	}
	return step
}

// data returns the bytes of a number or a quoted text.
func (r *reader) data(tok token) []byte {
	if _, isNumber := parseNumber(tok.text); isNumber {
		return []byte{byte(r.number(tok, 0, maxByte))}
	}
	if tok.text[0] != '\'' {
		r.fail(tok, "%s is no number or keyword; text goes in plain single quotes, as in 'abc'", quote(tok.text))
		return nil
	}
	text := tok.text[1 : len(tok.text)-1]
	if i := slices.IndexFunc([]byte(text), func(b byte) bool { return !wire.IsPrintable(b) && b != '\t' }); i >= 0 {
		_, size := utf8.DecodeRuneInString(text[i:])
		tok.column += 1 + i
		r.fail(tok, "%s is not printable ASCII; write its code as a number outside the quotes", quote(text[i:i+size]))
	}
	return []byte(text)
}

// withData appends data, and joins it to the last step if that is of the same kind.
func (s String) withData(kind StepKind, data []byte) String {
	last := len(s) - 1
	switch {
	case len(data) == 0:
	case last >= 0 && s[last].Kind == kind:
		s[last].Data = append(s[last].Data, data...)
	default:
		s = append(s, Step{Kind: kind, Data: data})
	}
	return s
}

// text returns the string's canonical spelling.
func (s String) text() string {
	var parts []string
	for step := range s.withToggles {
		switch step.Kind {
		case toggle:
			parts = append(parts, `\L`)
		case HostData, LocalData:
			parts = appendData(parts, step.Data)
		case Pause:
			parts = append(parts, fmt.Sprintf(`\p,%d`, step.N))
		case SetLED:
			parts = append(parts, fmt.Sprintf(`\l%d%s`, step.N, onOff(step.On)))
		case SetOutput:
			parts = append(parts, fmt.Sprintf(`\d%d%s`, step.N, onOff(step.On)))
		case StartEdit:
			parts = append(parts, `\S`)
		}
	}
	return strings.Join(parts, ",")
}

// size returns the bytes that the string takes in a terminal.
func (s String) size() (n int) {
	for step := range s.withToggles {
		if step.Data == nil {
			n += keywordSize
		}
		n += len(step.Data)
	}
	return n
}

// toggle is the step for \L. A [String] does not store it, because it follows from the kinds of
// data.
const toggle StepKind = -1

// withToggles yields the steps, with a toggle wherever the kind of data changes.
func (s String) withToggles(yield func(Step) bool) {
	kind := HostData
	for _, step := range s {
		if step.Data != nil && step.Kind != kind {
			kind = step.Kind
			if !yield(Step{Kind: toggle}) {
				return
			}
		}
		if !yield(step) {
			return
		}
	}
}

// appendData appends data as quoted runs of printable text, and hex numbers for the other bytes.
func appendData(parts []string, data []byte) []string {
	for len(data) > 0 {
		n := 0
		for n < len(data) && wire.IsPrintable(data[n]) && data[n] != '\'' {
			n++
		}
		if n == 0 {
			parts, data = append(parts, hex(data[0])), data[1:]
		} else {
			parts, data = append(parts, "'"+string(data[:n])+"'"), data[n:]
		}
	}
	return parts
}
