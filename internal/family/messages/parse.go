package messages

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// MaxSize is the largest file that is read, in bytes.
const MaxSize = 1 << 20

const (
	maxErrors  = 100
	separators = ",;\t"
)

var (
	escape = lazy.Regexp(`^\\[xX]([0-9A-Fa-f]{2})`)
	// errorCell matches what a spreadsheet writes for a number that it cannot compute. It starts
	// with #, but is not a comment.
	errorCell = lazy.Regexp(`^#(N/A|NV|[A-Z/0]+[!?])"?[,;\t]+"?\pL`)
	// hashNumber matches a comment that may have been intended as a text, such as "#1 pump on".
	hashNumber = lazy.Regexp(`^#\d+[ :]`)
)

// Message is one message of a file, encoded for the panel's ROM.
type Message struct {
	Line, Number int
	Codes        []byte
}

// File is a checked file of messages.
type File struct {
	Path     string
	Messages []Message
	// Notes lists the lines that were skipped as headings, or read on an assumption.
	Notes []string
	// ROMIsAssumed says that the user has not named the ROM. Compare then stops at a sign of another.
	ROMIsAssumed bool

	rom  *lcd.Charset
	errs []error
}

// row is a line of the file that is neither blank nor a comment.
type row struct {
	line int
	text string
}

// Read reads a file for a panel with this ROM. Its error lists every problem as FILE:LINE: cause.
func Read(path string, rom *lcd.Charset) (*File, error) {
	text, err := textfile.Read(path, MaxSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, rom)
}

// Parse reads the text of a file.
func Parse(path, text string, rom *lcd.Charset) (*File, error) {
	f := &File{Path: path, rom: rom}
	var rows []row
	for i, line := range strings.Split(textfile.FromCodePage(strings.TrimPrefix(text, byteOrderMark)), "\n") {
		bare := strings.Trim(line, separators+blanks+`"`)
		switch {
		case bare == "":
		case bare[0] != '#', errorCell().MatchString(bare):
			rows = append(rows, row{i + 1, line})
		case hashNumber().MatchString(bare):
			f.note(i+1, `passed over as a comment: if it is a text, write \x23 for the #`)
		}
	}
	if len(rows) > 0 && strings.HasPrefix(rows[0].text, "sep=") { // a spreadsheet's line that names the separator
		rows = rows[1:]
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s holds no message", path)
	}
	f.readRows(rows)
	return f, errors.Join(f.errs...)
}

func (f *File) fail(line int, err error) {
	if len(f.errs) < maxErrors {
		f.errs = append(f.errs, fmt.Errorf("%s:%d: %w", f.Path, line, err))
	}
}

func (f *File) note(line int, format string, args ...any) {
	if len(f.Notes) < maxErrors {
		f.Notes = append(f.Notes, fmt.Sprintf("%s:%d: %s", f.Path, line, fmt.Sprintf(format, args...)))
	}
}

// add appends the message whose text is the first of columns, or records why it is not valid.
func (f *File) add(line, number int, columns string, separator rune) {
	text, err := firstColumn(columns, separator)
	var codes []byte
	if err == nil {
		codes, err = Encode(text, f.rom)
	}
	earlier := slices.IndexFunc(f.Messages, func(m Message) bool { return m.Number == number })
	switch {
	case err != nil:
		f.fail(line, err)
	case number >= qtpcmd.MaxMessages:
		f.fail(line, fmt.Errorf("no QTP has a message beyond number %d", qtpcmd.MaxMessages-1))
	case earlier >= 0:
		f.fail(line, fmt.Errorf("message %d is already in line %d", number, f.Messages[earlier].Line))
	default:
		f.Messages = append(f.Messages, Message{line, number, codes})
	}
}

// firstColumn returns the first CSV field of columns. Any further field must be blank.
func firstColumn(columns string, separator rune) (string, error) {
	trimmed := strings.Trim(columns, " \u00a0")
	quoted := strings.HasPrefix(trimmed, `"`)
	if trimmed == "" {
		return "", nil
	}
	if quoted {
		columns = trimmed
	}
	reader := csv.NewReader(strings.NewReader(columns))
	reader.Comma, reader.LazyQuotes = separator, !quoted
	fields, err := reader.Read()
	switch {
	case err != nil:
		return "", errors.New(`a quote is missing or out of place; inside quotes, write it twice ("")`)
	case strings.TrimSpace(strings.Join(fields[1:], "")) != "":
		return "", fmt.Errorf("more follows the text: if the %q belongs to it, put quotes around it", separator)
	}
	return fields[0], nil
}

// Encode returns the codes of a text, padded with blanks to the length of a slot.
func Encode(text string, rom *lcd.Charset) ([]byte, error) {
	if isErased(text) {
		return bytes.Clone(erasedSlot), nil
	}
	var codes []byte
	for rest := strings.TrimRightFunc(strings.ReplaceAll(text, "\u00a0", " "), unicode.IsSpace); rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		code, ok := rom.Code(r)
		if match := escape().FindStringSubmatch(rest); match != nil {
			value, _ := strconv.ParseUint(match[1], 16, 8) // two hexadecimal digits
			code, ok, size = byte(value), true, len(match[0])
		}
		switch {
		case !ok && slices.Contains(lcd.A00[:], r):
			return nil, fmt.Errorf("the panel has no %q: if the file was written for the A00 ROM, add --set rom=a00", r)
		case !ok:
			return nil, fmt.Errorf(`the panel has no %q: use another character, or its code as \xNN`, r)
		case code < qtpcmd.FirstMessageCode:
			return nil, fmt.Errorf(`a message cannot hold a code below \x%02X`, qtpcmd.FirstMessageCode)
		}
		codes, rest = append(codes, code), rest[size:]
	}
	if len(codes) > qtpcmd.MessageLength {
		return nil, fmt.Errorf("the text has %d characters, and %d fit", len(codes), qtpcmd.MessageLength)
	}
	return append(codes, bytes.Repeat([]byte{' '}, qtpcmd.MessageLength-len(codes))...), nil
}

// Fit returns an error for each message whose number a panel with count slots does not have.
func (f *File) Fit(count int) error {
	fit := File{Path: f.Path}
	for _, m := range f.Messages {
		if m.Number >= count {
			fit.fail(m.Line, fmt.Errorf("this panel's EEPROM has the messages 0 to %d, and not %d", count-1, m.Number))
		}
	}
	return errors.Join(fit.errs...)
}
