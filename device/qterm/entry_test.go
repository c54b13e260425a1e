package qterm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

// After any mix of packets and keys, the host gets what the screen shows from the start of
// the edit buffer (IV 4.3.3). The test finds that start at the cursor, where Enter leaves it.
func TestAnEntryIsWhatTheScreenShows(t *testing.T) {
	// The keys enter digits and local text, write on another row, clear the screen, move
	// right, delete, and clear the buffer.
	keys := []string{"k33", "k32", "k13", "k00", "k01", "k03", "k10", "k20", "k30", "k41"}
	const enter = "k50"
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		mode, address := "block", ""
		if seed%2 == 1 {
			mode, address = "multidrop", "01"
		}
		config, err := catalog.Configure("qterm4", "testdata", "mode="+mode, "qdata=local.qdata")
		if err != nil {
			t.Fatal(err)
		}
		var sent string
		d, err := device.New(config, device.Wiring{Send: func(p []byte) { sent += string(p) }})
		if err != nil {
			t.Fatal(err)
		}
		packet := func(data string) { d.Receive(wire.Chunk{Data: []byte(address + data + "\r")}) }
		moveTo := func() string { return fmt.Sprintf("\x1bI%c%c", '@'+random.IntN(4), '@'+random.IntN(20)) }
		for range 8 {
			packets := []string{"\x1bq", "Qty:", moveTo(), moveTo() + "50 kg  " + moveTo(), "\x1bK", "\n\n", "\x1bk"}
			packet(packets[random.IntN(len(packets))])
			for range random.IntN(8) {
				_ = d.Press(keys[random.IntN(len(keys))])
			}
			sent = ""
			_ = d.Press(enter)
			s := d.Snapshot()
			if mode == "multidrop" {
				packet("\x1bq")
			}
			shown := strings.TrimRight(s.Rows[s.Cursor.Row][s.Cursor.Col:], " ")
			if sent != shown+"\r" {
				t.Fatalf("seed %d: the host got %q from row %d, column %d of\n%v",
					seed, sent, s.Cursor.Row, s.Cursor.Col, s)
			}
		}
	}
}
