package device

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/wire"
)

// telling are characters that a host is likely to mean, and whose UTF-8 is unlikely as text in a code page.
const telling = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÄÅÆÇÈÉÑÖØÜ£¥°±²³µ·½×÷§©®«»¿¡\u00A0ąćčďęěğıłńňőřśşšťůűźżžŁŠŽ" +
	"€‘’“”–—…•←↑→↓℃№─│█Ωμ\uFEFF"

// utf8Watch looks for UTF-8 in the host's text, which a panel shows byte by byte.
type utf8Watch struct {
	active, warned bool

	// The present run of bytes above 7Fh.
	begun   []byte // of its next character
	start   int64
	letters int
	invalid bool
}

// expect is told whether the bytes about to be executed have one above 7Fh.
func (w *utf8Watch) expect(high bool) {
	w.active = !w.warned && (high || len(w.begun) > 0 || w.letters > 0 || w.invalid)
}

// see takes a token of the host. Outside its text, a panel takes a byte above 7Fh as a token of its own.
func (w *utf8Watch) see(b *Board, offset int64, t *wire.Token) {
	if t.Kind != wire.Text && len(t.Raw) > 1 {
		w.endRun()
		return
	}
	for i, c := range t.Raw {
		if r, found := w.take(c, offset+int64(i)); found {
			w.active, w.warned = false, true
			b.warnAt(w.start, Encoding, "the host seems to send UTF-8, as for %q: the panel shows each of its %d bytes as a character "+
				"of its own, so set the host to the panel's character set", r, utf8.RuneLen(r))
			return
		}
	}
}

func (w *utf8Watch) endRun() { w.begun, w.letters, w.invalid = w.begun[:0], 0, false }

// take reports whether c completes a character that gives UTF-8 away. A letter of
// another script may be chance, but two in a row hardly are.
func (w *utf8Watch) take(c byte, offset int64) (r rune, found bool) {
	switch {
	case c < utf8.RuneSelf:
		w.endRun()
		return 0, false
	case w.invalid:
		return 0, false
	case len(w.begun) == 0:
		w.start = offset
	}
	w.begun = append(w.begun, c)
	if !utf8.FullRune(w.begun) {
		return 0, false
	}
	r, _ = utf8.DecodeRune(w.begun)
	w.begun, w.invalid = w.begun[:0], r == utf8.RuneError
	if unicode.IsLetter(r) {
		w.letters++
	}
	return r, strings.ContainsRune(telling, r) || w.letters == 2
}
