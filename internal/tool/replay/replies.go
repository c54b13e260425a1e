package replay

import (
	"bytes"
	"fmt"
	"hash"
	"hash/fnv"

	"github.com/faceplate-hmi/faceplate/wire"
)

// replies writes the checks of one port's output. The checks expect the recorded bytes.
// The emulation's bytes only decide where in the script each check goes.
type replies struct {
	verb               string
	recorded, emulated []byte // since the last check
	sum                hash.Hash64
	differences        int
}

func newReplies(verb string) *replies { return &replies{verb: verb, sum: fnv.New64a()} }

func (r *replies) emulate(p []byte) {
	r.emulated = append(r.emulated, p...)
	r.sum.Write(p)
}

// checkAgreed writes a check for what the emulation has sent, if the recording has it too.
func (r *replies) checkAgreed(out *scriptText) {
	if len(r.emulated) > 0 && bytes.HasPrefix(r.recorded, r.emulated) {
		out.line(r.verb+" "+wire.Notation(r.emulated), "")
		r.recorded, r.emulated = r.recorded[len(r.emulated):], nil
	}
}

// checkAll writes a check for all recorded bytes. Call it when neither side has more to send.
func (r *replies) checkAll(out *scriptText, by string) {
	if bytes.Equal(r.recorded, r.emulated) {
		r.checkAgreed(out)
		return
	}
	r.differences++
	const differs = "DIFFERS: by %s the recorded panel had sent what follows, but the emulation sends %.200s."
	out.comment(fmt.Sprintf(differs, by, orNone(r.emulated)))
	out.line(r.verb+" "+orNone(r.recorded), "")
	r.recorded, r.emulated = nil, nil
}

// checkBoot covers what the panel sends at power-on, which a recording may lack.
func (r *replies) checkBoot(out *scriptText) {
	r.checkAgreed(out)
	if len(r.emulated) > 0 && len(r.recorded) == 0 {
		out.line(r.verb+" "+wire.Notation(r.emulated), "from the emulation: the recording began after power-on")
		r.emulated = nil
	}
}

// skipTail drops output that the recording may have stopped too early to hold.
func (r *replies) skipTail(out *scriptText) {
	if len(r.emulated) > len(r.recorded) && bytes.HasPrefix(r.emulated, r.recorded) {
		tail := wire.Notation(r.emulated)
		out.comment(fmt.Sprintf("The recording stops before %.200s, so that is not checked.", tail))
		r.recorded, r.emulated = nil, nil
	}
}

func orNone(data []byte) string {
	if len(data) == 0 {
		return "none"
	}
	return wire.Notation(data)
}
