//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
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
		display := run(t, "apt1000g", "--line", "tcp-listen://"+address)
		display.awaitRow(t, 0, "Ready")
		before := heard.String()
		await.That(t, "a key to reach the host", func() bool {
			display.post(t, "keys", `{"key": "F1", "action": "press"}`)
			return heard.String() != before
		})
		heard.Contains(t, "A")
		display.stop(os.Interrupt)
	}
	if status := bridge.stop(os.Interrupt); status != 0 {
		t.Errorf("exit status %d", status)
	}
}

func TestBridgePrintsAChangedKeyMap(t *testing.T) {
	t.Parallel()
	display := run(t, "qtp-c24")
	bridge := spawn(t, binary, "bridge", "qtp-c4", "qtp-c24", "--state", "none", "--http", "off",
		"--line", "tcp-listen://127.0.0.1:0", "--to-line", display.line, "--cautions", "off")
	machine := dial(t, bridge.printed(t, "line"))
	var heard await.Buffer
	go heard.Copy(machine)
	_, err := machine.Write([]byte("\x1b7\x00*")) // key 0 sends a star
	must(t, err)

	bridge.stdout.Contains(t, "note: the key map has changed\nkeys: 0 (A) = 0 (*),")
	await.That(t, "a key to reach the host", func() bool {
		display.post(t, "keys", `{"key": "0", "action": "press"}`)
		return strings.Contains(heard.String(), "*")
	})
}

func TestBridgeDropsTheKeysOfAStall(t *testing.T) {
	t.Parallel()
	display := run(t, "apt1000g")
	bridge := spawn(t, binary, "bridge", "qtp-c4", "apt1000g", "--state", "none", "--http", "off",
		"--line", "tcp-listen://127.0.0.1:0", "--to-line", display.line, "--cautions", "off")
	var heard await.Buffer
	go heard.Copy(dial(t, bridge.printed(t, "line")))
	crosses := func(key, code string) {
		await.That(t, "a key to reach the host", func() bool {
			display.post(t, "keys", `{"key": "`+key+`", "action": "press"}`)
			return strings.Contains(heard.String(), code)
		})
	}
	crosses("1", "1")

	must(t, bridge.cmd.Process.Signal(syscall.SIGSTOP))
	time.Sleep(100 * time.Millisecond)
	display.post(t, "keys", `{"key": "2", "action": "press"}`)
	time.Sleep(panel.MaxKeyAge + 200*time.Millisecond)
	must(t, bridge.cmd.Process.Signal(syscall.SIGCONT))

	crosses("3", "3")
	if strings.Contains(heard.String(), "2") {
		t.Errorf("the host got %q", heard.String())
	}
	bridge.stderr.Contains(t, panel.ErrLate.Error())
	bridge.stop(syscall.SIGTERM)
	display.awaitRow(t, 0, "BRIDGE STOPPED")
}
