package catalog_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/format/script"
	"github.com/faceplate-hmi/faceplate/wire"
)

const macroFile = "testdata/macros.qdata"

// FuzzModels starts from what each model's cases send. The choices pick a value
// for each setting in turn, and the program is read by [stepsOf].
func FuzzModels(f *testing.F) {
	models := catalog.Models()
	var sent []byte
	var model *device.Model
	runner := script.Runner{Models: models, Trace: func(m *device.Model, t *wire.Token) {
		model, sent = m, append(sent, t.Raw...)
	}}
	for result := range runner.Run(caseFiles()...) {
		if len(sent) > 0 {
			program := slices.Concat(sent[:min(len(sent), 200)], everyEvent)
			f.Add(uint8(slices.Index(models, model)), choicesIn(model, result.Title), program)
		}
		sent = nil
	}
	f.Fuzz(func(t *testing.T, model uint8, choices, program []byte) {
		m := at(models, model)
		var settings []string
		for i, s := range m.Settings[:min(len(m.Settings), len(choices))] {
			if values := valuesOf(m, s); len(values) > 0 {
				settings = append(settings, s.Name+"="+at(values, choices[i]))
			}
		}
		c := configure(t, m, settings...)
		checkSession(t, c, stepsOf(c, program), seeded(len(program)))
	})
}

// FuzzQTERMStrings plays whatever strings a QDATA file may hold.
func FuzzQTERMStrings(f *testing.F) {
	text, err := os.ReadFile(macroFile)
	if err != nil {
		f.Fatal(err)
	}
	for _, mode := range []string{"duplex", "block", "multidrop"} {
		for key := range byte(24) {
			program := append([]byte{event, pressKey, key, event, passTime, 3}, "01\x1bpA\r"...)
			f.Add("[serial mode] "+mode+"\n"+string(text), key%2 == 0, append(program, everyEvent...))
		}
	}
	path := filepath.Join(f.TempDir(), "fuzz.qdata")
	f.Fuzz(func(t *testing.T, text string, realTiming bool, program []byte) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		settings := []string{"qdata=" + path}
		if realTiming {
			settings = append(settings, device.SettingTiming+"=real")
		}
		if c, err := catalog.Configure("qterm4", "", settings...); err == nil {
			checkSession(t, c, stepsOf(c, program), seeded(len(program)))
		}
	})
}

func valuesOf(m *device.Model, s device.Setting) []string {
	if s.Load != nil && m.BusMode != "" { // the QTERM-II has no macros
		return []string{macroFile, "../qterm/testdata/examples.qdata"}
	}
	return s.Values
}

// choicesIn returns the choices for the settings of a case's first line.
func choicesIn(m *device.Model, title string) []byte {
	choices := make([]byte, len(m.Settings))
	for i, s := range m.Settings {
		choices[i] = byte(max(0, slices.IndexFunc(s.Values, func(v string) bool {
			return slices.Contains(strings.Fields(title), s.Name+"="+v)
		})))
	}
	return choices
}

func at[T any](from []T, i byte) T { return from[int(i)%len(from)] }

// A program is the host's bytes, among which event is followed by a kind and a value.
const event = 0xF5

const (
	plainByte = iota
	markedByte
	auxByte
	passTime
	pressKey
	holdKey
	releaseKey
	moveCTS
	powerOn
	powerOnHolding
	powerDown
	eventKinds
)

var (
	pauses = []time.Duration{
		time.Millisecond, 10 * time.Millisecond, 60 * time.Millisecond, 700 * time.Millisecond,
		6 * time.Second, 21 * time.Second,
	}
	everyEvent = []byte{
		event, markedByte, 0x80, event, auxByte, 'a', event, holdKey, 1, event, passTime, 3, event, releaseKey, 1,
		event, moveCTS, 0, event, powerOnHolding, 0, event, passTime, 4, event, pressKey, 2, 'z',
	}
)

func stepsOf(c device.Config, program []byte) []step {
	const longest = 2 << 10 // more than any receive buffer
	var steps []step
	for rest := program[:min(len(program), longest)]; len(rest) > 0; {
		var data []byte
		data, rest, _ = bytes.Cut(rest, []byte{event})
		if len(data) > 0 {
			steps = append(steps, send(wire.Chunk{Data: data}))
		}
		if len(rest) >= 2 {
			steps, rest = append(steps, eventSteps(c, rest[0]%eventKinds, rest[1])...), rest[2:]
		}
	}
	return append(steps, step{line("# the input ends"), plain((*device.Device).EndInput)}, power(nil))
}

func eventSteps(c device.Config, kind, value byte) []step {
	switch kind {
	case plainByte, markedByte:
		return []step{send(wire.Chunk{Data: []byte{value}, Marked: kind == markedByte})}
	case auxByte:
		return []step{sendAux([]byte{value, value})}
	case passTime:
		return []step{wait(at(pauses, value))}
	case moveCTS:
		return []step{setCTS(value%2 == 1)}
	case powerOn:
		return []step{power(nil)}
	case powerDown:
		return []step{powerOff}
	}
	if len(c.Keys()) == 0 {
		return nil
	}
	key := at(c.Keys(), value).Name
	switch kind {
	case pressKey:
		return []step{moveKey(key, true), moveKey(key, false)}
	case powerOnHolding:
		return []step{power([]string{key})}
	}
	return []step{moveKey(key, kind == holdKey)}
}
