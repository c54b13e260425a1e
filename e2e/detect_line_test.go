//go:build e2e

package e2e

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

var settingsBefore = wire.Port{Baud: 300, Format: wire.Format{DataBits: 7, Parity: wire.OddParity, StopBits: 2}}

// pumpScreen is what the unknown machine draws on its QTERM.
const pumpScreen = "\x1bEPump 2 running\x1bIA@Oil 61 C\x1bK\x1bIB@Air 6.2 bar\x1bK\x1bIC@Batch 1742\x1bK"

func machineTransmitter(t *testing.T, format string) uart.Transmitter {
	t.Helper()
	f, err := wire.ParseFormat(format)
	must(t, err)
	return uart.Transmitter{Port: wire.Port{Baud: 4800, Format: f}}
}

// unknownMachine is a QTERM's host behind a device server.
func unknownMachine(t *testing.T, format string, every time.Duration, errors uart.Errors) (*uart.Port, *uart.Server) {
	t.Helper()
	port := uart.NewPort(uart.Host{
		Transmitter: machineTransmitter(t, format),
		Draw:        func(int) []wire.Chunk { return []wire.Chunk{{Data: []byte(pumpScreen)}} },
		Every:       every,
	}, uart.Adapter{Settings: settingsBefore, Errors: errors})
	return port, uart.Serve(t, port)
}

func wantUntouched(t *testing.T, port *uart.Port, server *uart.Server) {
	t.Helper()
	if port.Settings() != settingsBefore || len(port.Written()) > 0 || server.ModemCommands() > 0 {
		t.Errorf("the port is left at %v, has sent %q, and had %d commands for its modem lines",
			port.Settings(), port.Written(), server.ModemCommands())
	}
}

func TestDetectFindsTheSettingsOfALiveLine(t *testing.T) {
	t.Parallel()
	for _, errors := range []uart.Errors{uart.Reported, uart.Zeroed} {
		port, server := unknownMachine(t, "8e1", 500*time.Millisecond, errors)
		p := spawn(t, binary, "detect", "--line", server.Line, "--timeout", "1m")
		<-p.exited
		if !strings.HasPrefix(p.stdout.String(), "qterm2 --set baud=4800 --set format=8e1\n") ||
			!p.cmd.ProcessState.Success() {
			t.Errorf("errors %v: wrong answer", errors)
		}
		t.Logf("%s%s", &p.stderr, &p.stdout)
		wantUntouched(t, port, server)
	}
}

func TestDetectAsksForEachRestart(t *testing.T) {
	t.Parallel()
	port, server := unknownMachine(t, "7e1", 0, uart.Ignored)
	p := spawn(t, binary, "detect", "--line", server.Line, "--format", "json", "--timeout", "1m")
	for n := 1; n <= 2; n++ {
		await.Equal(t, "the number of requests", n, func() int { return strings.Count(p.stderr.String(), "Restart") })
		port.Restart()
	}
	<-p.exited
	var result struct{ Line traffic.Line }
	must(t, json.Unmarshal([]byte(p.stdout.String()), &result))
	if result.Line.Baud != 4800 || result.Line.Format != "7e1" {
		t.Errorf("got %v", result.Line)
	}
	wantUntouched(t, port, server)
}

func TestDetectRestoresThePortOnCtrlC(t *testing.T) {
	t.Parallel()
	port, server := unknownMachine(t, "8n1", 0, uart.Reported)
	p := spawn(t, binary, "detect", "--line", server.Line)
	p.stderr.Contains(t, "Trying")
	status := p.stop(os.Interrupt)
	if status != 1 || !strings.HasPrefix(p.stdout.String(), "cannot tell: a silent line\n") {
		t.Errorf("the status is %d", status)
	}
	wantUntouched(t, port, server)
}
