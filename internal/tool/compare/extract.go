package compare

import "bytes"

// Extract removes the emulation's bytes from the real panel's, in order. It returns the
// rest, and found is false if some are missing. A script uses it because it checks the
// emulation's output as a whole, not query by query.
//
// isKey says that data is a key's code, sent in place of [hook.TapRules.EmptyPollAnswer].
func (c *Comparer) Extract(data, expected []byte) (rest []byte, found, isKey bool) {
	if bytes.Equal(expected, c.rules.EmptyPollAnswer()) && len(data) == len(expected) {
		return nil, true, !bytes.Equal(data, expected)
	}
	for _, b := range data {
		if len(expected) > 0 && b == expected[0] {
			expected = expected[1:]
		} else {
			rest = append(rest, b)
		}
	}
	return rest, len(expected) == 0, false
}
