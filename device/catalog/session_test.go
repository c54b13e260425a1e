package catalog_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

// step is one thing that happens to a device.
type step struct {
	fmt.Stringer // as a line of a .panel script
	run          func(*device.Device, splitter) error
}

// splitter cuts bytes into the reads that bring them.
type splitter func([]byte) [][]byte

func whole(data []byte) [][]byte { return [][]byte{data} }

type line string

func (l line) String() string { return string(l) }

// bytesLine puts off writing its notation until a failure needs it.
type bytesLine struct {
	verb  string
	chunk wire.Chunk
}

func (l bytesLine) String() string { return l.verb + " " + l.chunk.String() }

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// randomSession mixes all that a host, an operator and time can do.
func randomSession(c device.Config, r *rand.Rand, length int) []step {
	m, keys := c.Model(), c.Keys()
	var sources []*sample.Source
	for _, table := range m.Tables {
		sources = append(sources, sample.New(table, r))
	}
	// A spoilt command can swallow all that follows, so half the sessions have none.
	hostile := r.IntN(2) == 0
	var steps []step
	for len(steps) < length {
		source, items := pick(r, sources...), 1+r.IntN(8)
		switch percent := r.IntN(100); {
		case percent < 20 && hostile:
			steps = append(steps, send(wire.Chunk{Data: source.Hostile(items)}))
		case percent < 55:
			steps = append(steps, send(wire.Chunk{Data: source.Valid(items)}))
		case percent < 60:
			address := pick(r, byte(c.Get("address").Int()), byte(r.Uint32()))
			data := append([]byte{address}, source.Text(r.IntN(2))...)
			steps = append(steps, send(wire.Chunk{Data: data, Marked: true}))
		case percent < 75:
			pause := pick(r, time.Millisecond, 60*time.Millisecond, 700*time.Millisecond, 6*time.Second)
			steps = append(steps, wait(pause))
		case percent < 78:
			steps = append(steps, setCTS(r.IntN(3) > 0))
		case percent < 81 && m.Aux != "":
			steps = append(steps, sendAux(source.Hostile(items)))
		case percent < 94 && len(keys) > 0:
			key := pick(r, keys...).Name
			steps = append(steps, moveKey(key, true))
			if r.IntN(4) > 0 {
				steps = append(steps, moveKey(key, false))
			}
		case percent == 94:
			steps = append(steps, powerOff, send(wire.Chunk{Data: source.Valid(1)}), power(nil))
		case percent > 94:
			var hold []string
			for range min(len(keys), r.IntN(3)) {
				hold = append(hold, pick(r, keys...).Name)
			}
			steps = append(steps, power(hold))
		}
	}
	return append(steps, step{line("# the input ends"), plain((*device.Device).EndInput)})
}

func plain(do func(*device.Device)) func(*device.Device, splitter) error {
	return func(d *device.Device, _ splitter) error {
		do(d)
		return nil
	}
}

func send(c wire.Chunk) step {
	return step{bytesLine{"send", c}, func(d *device.Device, split splitter) error {
		for _, data := range split(c.Data) {
			d.Receive(wire.Chunk{Data: data, Marked: c.Marked})
		}
		d.Deliver()
		return nil
	}}
}

func sendAux(data []byte) step {
	return step{bytesLine{"aux-send", wire.Chunk{Data: data}}, func(d *device.Device, split splitter) error {
		for _, piece := range split(data) {
			d.ReceiveAux(piece)
		}
		return nil
	}}
}

func wait(pause time.Duration) step {
	return step{line("wait " + pause.String()), plain(func(d *device.Device) { d.Advance(d.Now() + pause) })}
}

func setCTS(on bool) step {
	return step{line("cts " + device.OnOff(on)), plain(func(d *device.Device) { d.SetCTS(on) })}
}

func moveKey(key string, down bool) step {
	verb := "up "
	if down {
		verb = "down "
	}
	return step{line(verb + key), func(d *device.Device, _ splitter) error { return d.SetKey(key, down) }}
}

var powerOff = step{line("power off"), plain((*device.Device).PowerOff)}

func power(hold []string) step {
	return step{line("power " + strings.Join(hold, " ")), func(d *device.Device, _ splitter) error {
		return d.PowerCycle(hold...)
	}}
}

// asScript writes steps so that faceplate test can repeat them.
func asScript(c device.Config, steps []step) string {
	lines := []string{"device " + c.Model().Name + " " + strings.Join(c.Assignments(), " ")}
	for _, s := range steps {
		lines = append(lines, s.String())
	}
	return strings.Join(lines, "\n")
}
