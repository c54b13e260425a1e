package faceplatetest_test

import (
	"fmt"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// lastRow is firmware that shows all that it receives on its last row.
type lastRow struct {
	config device.Config
	text   string
}

func (f *lastRow) Receive(p []byte) int {
	f.text += string(p)
	return len(p)
}

func (f *lastRow) Snapshot() device.Snapshot {
	rows, cols := f.config.Size()
	s := device.SnapshotOf(lcd.NewScreen(rows, cols))
	s.Rows[rows-1] = fmt.Sprintf("%-*s", cols, f.text)
	return s
}

func init() {
	m := *catalog.Models()[0]
	m.Name, m.Title, m.Rows, m.Cols = "resizable", "Test Resizable", 1, 4
	m.Settings = append(m.Settings[:len(m.Settings):len(m.Settings)], device.Choice("size", "", "small", "large"))
	m.Size = func(c device.Config) (rows, cols int) {
		if c.Get("size") == "large" {
			return 3, 12
		}
		return 1, 4
	}
	m.Boot = func(b *device.Board) device.Firmware { return &lastRow{config: b.Config()} }
	catalog.Register(&m)
}

func TestChecksReachBeyondTheModelsDefaultSize(t *testing.T) {
	p := faceplatetest.New(t, "resizable", "size=large")
	fmt.Fprint(p, "wide and low")
	p.WaitForRow(2, "wide and low")
}
