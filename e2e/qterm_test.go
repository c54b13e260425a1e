//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// cable is the master side of a pty that stands in for a serial port.
type cable struct {
	*os.File
	port     string
	received await.Buffer
}

func newCable(t *testing.T) *cable {
	t.Helper()
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	t.Cleanup(func() { master.Close() })
	must(t, unix.IoctlSetPointerInt(int(master.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(master.Fd()), unix.TIOCGPTN)
	must(t, err)
	c := &cable{File: master, port: fmt.Sprint("/dev/pts/", number)}
	slave, err := os.OpenFile(c.port, os.O_RDWR|unix.O_NOCTTY, 0) // or the master fails between two runs
	must(t, err)
	t.Cleanup(func() { slave.Close() })
	go c.received.Copy(master)
	return c
}

func (c *cable) baud(t *testing.T) int {
	t.Helper()
	termios, err := unix.IoctlGetTermios(int(c.Fd()), unix.TCGETS2)
	must(t, err)
	return int(termios.Ospeed)
}

func TestQTERMSetupChangesThePortAndOutlivesARestart(t *testing.T) {
	dir, port := t.TempDir(), newCable(t)
	file := filepath.Join(dir, "QDATA24.V30")
	must(t, os.WriteFile(file, []byte("[baud rate] 9600\r\n<k00> 'START',x0D ; green\r\n\x1a"), 0o600))
	args := []string{"--line", port.port, "--state", dir, "--set", "qdata=" + file}

	panel := run(t, "qterm2", args...)
	panel.post(t, "power", `{"hold": ["k11"]}`)
	panel.awaitRow(t, 0, "Contrast")
	for _, key := range []string{"k02", "k01", "k02", "k02"} { // save; down, save; save
		panel.post(t, "keys", `{"key": "`+key+`"}`)
	}
	await.Equal(t, "the port's speed", 4800, func() int { return port.baud(t) })
	panel.stop(syscall.SIGTERM)

	panel = run(t, "qterm2", args...)
	panel.stdout.Contains(t, "at 4800 8n1")
	panel.post(t, "keys", `{"key": "k00"}`)
	port.received.Contains(t, "START\r")
}
