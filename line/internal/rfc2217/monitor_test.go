package rfc2217

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestMonitorTurnsXONOffAndBackOn(t *testing.T) {
	s, m := NewServer(wire.Port{Baud: 2400, Format: wire.Format8N1}), NewMonitor()
	s.control(xonFlow)
	s.Output()
	converse := func() {
		for out := m.Output(); len(out) > 0; out = m.Output() {
			consume(s.Next, out)
			consume(m.Next, s.Output())
		}
	}
	converse()
	if s.ObeysXOFF() || m.Waiting() {
		t.Error("XON/XOFF is still on, or an answer is missing")
	}
	m.Configure(wire.Port{Baud: 300, Format: wire.Format8N1})
	converse()
	m.Restore()
	converse()
	if !s.ObeysXOFF() || s.Port().Baud != 2400 || m.Err() != nil {
		t.Errorf("XON/XOFF is %v at %v, with the error %v", s.ObeysXOFF(), s.Port(), m.Err())
	}
}

func consume(next func([]byte) (wire.Chunk, int), in []byte) {
	for len(in) > 0 {
		_, n := next(in)
		in = in[n:]
	}
}

func FuzzMonitor(f *testing.F) {
	f.Add([]byte("\xff\xfd\x2c\xff\xfa\x2c\x6a\x08\xff\xf0\xffa\xff\xff\xff\xfa\x2c\x65\x01\xff\xf0"))
	f.Fuzz(func(_ *testing.T, in []byte) {
		m := NewMonitor()
		consume(m.Next, in)
		m.Restore()
		_ = m.Err()
	})
}
