package keyfind

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Group is a list of codes that are worth trying for the same reason.
type Group struct {
	Reason string      `json:"reason"`
	Codes  []Candidate `json:"codes"`
}

// Candidate is a code to try.
type Candidate struct {
	Code  Code   `json:"code"`
	Label string `json:"label"`
}

// word matches a run of letters and digits, with a decimal point in it, or a sign that keypads have.
var word = lazy.Regexp(`[\pL\pN]+(?:[.,]\pN+)?|[*#]`)

// namedKeys are the words by which a screen may ask for a key that has no character.
var namedKeys = map[string]byte{
	"ENTER": wire.CR, "ENT": wire.CR, "RETURN": wire.CR, "ESC": wire.ESC, "SPACE": ' ', "TAB": wire.HT,
}

// Candidates returns every 7-bit code once, the likely ones first. The first group, which may be
// empty, has those that the host's screen names.
func Candidates(config device.Config, screen []string) (groups []Group) {
	listed := map[byte]bool{}
	add := func(reason, codes string) {
		group := Group{Reason: reason, Codes: []Candidate{}}
		for _, code := range []byte(codes) {
			if !listed[code] {
				listed[code] = true
				group.Codes = append(group.Codes, Candidate{Code([]byte{code}), keycode.Legend(code)})
			}
		}
		if len(group.Codes) > 0 || groups == nil {
			groups = append(groups, group)
		}
	}
	add("On the screen", namedOn(screen))
	add("Digits and Enter", "1234567890\r")
	var usual []byte
	for _, key := range config.Keys() {
		if len(key.Code) == 1 {
			usual = append(usual, key.Code[0])
		}
	}
	add("Usual for this model", string(usual))
	add("Letters", span('A', 'Z')+span('a', 'z'))
	add("Signs", span(' ', '~'))
	add("Control codes", span(0, wire.DEL))
	return groups
}

// namedOn returns the codes that a screen seems to ask for, as in "1=Start", "[A]uto" or "Y/N".
func namedOn(screen []string) string {
	var codes []byte
	for _, row := range screen {
		for _, w := range word().FindAllString(row, -1) {
			if code, ok := namedKeys[strings.ToUpper(w)]; ok {
				codes = append(codes, code)
			} else if len(w) == 1 && strings.Count(row, w+w) == 0 { // a row of stars is a decoration
				codes = append(codes, w[0])
			}
		}
	}
	return string(codes)
}

func span(first, last byte) string {
	var codes []byte
	for code := first; code <= last; code++ {
		codes = append(codes, code)
	}
	return string(codes)
}
