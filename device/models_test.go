package device_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

// configure reads a model's name and its settings, as in "kube strict=on".
func configure(t *testing.T, spec string) device.Config {
	t.Helper()
	words := strings.Fields(spec)
	model, err := catalog.Find(words[0])
	must(t, err)
	c, err := model.Configure("testdata", words[1:]...)
	must(t, err)
	return c
}

// startModel is start for a real model, whose output is paced.
func startModel(t *testing.T, spec string) *bench {
	t.Helper()
	b := &bench{}
	var err error
	b.Device, err = device.New(configure(t, spec), device.Wiring{
		Paced:    true,
		Send:     func(p []byte) { b.sent += string(p) },
		Announce: func(p []byte) { b.announced += string(p) },
		Warn:     func(w device.Warning) { b.warnings = append(b.warnings, w) },
	})
	must(t, err)
	return b
}

// sendNotation sends bytes that are written in byte notation, either whole or one at a time.
func (b *bench) sendNotation(t *testing.T, notation string, byteByByte bool) {
	t.Helper()
	chunks, err := wire.ParseNotation(notation)
	must(t, err)
	for _, c := range chunks {
		for byteByByte && len(c.Data) > 1 {
			b.Receive(wire.Chunk{Data: c.Data[:1], Marked: c.Marked})
			c.Data = c.Data[1:]
		}
		b.Receive(c)
	}
	b.Deliver()
}
