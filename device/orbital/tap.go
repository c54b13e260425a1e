package orbital

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// tapRules say which answers depend on a setting, and that a poll's answer is a key.
type tapRules struct{ hook.Comparer }

func newTapRules(_ *device.Device, c hook.Comparer) hook.TapRules { return tapRules{c} }

func (tapRules) Token(t *wire.Token, q *hook.Query) {
	switch t.Command {
	case pollKeypad:
		q.HoldsKeys = true
	case readVersion:
		q.Hint = settingVersion
	case readSerial, setSerial:
		q.Hint = settingSerial
	}
}

func (tapRules) EmptyPollAnswer() []byte { return []byte{noKey} }
