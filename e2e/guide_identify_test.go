//go:build e2e

package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

func TestGuideIdentifyAPanel(t *testing.T) {
	const hostPort = "/dev/ttyUSB0"
	g := newGuide(t, "docs/guides/identify-a-panel.md")
	host := g.cables[hostPort]

	// A pty gives the same bytes at every baud rate, so detect gets a simulated port behind a device server.
	pty := g.actual(hostPort)
	g.before("detect --line", func() {
		_, server := unknownMachine(t, "8e1", 500*time.Millisecond, uart.Reported)
		g.replace(hostPort, server.Line)
	})
	g.after("detect --line", func() { g.replace(hostPort, pty) })

	g.before("analyser.vcd", func() { g.save("analyser.vcd", samplesOf(t, "8e1", pumpScreen)) })

	g.during("machine.jsonl", func(tap *terminal) {
		tap.printed.Contains(t, "page:")
		say(t, host, pumpScreen)
	})

	g.before("--to-line", func() {
		g.plugIn("/dev/ttyUSB1", "qterm2", "--set", "baud=4800", "--set", "format=8e1", "--set", "version=v2.1")
	})
	g.during("--to-line", func(tap *terminal) {
		tap.printed.Contains(t, "page:")
		say(t, host, pumpScreen+"\x1bX\x1bN") // The host asks for the cursor and for the version.
	})
	g.follow()
}

// samplesOf returns the VCD file of a logic analyser on a line that carries text.
func samplesOf(t *testing.T, format, text string) string {
	t.Helper()
	wave := machineTransmitter(t, format).Wave(time.Millisecond, wire.Chunk{Data: []byte(text)})
	var file strings.Builder
	file.WriteString("$timescale 1 us $end\n$var wire 1 ! D0 $end\n$enddefinitions $end\n#0 1!\n")
	for i, edge := range wave.Edges {
		fmt.Fprintf(&file, "#%d %d!\n", edge.Microseconds(), i%2)
	}
	return file.String()
}
