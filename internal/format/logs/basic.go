package logs

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// basicPart matches &H1B, Chr$(&H1B), Chr(27) or a string without a quote in it.
	basicPart = lazy.Regexp(`(?i)^[\s,;+{}]*(?:&\s+)?` +
		`(?:&H([[:xdigit:]]+)|Chr[$W]?\((?:&H([[:xdigit:]]+)|(\d+))\)|"([^"]*)"(?:$|[\s,;+&])|_?$)`)
	basicSign = lazy.Regexp(`(?i)&H[[:xdigit:]]|Chr[$W]?\(\d`)
)

func detectBasic(s *sample) *Layout {
	if !s.pasted().has(basicSign()) {
		return nil
	}
	return s.fitting(pasteLayout("Basic's numbers", true, basicBytes))
}

func basicBytes(data []byte, text string) ([]byte, error) {
	for text != "" {
		part := basicPart().FindStringSubmatch(text)
		if part == nil {
			return data, fmt.Errorf("%.20q is not a byte such as &H1B or Chr(27): correct or remove it", text)
		}
		text, data = text[len(part[0]):], append(data, part[4]...)
		digits, base := part[1]+part[2], 16
		if digits == "" {
			digits, base = part[3], 10
		}
		if digits == "" {
			continue
		}
		b, err := strconv.ParseUint(digits, base, 8)
		if err != nil {
			return data, fmt.Errorf("%.20q is larger than a byte: correct it", strings.TrimSpace(part[0]))
		}
		data = append(data, byte(b))
	}
	return data, nil
}
