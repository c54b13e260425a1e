//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/await"
)

func TestBridgeOutlivesTheRealPanel(t *testing.T) {
	address := fmt.Sprintf("127.0.0.1:%d", freePort(t))
	bridge := spawn(t, binary, "bridge", "qtp-c4", "apt1000g", "--state", "none", "--http", "off",
		"--line", "tcp-listen://127.0.0.1:0", "--to-line", "tcp://"+address)
	machine := dial(t, bridge.printed(t, "line"))
	bridge.stdout.Contains(t, "has no buzzer")
	_, err := machine.Write([]byte("Ready"))
	must(t, err)

	var heard await.Buffer
	go heard.Copy(machine)
	for range 2 {
		glass := run(t, "apt1000g", "--line", "tcp-listen://"+address)
		glass.awaitRow(t, 0, "Ready")
		before := heard.String()
		await.That(t, "a key to reach the host", func() bool {
			glass.post(t, "keys", `{"key": "F1", "action": "press"}`)
			return heard.String() != before
		})
		heard.Contains(t, "A")
		glass.stop(os.Interrupt)
	}
	if status := bridge.stop(os.Interrupt); status != 0 {
		t.Errorf("exit status %d", status)
	}
}
