package logs

import (
	"fmt"
	"strconv"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// pascalPart matches a character such as #$1B or #27, or a string in which '' is a quote.
	pascalPart = lazy.Regexp(`^[\s+,;]*(?:#\$([[:xdigit:]]+)|#(\d+)|'((?:[^']|'')*)'|$)`)
	// pascalSign matches what a display's "#12" does not have.
	pascalSign    = lazy.Regexp(`#\$[[:xdigit:]]|#27[#']|(?:#\d+){5}`)
	pascalDecimal = lazy.Regexp(`#\d`)
)

func detectPascal(s *sample) *Layout {
	p := s.pasted()
	if !p.has(pascalSign()) {
		return nil
	}
	return s.fitting(pasteLayout("Pascal's characters", !p.has(pascalDecimal()), pascalBytes))
}

func pascalBytes(data []byte, text string) ([]byte, error) {
	for text != "" {
		part := pascalPart().FindStringSubmatch(text)
		if part == nil {
			return data, fmt.Errorf("%.20q is not a character such as #$1B or #27: correct or remove it", text)
		}
		text = text[len(part[0]):]
		for i := 0; i < len(part[3]); i++ {
			data = append(data, part[3][i])
			if part[3][i] == '\'' {
				i++
			}
		}
		digits, base := part[1], 16
		if digits == "" {
			digits, base = part[2], 10
		}
		if digits == "" {
			continue
		}
		b, err := strconv.ParseUint(digits, base, 8)
		if err != nil {
			return data, fmt.Errorf("%.20q is larger than a byte: correct it", part[0])
		}
		data = append(data, byte(b))
	}
	return data, nil
}
