package qtp_test

import (
	"errors"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/qtp"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestReadyOnlyOnceSaved(t *testing.T) {
	c, err := qtp.Models()[0].Configure("")
	if err != nil {
		t.Fatal(err)
	}
	replies, fault := "", errors.New("disk full")
	d, err := device.New(c, device.Wiring{
		Send: func(p []byte) { replies += string(p) },
		Save: func(device.Memory) error { return fault },
	})
	if err != nil {
		t.Fatal(err)
	}
	exchange := func(send, want string) {
		t.Helper()
		replies = ""
		d.Receive(wire.Chunk{Data: []byte(send)})
		if replies != want {
			t.Errorf("%q is answered with %q, want %q", send, replies, want)
		}
	}
	const write, ready, read = "\x1b!N", "\x1b3", "\x1b!n"
	exchange(write+"A"+ready+read, "\x15\xff")
	exchange(write+"B"+ready, "\x15")
	fault = nil
	exchange(ready+read, "\x06A")
}
