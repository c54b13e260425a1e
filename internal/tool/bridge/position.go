package bridge

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
)

// positions maps the keys of two equal keypads by position, whatever codes they send. The zero value means that the
// keypads differ.
type positions struct {
	// targets maps the name of a real key to the name of the emulated key.
	targets map[string]string
	// ambiguous lists the real panel's strokes that cannot be identified by their code.
	ambiguous []labelledStroke
}

// positionsOf pairs the keys by their factory legends. This equals pairing by position, except in the bottom row of
// a QTERM-P40, which has shift at the other end.
func positionsOf(from, to device.Config) positions {
	fromKeys, toKeys := from.Keys(), to.Keys()
	if from.Model().Family != to.Model().Family || len(fromKeys) != len(toKeys) {
		return positions{}
	}
	p := positions{targets: map[string]string{}, ambiguous: ambiguousStrokes(to)}
	for _, key := range toKeys {
		i := slices.IndexFunc(fromKeys, func(k device.Key) bool { return k.Legend == key.Legend })
		if i < 0 {
			return positions{}
		}
		p.targets[key.Name] = fromKeys[i].Name
	}
	return p
}

// ambiguousStrokes returns the strokes that send a string, or the same byte as another stroke. Mapped by position,
// their bytes would press the wrong keys.
func ambiguousStrokes(c device.Config) []labelledStroke {
	realKeys := realKeysOf(c)
	return slices.DeleteFunc(keypadAtStart(c).strokes(), func(s labelledStroke) bool {
		reported := func(k realKey) bool { return k.stroke == s.stroke && k.isReported() }
		return s.code == "" || slices.ContainsFunc(realKeys, reported)
	})
}

func (p positions) applies() bool { return len(p.targets) > 0 && len(p.ambiguous) == 0 }

// find returns the stroke at the position of key. It returns none if that needs a reprogrammed shift key.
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
