package qtp

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
)

// TypeCode implements [device.CodeHandler].
func (f *firmware) TypeCode(s device.Stroke, code []byte) ([]byte, error) {
	switch {
	case len(code) != 1 || code[0] == qtpcmd.NoKey:
		return nil, fmt.Errorf("a key of this panel sends one byte, which cannot be 0x%02X", qtpcmd.NoKey)
	case f.slave != nil:
		f.slave.queueKey(s, code[0])
	default:
		f.Board.SendKey(s, code[0])
	}
	return code, nil
}
