//go:build kernel && linux

package kernel

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const (
	remotePort    = "rfc2217://127.0.0.1:2217"
	slowCharTime  = 9167 * time.Microsecond // at 1200 baud
	calls         = 10
	callNotation  = `@0x41 "bc" `
	callOnTheWire = "@Abc"
)

// slowChip returns a chip whose transmitter runs at 1200 baud.
func slowChip(t *testing.T, model chipModel) *chip {
	t.Helper()
	chip := plug(t, model)
	chip.with(func() { chip.charTime = slowCharTime })
	return chip
}

// call sends master-slave calls with `faceplate send`, and checks each byte's parity.
func (c *chip) call(t *testing.T, line, warning string) {
	t.Helper()
	output := faceplate(t, 0, "", "send", "qtp-c2", "--line", line, "--set", masterSlave, "--set", "baud=1200",
		strings.Repeat(callNotation, calls))
	await.Equal(t, "the calls", strings.Repeat(callOnTheWire, calls), c.output)
	c.with(func() {
		t.Logf("the median pause after an address is %v", slices.Sorted(slices.Values(c.gaps))[len(c.gaps)/2])
	})
	if !strings.Contains(output, warning) {
		t.Errorf("no warning %q", warning)
	}
}

func TestHostSendsTheNinthBit(t *testing.T) {
	for name, model := range map[string]chipModel{"FTDI": ft232, "CH340": ch340} {
		t.Run(name, func(t *testing.T) {
			chip := slowChip(t, model)
			chip.call(t, chip.port, "changes the parity over USB")
			chip.with(func() {
				if chip.busy > 0 {
					t.Errorf("the kernel slept %d times on a busy transmitter", chip.busy)
				}
			})
		})
	}
}

func startSer2net(t *testing.T, port string) *process {
	t.Helper()
	config := filepath.Join(t.TempDir(), "ser2net.yaml")
	must(t, os.WriteFile(config, fmt.Appendf(nil, `connection: &port
  accepter: telnet(rfc2217),tcp,127.0.0.1,2217
  connector: serialdev,%s,9600n81,local
`, port), 0o600))
	server := spawn(t, "ser2net", "-n", "-d", "-c", config)
	await.That(t, "ser2net to listen", func() bool {
		sockets, err := os.ReadFile("/proc/net/tcp")
		must(t, err)
		return strings.Contains(string(sockets), fmt.Sprintf(":%04X 00000000:0000 0A", 2217))
	})
	return server
}

func TestNinthBitThroughSer2net(t *testing.T) {
	chip := slowChip(t, ft232)
	startSer2net(t, chip.port)
	chip.call(t, remotePort, "changes the parity over the network")
}

func TestCTSThroughSer2net(t *testing.T) {
	chip := plug(t, ft232)
	startSer2net(t, chip.port)
	panel := run(t, "apt1000g", remotePort, "--set", "interface=rs232-rts")
	panel.output.Contains(t, "2217 connected") // ser2net echoes while it opens the port
	chip.receive("a", 0)
	panel.awaitRow(t, "a")
	if early := chip.output(); early != "" || strings.Contains(panel.output.String(), "has not reported CTS") {
		t.Fatalf("%q left while CTS was low, or ser2net has not reported it", early)
	}
	chip.with(func() { chip.cts = true })
	await.Equal(t, "the greeting", aptGreeting, chip.output)
}
