package serve

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestABusFollowsMostOfItsPanels(t *testing.T) {
	fast, slow := wire.Port{Baud: 9600, Format: wire.Format8N1}, wire.Port{Baud: 1200, Format: wire.Format8N1}
	l, err := line.Open("tcp-listen://127.0.0.1:0", line.Options{Port: fast, Receive: func(wire.Chunk) {}})
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	bus := &busPort{current: fast, votes: map[wire.Port]int{fast: 3}}
	first, second := &busLink{l, bus, fast}, &busLink{l, bus, fast}
	if err := first.Configure(slow); err == nil || bus.current != fast {
		t.Errorf("after one of three has changed, the bus is at %v, with the error %v", bus.current, err)
	}
	if err := second.Configure(slow); err != nil || bus.current != slow {
		t.Errorf("after two of three have changed, the bus is at %v, with the error %v", bus.current, err)
	}
}
