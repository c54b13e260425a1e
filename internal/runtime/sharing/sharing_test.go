package sharing

import (
	"slices"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestABusModeComesFromTheModel(t *testing.T) {
	sign := &device.Model{Name: "sign", Family: "sign", BusMode: "chain"}
	var bus Bus
	for _, step := range []struct {
		name          string
		mode, address device.Value
		want          []Conflict
	}{
		{"a", "chain", "1", nil},
		{"b", "solo", "2", []Conflict{{"mode", `it needs mode = "chain", not "solo", or a line of its own`}}},
		{"c", "chain", "2", nil}, // The refused panel has not taken the address.
		{"d", "chain", "2", []Conflict{{"address", "it has address 2, and so has c"}}},
	} {
		got := bus.Join(step.name, BusSettings{Model: sign, Mode: step.mode, Address: step.address})
		if !slices.Equal(got, step.want) {
			t.Errorf("%s: got %q, want %q", step.name, got, step.want)
		}
	}
}
