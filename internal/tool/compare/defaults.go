package compare

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// defaultRules are the [hook.TapRules] of a family that has none of its own. Together
// with the matcher's methods they are the [hook.Comparer] that the other families get.
type defaultRules struct {
	*matcher
	device *device.Device
	// ahead is how far FromPanel has moved the emulation's clock past the line's.
	ahead time.Duration

	latest   *hook.Query   // of the latest token
	latestAt time.Duration // when the host last sent, on the emulation's clock
	tokenEnd int64         // the offset after the latest token
	// mayAnswer says that a timer of the emulation may yet answer the latest token.
	mayAnswer bool

	// sendsUnasked says that a byte which answers nothing is no sign of a fault.
	sendsUnasked bool
}

func (r *defaultRules) start(d *device.Device) {
	config := d.Config()
	busMode := config.Model().BusMode
	onBus := busMode != "" && string(d.Setting(device.SettingMode)) == busMode
	r.device, r.sendsUnasked = d, onBus || len(config.Keys()) > 0
	r.latest, r.latestAt = &hook.Query{Name: "the first bytes"}, -AnswerTimeout
}

// begin returns the query that t is if the emulation answers it.
func (r *defaultRules) begin(offset int64, t *wire.Token) *hook.Query {
	r.latest = &hook.Query{Offset: offset, Name: t.Name()}
	if t.Kind != wire.Text { // a run of text is cut wherever a read ends
		r.latest.Name = t.Notation() + " (" + t.Name() + ")"
	}
	r.latestAt, r.tokenEnd = r.device.Now(), offset+int64(len(t.Raw))
	return r.latest
}

func (r *defaultRules) FromHost(chunk wire.Chunk) {
	r.device.Advance(r.now + r.ahead)
	r.latestAt = r.device.Now()
	r.device.Receive(chunk)
	// Inside a command, running ahead would only trigger the panel's timeout.
	complete := r.tokenEnd == r.received+int64(len(chunk.Data))
	r.mayAnswer = complete && r.latest != r.newest
}

func (r *defaultRules) Sent(data []byte) {
	if r.device.Now() > r.latestAt+AnswerTimeout {
		r.sendsUnasked = true
		return
	}
	r.mayAnswer = false
	if !r.extend(r.latest, data) {
		r.latest.Expected = data
		r.Expect(r.latest)
	}
}

func (r *defaultRules) FromPanel(data []byte) {
	r.device.Advance(r.now + r.ahead)
	if len(r.open) == 0 {
		r.runTimers() // the real panel may be faster than its emulation
		r.ahead = max(r.ahead, r.device.Now()-r.now)
	}
	r.Match(data)
}

// deadline returns when a delayed answer to the latest token must have come. It returns
// false if the emulation has no timer that could send one.
func (r *defaultRules) deadline() (time.Duration, bool) {
	at, ok := r.device.Deadline()
	return r.latestAt + AnswerTimeout - r.ahead, ok && r.mayAnswer && at <= r.latestAt+AnswerTimeout
}

// runTimers runs the emulation until it has answered the latest token, or until it is
// too late for that.
func (r *defaultRules) runTimers() {
	for _, ok := r.deadline(); ok; _, ok = r.deadline() {
		at, _ := r.device.Deadline()
		r.device.Advance(at)
	}
}

func (r *defaultRules) Unmatched(data []byte) {
	if !r.sendsUnasked {
		r.Unexpected(data, "")
	}
}

func (*defaultRules) Token(*wire.Token, *hook.Query) {}
func (*defaultRules) Forget()                        {}
func (*defaultRules) Actions([]byte) []hook.Action   { return nil }
func (*defaultRules) EmptyPollAnswer() []byte        { return nil }
