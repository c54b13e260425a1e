package bridge

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// positions maps the keys of two equal keypads to each other, whatever they send.
// The zero value is for keypads that differ.
type positions struct {
	// targets has the name of the emulated panel's key under that of the real one's.
	targets map[string]string
	// unclear lists the real panel's strokes that no byte tells from the others.
	unclear []labelledStroke
}

// positionsOf pairs the keys by their factory legends. That pairs equal places, but
// for a QTERM-P40's bottom row, which has shift at its other end.
func positionsOf(from, to device.Config) positions {
	fromKeys, toKeys := from.Keys(), to.Keys()
	if from.Model().Family != to.Model().Family || len(fromKeys) != len(toKeys) {
		return positions{}
	}
	p := positions{targets: map[string]string{}, unclear: unclearStrokes(to)}
	for _, key := range toKeys {
		i := slices.IndexFunc(fromKeys, func(k device.Key) bool { return k.Legend == key.Legend })
		if i < 0 {
			return positions{}
		}
		p.targets[key.Name] = fromKeys[i].Name
	}
	return p
}

// unclearStrokes returns those that send a string, or the byte of an earlier one.
// By position, their bytes would press keys that the operator did not.
func unclearStrokes(c device.Config) []labelledStroke {
	realKeys := realKeysOf(c)
	return slices.DeleteFunc(keypadAtStart(c).strokes(), func(s labelledStroke) bool {
		reported := func(k realKey) bool { return k.stroke == s.stroke && k.isReported() }
		return s.code == "" || slices.ContainsFunc(realKeys, reported)
	})
}

func (p positions) applies() bool { return len(p.targets) > 0 && len(p.unclear) == 0 }

// find returns the stroke at the place of key, or none if the emulated panel's
// shift key is needed and has been given another job.
func (p positions) find(key host.Key, from keypad) stroke {
	target := stroke{name: p.targets[key.Name]}
	if key.Shifted {
		target.modifier = from.modifier()
		if target.modifier == "" {
			return stroke{}
		}
	}
	return target
}
