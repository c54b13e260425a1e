//go:build e2e

package e2e

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func TestSignalsRemoveTheSymlink(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		link := filepath.Join(t.TempDir(), "display")
		panel := run(t, "kube", "--line", "pty:"+link)
		must(t, os.WriteFile(link, []byte("\fHello"), 0))
		panel.awaitRow(t, 0, "Hello")
		panel.stdout.Contains(t, "│Hello               │")
		if status := panel.stop(signal); status != 0 {
			t.Errorf("exit status %d after %v", status, signal)
		}
		if _, err := os.Lstat(link); !os.IsNotExist(err) {
			t.Errorf("the symlink after %v: %v", signal, err)
		}
	}
}

func TestRestartAfterKillReplacesTheSymlink(t *testing.T) {
	link := filepath.Join(t.TempDir(), "display")
	run(t, "kube", "--line", "pty:"+link).stop(os.Kill)
	panel := run(t, "kube", "--line", "pty:"+link)
	must(t, os.WriteFile(link, []byte("Again"), 0))
	panel.awaitRow(t, 0, "Again")
}

func TestTwoPanelsStartSideBySide(t *testing.T) {
	// Holding the default port, where that is possible, keeps both off it.
	if taken, err := net.Listen("tcp", "127.0.0.1:8080"); err == nil {
		defer taken.Close()
	}
	first, second := spawn(t, binary, "run", "kube"), spawn(t, binary, "run", "kube")
	a, b := first.printed(t, "http"), second.printed(t, "http")
	if a == b || strings.Contains(a+b, ":8080/") {
		t.Errorf("the panels are at %s and %s", a, b)
	}
}

func TestPrinterGetsAReceiptWhole(t *testing.T) {
	panel := run(t, "kube", "--line", "tcp-listen://127.0.0.1:0", "--aux", "tcp-listen://127.0.0.1:0")
	var printed await.Buffer
	go printed.Copy(dial(t, panel.printed(t, "aux")))
	panel.stderr.Contains(t, "aux: ")

	var receipt strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&receipt, "\x1b!\x00item %d\r\n", i)
	}
	fmt.Fprint(dial(t, panel.line), "\x1b=\x01"+receipt.String()+"\x1b=\x02Thank you")
	panel.awaitRow(t, 0, "Thank you")
	await.That(t, "the receipt", func() bool { return strings.Contains(printed.String(), receipt.String()) })
}
