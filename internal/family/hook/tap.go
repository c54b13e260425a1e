package hook

import "github.com/faceplate-hmi/faceplate/wire"

// MaxQueries is how many queries may wait for an answer at one time.
const MaxQueries = 1024

// TapRules decide which of a real panel's bytes are compared with which of the
// emulation's. A family embeds the [Comparer], which has the default for each method,
// and overrides what differs.
type TapRules interface {
	// FromHost gets the host's bytes. The default runs the emulation up to the present
	// and gives them to it.
	FromHost(wire.Chunk)
	// Token gets each token that the emulation reads, and must not call the emulation.
	// If the emulation answers the token, q is what the real answer is compared with.
	// The default leaves q as it is.
	Token(t *wire.Token, q *Query)
	// Sent gets what the emulation sends, and must not call the emulation. The default
	// takes it for the answer to the latest token.
	Sent(data []byte)
	// FromPanel gets the real panel's bytes. The default lets an emulation that delays
	// its answer catch up, and then calls [Comparer.Match].
	FromPanel(data []byte)
	// Unmatched gets the real panel's bytes that answer no query. The default reports
	// them, unless they can come from a key, another unit or the second port.
	Unmatched(data []byte)
	// Forget is called when traffic was missed. It drops what the rules have learnt of
	// the real panel's state.
	Forget()

	// Actions returns what the real panel's bytes show to have happened at the panel,
	// so that the mirror can do the same. The default returns none.
	Actions(data []byte) []Action
	// EmptyPollAnswer returns the answer to a poll when no key is waiting. A key's code
	// replaces it. The default is nil.
	EmptyPollAnswer() []byte
}

// Comparer is what tap offers to a family's rules.
type Comparer interface {
	TapRules

	// Offset returns how many bytes the host has sent before the present chunk.
	Offset() int64
	// Expect starts waiting for the real panel's answer to q.
	Expect(q *Query)
	// Expects reports whether b is part of an answer that is being waited for.
	Expects(b byte) bool
	// Match looks for the expected answers in the real panel's bytes.
	Match(data []byte)
	// AllowSilence lets the queries that are waiting go unanswered.
	AllowSilence()
	// EndTurn judges the waiting queries at once, because later bytes on a bus may be
	// another unit's. It reports whether every answer had arrived in full.
	EndTurn() (complete bool)
	// Unexpected reports bytes that are neither an answer nor a key. cause may be "".
	Unexpected(data []byte, cause Cause)
}

// Query is something that the host has asked, with the emulation's answer.
type Query struct {
	Offset   int64  // in the bytes from the host
	Name     string // its bytes and the name of its command
	Expected []byte // the emulation's answer
	Hint     string // the setting that the answer depends on, if any

	// Length returns the length of an answer that begins at data[i], or 0 if none can
	// begin there. If it is nil, an answer is as long as Expected.
	Length func(data []byte, i int) int
	// Cause returns why an answer that differs is no fault, or "". It may be nil.
	Cause func(answer []byte) Cause

	// HoldsKeys says that any answer of the right length is correct.
	HoldsKeys bool
	// Exclusive says that all bytes until the query is judged are its answer.
	Exclusive bool
}

// Action is a key press or a restart at the real panel.
type Action struct {
	Key     string
	Restart bool
}

// Cause is state of the real panel that the line does not show.
type Cause string

// Each cause completes the words "it depends on".
const (
	EEPROM  Cause = "what the real EEPROM held before the tap began"
	Earlier Cause = "what the host sent before the tap began"
	Unseen  Cause = "an earlier call, which came before the tap began or was not answered in time"
	Keys    Cause = "what was done at the real keys"
	Busy    Cause = "how long the real EEPROM takes to write"
)

// If returns c if it applies, and otherwise "".
func (c Cause) If(applies bool) Cause {
	if applies {
		return c
	}
	return ""
}

// Always returns c whatever the answer. It is a value for [Query.Cause].
func (c Cause) Always([]byte) Cause { return c }
