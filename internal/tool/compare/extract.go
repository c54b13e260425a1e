package compare

import "bytes"

// Extract is the matching for a script, which checks all that its emulation sends, and
// not query by query. It takes the bytes of ours out of the real panel's data, in their
// order, and returns the rest. found is false if some are missing.
//
// isKey says that data is a key's code, sent in place of the answer [hook.TapRules.NoKey].
func (c *Comparer) Extract(data, ours []byte) (rest []byte, found, isKey bool) {
	if bytes.Equal(ours, c.rules.NoKey()) && len(data) == len(ours) {
		return nil, true, !bytes.Equal(data, ours)
	}
	for _, b := range data {
		if len(ours) > 0 && b == ours[0] {
			ours = ours[1:]
		} else {
			rest = append(rest, b)
		}
	}
	return rest, len(ours) == 0, false
}
