package qterm

import (
	"bytes"
	"errors"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// TypeCode implements [device.CodeHandler]. In block and multidrop mode the host gets only whole
// entries, so the code becomes one: it replaces what was typed before, and ends with the EOP.
func (f *firmware) TypeCode(s device.Stroke, code []byte) ([]byte, error) {
	code = slices.Clone(code)
	if f.mode != modeDuplex {
		code = append(bytes.TrimSuffix(code, []byte{f.eop()}), f.eop())
		if bytes.Count(code, []byte{f.eop()}) > 1 {
			return nil, errors.New("the code holds several entries: try one at a time")
		}
		f.clearEditBuffer()
	}
	f.wake()
	f.enqueue(job{steps: qdata.String{{Kind: qdata.HostData, Data: code}}, source: fromPress, stroke: s})
	return code, nil
}
