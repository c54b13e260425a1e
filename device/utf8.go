package device

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/wire"
)

// likelyRunes are the characters that hosts often send, and whose UTF-8 bytes are
// rarely meaningful text in a code page.
var likelyRunes = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: '\u00A0', Hi: 'ı', Stride: 1},      // Western letters and signs, and some Central European letters
	{Lo: 'Ł', Hi: 'ž', Stride: 1},           // the others; those in between are box drawing in PC437
	{Lo: 'Ș', Hi: 'ț', Stride: 1},           // Romanian
	{Lo: 'Ω', Hi: 'μ', Stride: 'μ' - 'Ω'},   // these two only
	{Lo: '‐', Hi: '➿', Stride: 1},           // punctuation, currencies, arrows and symbols
	{Lo: '\uFEFF', Hi: '\uFEFF', Stride: 1}, // the byte-order mark
}}

// The codes of the katakana in JIS X 0201 and in the A00 ROM.
const firstKatakana, lastKatakana = 0xA1, 0xDF

// utf8Detector warns once if the host's text looks like UTF-8, which no panel decodes.
//
// It examines each run of bytes above 7Fh. A run is suspect if it is valid UTF-8 so far,
// and has one of likelyRunes or two letters of any script. Many katakana words begin
// that way too. So a run that could be such a word is reported only if it is still
// valid at its end.
type utf8Detector struct {
	active bool // the tokens must be passed to check
	warned bool
	run    highRun

	// The last byte of text so far, and the offset after it. They are kept even while
	// the detector is inactive, so that the result does not depend on how the input is cut.
	lastText byte
	textEnd  int64
}

// highRun is a run of bytes above 7Fh. The zero value means that there is none.
type highRun struct {
	open, invalid bool
	maybeKatakana bool // all its bytes are katakana, and it does not continue an ASCII word

	partial [utf8.UTFMax]byte // the bytes of its next character
	size    int
	letters int

	suspect rune // the character that makes the run suspect, or 0
	offset  int64
}

// check examines one token from the host, which begins at offset.
func (u *utf8Detector) check(b *Board, offset int64, t *wire.Token) {
	// A byte above 7Fh that is not text on this panel arrives as a token of its own.
	if t.Kind == wire.Text || len(t.Raw) == 1 {
		u.scan(b, offset, t.Raw, offset == u.textEnd && isAlphanumeric(u.lastText))
		return
	}
	u.endRun(b)
	if t.Kind == wire.Known && carriesText(t.Command) {
		text := t.Payload()
		u.scan(b, offset+int64(bytes.LastIndex(t.Raw, text)), text, false)
		u.endRun(b)
	}
}

func carriesText(c *wire.Command) bool { return c.Payload != nil && c.Payload.Text }

func isAlphanumeric(c byte) bool {
	return c < utf8.RuneSelf && (unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)))
}

// scan examines text. inWord says that an ASCII letter or digit precedes it.
func (u *utf8Detector) scan(b *Board, offset int64, text []byte, inWord bool) {
	for i, c := range text {
		if c < utf8.RuneSelf {
			u.endRun(b)
			inWord = isAlphanumeric(c)
			continue
		}
		if !u.run.open {
			u.run = highRun{open: true, maybeKatakana: !inWord}
		}
		u.run.add(c, offset+int64(i))
		if u.run.suspect != 0 && !u.run.maybeKatakana && u.run.size == 0 {
			u.endRun(b)
		}
	}
}

func (r *highRun) add(c byte, offset int64) {
	if r.invalid {
		return
	}
	r.maybeKatakana = r.maybeKatakana && c >= firstKatakana && c <= lastKatakana
	r.partial[r.size] = c
	r.size++
	if !utf8.FullRune(r.partial[:r.size]) {
		return
	}
	char, size := utf8.DecodeRune(r.partial[:r.size])
	r.size = 0
	if unicode.IsLetter(char) {
		r.letters++
	}
	switch {
	case char == utf8.RuneError:
		r.invalid, r.suspect = true, 0
	case r.suspect == 0 && (unicode.Is(likelyRunes, char) || r.letters == 2):
		r.suspect, r.offset = char, offset+1-int64(size)
	}
}

// endRun raises the warning if the run is suspect and ends with a whole character.
func (u *utf8Detector) endRun(b *Board) {
	r := &u.run
	if r.suspect != 0 && r.size == 0 && !u.warned {
		u.active, u.warned = false, true
		b.warnAt(r.offset, Encoding, "the host's text looks like UTF-8, as for %q: the panel takes its %d bytes "+
			"as separate codes, so set the host to the panel's character set", r.suspect, utf8.RuneLen(r.suspect))
	}
	r.open, r.suspect = false, 0
}
