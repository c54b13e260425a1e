package mqtt

import (
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func init() { catalog.Register(resizable.Model) }

// resizableSnapshot has the cursor and a special cell in its last corner.
func resizableSnapshot(rows, cols int) string {
	s := device.Snapshot{Model: "resizable", Rows: slices.Repeat([]string{strings.Repeat("é", cols)}, rows)}
	s.Cursor.Row, s.Cursor.Col, s.Cursor.Style = rows-1, cols-1, lcd.CursorBlock
	s.Cells = []device.Cell{{Row: rows - 1, Col: cols - 1, Mark: "."}}
	return string(encode(s))
}

func TestARemotePanelHasItsOwnSize(t *testing.T) {
	s := newSupervisor(t)
	s.publish("a/1/snapshot", resizableSnapshot(4, 40), "a/online", "online")
	open := s.directory.Get("a.1")
	defer open.Watch(make(chan struct{}, 1))()

	s.publish("a/1/snapshot", resizableSnapshot(1, 8))
	s.lists("a.1")
	if rows, cols := s.directory.Get("a.1").Snapshot().Size(); rows != 1 || cols != 8 {
		t.Errorf("a new view has %dx%d, want 1x8", rows, cols)
	}
	if rows, cols := open.Snapshot().Size(); rows != 4 || cols != 40 || !open.Status().Stale {
		t.Errorf("the open view has %dx%d, want 4x40 and stale", rows, cols)
	}
}

func TestASizeThatNoPanelHasIsRefused(t *testing.T) {
	for name, payload := range map[string]string{
		"no rows":       resizableSnapshot(0, 20),
		"no columns":    resizableSnapshot(2, 0),
		"too tall":      resizableSnapshot(65, 20),
		"too wide":      resizableSnapshot(2, 257),
		"ragged":        strings.Replace(resizableSnapshot(2, 20), "é", "éé", 1),
		"of fixed size": strings.Replace(resizableSnapshot(4, 40), "resizable", "kube", 1),
	} {
		if _, _, err := decodeSnapshot([]byte(payload)); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
