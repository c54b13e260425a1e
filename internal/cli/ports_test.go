package cli

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
)

func TestPortListPointsOutTheNewAdapterAndTheCure(t *testing.T) {
	got := portList([]ports.Port{
		{Path: "/dev/ttyUSB0", Name: "/dev/serial/by-id/usb-A", Maker: "A\x1b[2J", JustPlugged: true},
		{Path: "COM1", Name: "COM1", Problem: &ports.Problem{Text: "Why.", Cure: "How.", Command: "do", Blocks: true}},
	})
	const want = `/dev/ttyUSB0  <- just plugged in
  maker         A\x1b[2J
  lasting name  /dev/serial/by-id/usb-A

COM1
  problem       Why.
  cure          How.
  type          do
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
