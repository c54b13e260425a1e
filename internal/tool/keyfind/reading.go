package keyfind

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// fastestRepeat is the shortest time from one repeat of a key to the next, on any model.
const fastestRepeat = 100 * time.Millisecond

// Reading is what one key of a working panel has sent so far.
type Reading struct {
	Press   Code `json:"press"`
	Release Code `json:"release"`
	// Repeats counts how often the press came again, because the key was held or pressed anew.
	Repeats int `json:"repeats"`
	// Held is set once the key has repeated steadily.
	Held Repeat `json:"held,omitzero"`
	// Typed is set for a panel that sends whole entries. It is Press without the end of the entry,
	// and is the key's code if the user had to end the entry with another key.
	Typed Code `json:"typed"`
	// Doubt is why the user should check the reading, and Fault why it cannot be used.
	Doubt string `json:"doubt,omitempty"`
	Fault string `json:"fault,omitempty"`
}

var tooLong = Reading{Fault: fmt.Sprintf("More than %d bytes came at once. Check the baud rate.", MaxCode)}

// read divides what a key has sent into its press, its repeats and its release. Each part is a
// run of bytes with silence before and after it.
func read(config device.Config, parts []string) (r Reading) {
	if len(parts) == 0 {
		return r
	}
	press := firstPress(config.Port(), parts[0])
	releases := config.Model().KeyCodes.Release
	r.Press = Code(press)
	var others []string
	for i, part := range parts {
		rest, copies := part, 0
		// A release can follow a repeat too closely to be a part of its own. Before any repeat, a
		// release that merely begins like the press is more likely.
		mayHoldRepeat := i == 0 || r.Repeats > 0 || strings.ReplaceAll(part, press, "") == ""
		for mayHoldRepeat && strings.HasPrefix(rest, press) && !slices.Contains(others, rest) {
			rest, copies = rest[len(press):], copies+1
		}
		if i == 0 {
			copies--
		}
		r.Repeats += copies
		if rest == "" || slices.Contains(others, rest) {
			continue
		}
		others = append(others, rest)
		if rest != part && i > 0 || strings.HasPrefix(rest, press) {
			r.Doubt = "The release is hard to tell from a repeat. Press Again, and only tap the key."
		}
	}
	switch {
	case len(press) > MaxCode || len(others) == 1 && len(others[0]) > MaxCode:
		return tooLong
	case len(others) > 1 || len(others) == 1 && !releases:
		r.Fault = "Several different codes came. Press Again, and then only this key."
	case len(others) == 1:
		r.Release = Code(others[0])
	case r.Repeats == 1 && releases:
		r.Doubt = "The code came twice, which counts as a repeat. " +
			"If it also comes twice for a short tap, enter it as the release too."
	}
	return r
}

// firstPress returns the press that part begins with. That is all of it, unless the line is so slow
// that the repeats of a long string leave no silence between them.
func firstPress(port wire.Port, part string) string {
	shortest := max(1, int((fastestRepeat-codeGap(port))/port.CharTime()))
	for n := shortest; 2*n <= len(part) && n <= MaxCode; n++ {
		if part[:n] == part[n:2*n] {
			return part[:n]
		}
	}
	return part
}

// readEntry reads the latest entry, whose last byte is the one that ends every entry.
func readEntry(parts []string) Reading {
	if len(parts) == 0 {
		return Reading{}
	}
	entry := parts[len(parts)-1]
	if len(entry) > MaxCode {
		return tooLong
	}
	r := Reading{Press: Code(entry), Typed: Code(entry[:len(entry)-1])}
	if slices.ContainsFunc(parts, func(other string) bool { return other != entry }) {
		r.Fault = "Several different entries came. Press Again, and then only this key."
	}
	return r
}
