package kube_test

import (
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/kube"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These tests cover the parts of a snapshot that a .panel case cannot check.

func snapshotAfter(t *testing.T, notation string, settings ...string) device.Snapshot {
	t.Helper()
	chunks, err := wire.ParseNotation(notation)
	if err != nil {
		t.Fatal(err)
	}
	config, err := kube.Models()[0].Configure("", settings...)
	if err != nil {
		t.Fatal(err)
	}
	d, err := device.New(config, device.Wiring{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range chunks {
		d.Receive(c)
	}
	return d.Snapshot()
}

// 3.1.1, US E: n × 50 ms on, and as long off.
func TestBlinkPeriod(t *testing.T) {
	for notation, want := range map[string]int{`US "E" 1`: 100, `US "E" 10`: 1000, `US "E" 254`: 25400, `US "E" 0`: 0} {
		if got := snapshotAfter(t, notation).BlinkMillis[string(device.Display)]; got != want {
			t.Errorf("%s: the period is %d ms, want %d", notation, got, want)
		}
	}
}

func TestReverseVideoAndMarks(t *testing.T) {
	const notation = `"a" US "r" 1 "b" US ".1" US "r0" "c" US ",2" US ";3" "d"`
	want := []device.Cell{
		{Col: 1, Reverse: true}, {Col: 2, Reverse: true, Mark: "."}, {Col: 4, Mark: ","}, {Col: 5, Mark: ";"},
	}
	got := snapshotAfter(t, notation).Cells
	same := func(a, b device.Cell) bool { a.Dots = b.Dots; return a == b }
	if !slices.EqualFunc(got, want, same) {
		t.Errorf("cells = %+v, want %+v", got, want)
	}
	if got := snapshotAfter(t, notation, "strict=on").Cells; len(got) != 0 {
		t.Errorf("with strict=on, cells = %+v, want none", got)
	}
}
