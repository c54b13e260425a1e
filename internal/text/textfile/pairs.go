package textfile

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// Pair is a line of the form NAME = VALUE.
type Pair struct {
	Line        int // from 1
	Name, Value string
}

// ReadPairs reads a file of NAME = VALUE lines, blank lines and # comments. It returns the valid
// lines, and one error that lists all others. The error quotes form as the expected syntax.
func ReadPairs(path string, limit int64, form string) (pairs []Pair, err error) {
	text, err := Read(path, limit)
	if err != nil {
		return nil, err
	}
	for i, line := range strings.Split(FromCodePage(text), "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		name, value, ok := strings.Cut(line, "=")
		if !ok {
			err = errors.Join(err, fmt.Errorf("%s:%d: %.40q is not of the form %s", path, i+1, line, form))
			continue
		}
		pairs = append(pairs, Pair{Line: i + 1, Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)})
	}
	return pairs, err
}

// FromCodePage returns text as composed UTF-8. If it is not UTF-8, it is read as
// Windows-1252 or as DOS code page 850, whichever gives more of the characters
// that are common in Western European text.
func FromCodePage(text string) string {
	if utf8.ValidString(text) {
		return norm.NFC.String(text)
	}
	const usual = "äöüÄÖÜßàáâãåæçèéêëìíîïñòóôõøùúûÀÁÅÆÇÈÉÑØ°µ±£€²³×’“”–"
	best, most := "", -1
	for _, page := range []*charmap.Charmap{charmap.Windows1252, charmap.CodePage850} {
		decoded, _ := page.NewDecoder().String(text) // a code page decodes any byte
		count := 0
		for _, r := range decoded {
			if r >= utf8.RuneSelf && strings.ContainsRune(usual, r) {
				count++
			}
		}
		if count > most {
			best, most = decoded, count
		}
	}
	return best
}
