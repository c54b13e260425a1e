package orbital

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
)

var detection = hook.Detect{Lookalike: cwlinux}

// cwlinux recognises the protocol of Cwlinux displays, which has many of the same commands and closes each with FDh.
// Here that byte is the sign ÷, which no host shows after every other command.
func cwlinux(head []byte) string {
	const end, leastEnds = "\xFD", 2
	ends := bytes.Count(head, []byte(end))
	if ends >= leastEnds && 2*ends >= bytes.Count(head, []byte(prefix)) {
		return "Cwlinux"
	}
	return ""
}
