package store

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A state file is refused by name, or boots its model and survives a save.
func FuzzState(f *testing.F) {
	models := catalog.Models()
	for i, m := range models {
		for _, memory := range memoriesOf(f, m) {
			data, err := encode(memory, m)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(uint8(i), string(data))
		}
	}
	f.Fuzz(func(t *testing.T, model uint8, text string) {
		m := models[int(model)%len(models)]
		memory, err := decode("f", text, m)
		if err != nil {
			equal(t, "the error's start", strings.HasPrefix(err.Error(), "f:"), true)
			return
		}
		config, err := m.Configure("")
		must(t, err)
		d, err := device.New(config, device.Wiring{Memory: memory})
		must(t, err)
		d.Advance(10 * time.Second)
		for _, key := range d.Keys() {
			must(t, d.Press(key.Name))
		}
		equal(t, "rows", len(d.Snapshot().Rows), m.Rows)
		for _, saved := range []device.Memory{memory, d.Memory()} {
			data, err := encode(saved, m)
			must(t, err)
			again, err := decode("f", string(data), m)
			must(t, err)
			if !maps.Equal(again.EEPROM, saved.EEPROM) || !maps.Equal(again.Given, saved.Given) ||
				!maps.Equal(again.Loaded, saved.Loaded) {
				t.Errorf("%q reads back as %q", saved, again)
			}
		}
	})
}

// memoriesOf returns what a model stores when it gets the commands of its cases,
// and what it stores of a file.
func memoriesOf(f *testing.F, m *device.Model) (memories []device.Memory) {
	f.Helper()
	folder := "../../../device/" + m.Family + "/testdata"
	for _, settings := range [][]string{{"baud=9600"}, {"qdata=strings.qdata"}} {
		config, err := m.Configure(folder, settings...)
		if err != nil {
			continue // the model takes no such file
		}
		d, err := device.New(config, device.Wiring{})
		if err != nil {
			f.Fatal(err)
		}
		memories = append(memories, d.Memory())
		runner := script.Runner{Models: []*device.Model{m}, Trace: func(_ *device.Model, t *wire.Token) {
			if t.Kind == wire.Known {
				d.Receive(wire.Chunk{Data: t.Raw})
			}
		}}
		for range runner.Run(folder) {
			d.Advance(d.Now() + time.Second)
		}
		memories = append(memories, d.Memory())
	}
	return memories
}
