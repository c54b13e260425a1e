//go:build kernel && linux

package kernel

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// QEMU carries bytes whatever the settings are, so these tests show how detect treats a real driver
// and a real device server, and not that it finds a rate.

// detectWhileDrawing runs detect --line while the host redraws, and checks that the host gets nothing.
func detectWhileDrawing(t *testing.T, spec string) {
	t.Helper()
	host := openHost(t, uartHost)
	p := spawn(t, "faceplate", "detect", "--line", spec, "--timeout", "25s")
	p.output.Contains(t, "Trying") // a port echoes until it has been opened
	for running := true; running; {
		host.send(t, "\x1bEPump 2 running\x1bIA@Oil 61 C\x1bK\x1bIB@Air 6.2 bar\x1bK")
		select {
		case <-p.exited:
			running = false
		case <-time.After(time.Second):
		}
	}
	if !p.ProcessState.Success() || !strings.Contains(p.output.String(), "\nqterm2") || host.received.String() != "" {
		t.Errorf("it ended with %v, and the host received %q", p.ProcessState, host.received.String())
	}
}

func TestDetectLeavesThePortAsItFoundIt(t *testing.T) {
	var original, before, after unix.Termios
	editUART(t, func(s *unix.Termios) {
		original = *s
		s.Cflag = s.Cflag&^(unix.CBAUD|unix.CSIZE) | unix.B300 | unix.CS7 | unix.PARENB | unix.PARODD
		s.Lflag |= unix.ICANON
	})
	defer editUART(t, func(s *unix.Termios) { *s = original })
	editUART(t, func(s *unix.Termios) { before = *s })
	detectWhileDrawing(t, uart)
	editUART(t, func(s *unix.Termios) { after = *s })
	if after != before {
		t.Errorf("the port is left at %+v, want %+v", after, before)
	}
}

func TestDetectThroughSer2net(t *testing.T) {
	startSer2net(t, uart)
	detectWhileDrawing(t, remotePort)
}
