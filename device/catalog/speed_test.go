package catalog_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

var text = bytes.Repeat([]byte("PUMP 4 AT 12.5 BAR "), 200)

// ready returns a factory-new device that is past its power-on screens.
func ready(t testing.TB, m *device.Model, w device.Wiring) *device.Device {
	t.Helper()
	d := start(t, configure(t, m), w)
	d.Advance(10 * time.Second)
	return d
}

// allocations counts those of data, whole and then byte by byte.
func allocations(d *device.Device, data []byte) float64 {
	return testing.AllocsPerRun(10, func() {
		d.Receive(wire.Chunk{Data: data})
		for i := range data {
			d.Receive(wire.Chunk{Data: data[i : i+1]})
		}
	})
}

func TestTextAllocatesNothing(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		d, data, shown := ready(t, m, device.Wiring{}), text[:500], "PUMBAR"
		if d.Config().Drive().OnlyNumbers {
			data, shown = bytes.Repeat([]byte("12.5\r"), 100), "125"
		}
		if drive := d.Config().Drive(); drive.Table.Text == (wire.ByteSet{}) && !drive.OnlyNumbers {
			data, _ = drive.WriteAt(0, 0, text[:4]).Bytes()
		}
		if n := allocations(d, data); n != 0 {
			t.Errorf("%v allocations", n)
		}
		if s := d.Snapshot(); !strings.ContainsAny(strings.Join(s.Rows, ""), shown) {
			t.Errorf("the text is not shown:\n%v", s)
		}
	})
}

// A cursor move is known by its effect: the cursor goes elsewhere, the text stays.
func TestCursorMovesAllocateNothing(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		moves := 0
		for _, table := range m.Tables {
			source := sample.New(table, seeded(0))
			for _, c := range table.Commands {
				warned := false
				d := ready(t, m, device.Wiring{Warn: func(device.Warning) { warned = true }})
				if table.Text != (wire.ByteSet{}) {
					d.Receive(wire.Chunk{Data: text[:3]})
				}
				data, _ := source.Command(c)
				before := d.Snapshot()
				d.Receive(wire.Chunk{Data: data})
				after := d.Snapshot()
				if !slices.Equal(before.Rows, after.Rows) ||
					before.Cursor.Row == after.Cursor.Row && before.Cursor.Col == after.Cursor.Col {
					continue
				}
				if n := allocations(d, data); !warned { // a warning's text is allocated
					moves++
					if n != 0 {
						t.Errorf("%s (%s): %v allocations", c.Name, wire.Notation(data), n)
					}
				}
			}
		}
		if moves == 0 && configure(t, m).Drive().MoveTo != nil {
			t.Error("no command moves the cursor")
		}
	})
}

func BenchmarkText(b *testing.B) {
	for _, m := range catalog.Models() {
		b.Run(m.Name, func(b *testing.B) {
			d := ready(b, m, device.Wiring{})
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				d.Receive(wire.Chunk{Data: text})
			}
		})
	}
}
