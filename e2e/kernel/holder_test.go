//go:build kernel && linux

package kernel

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func wantRefusal(t *testing.T, port, cause string) {
	t.Helper()
	faceplate(t, 1, cause, "send", "qterm2", "--line", port, "--set", "baud=1200", "CR")
}

// wantRefusalAsUser runs as an ordinary user who may, like the service, see no other user's processes.
func wantRefusalAsUser(t *testing.T, hidden bool, port, cause string) {
	t.Helper()
	if hidden {
		must(t, unix.Mount("", "/proc", "", unix.MS_REMOUNT, "hidepid=invisible"))
		defer func() { must(t, unix.Mount("", "/proc", "", unix.MS_REMOUNT, "hidepid=off")) }()
	}
	send := exec.Command("faceplate", "send", "qterm2", "--line", port, "CR")
	send.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 1000, Gid: 1000}}
	if out, err := send.CombinedOutput(); err == nil || !strings.Contains(string(out), cause) {
		t.Errorf("got %v and %q, want %q", err, out, cause)
	}
}

func TestConsoleIsRefused(t *testing.T) {
	wantRefusal(t, console, "the kernel's console")
	wantRefusalAsUser(t, true, console, "the kernel's console")
}

func TestLoginIsRefused(t *testing.T) {
	host := openHost(t, uartHost)
	spawn(t, "agetty", "--local-line", "ttyS1", "9600")
	host.received.Contains(t, "login:")
	wantRefusal(t, uart, "agetty (process ")
	wantRefusalAsUser(t, false, uart, "agetty (process ")
	wantRefusalAsUser(t, true, uart, "systemctl mask --now serial-getty@ttyS1.service")
}

func TestHeldPortIsRefusedAndLeftAlone(t *testing.T) {
	editUART(t, func(s *unix.Termios) { s.Cflag = unix.B4800 | unix.CS8 | unix.CREAD | unix.CLOCAL })
	cat := spawn(t, "cat", uart)
	await.That(t, "cat to open the port", func() bool { return exists(fmt.Sprintf("/proc/%d/fd/3", cat.Process.Pid)) })
	link := t.TempDir() + "/by-id"
	must(t, os.Symlink(uart, link))
	wantRefusal(t, link, fmt.Sprintf("cat (process %d) is holding it", cat.Process.Pid))
	editUART(t, func(s *unix.Termios) {
		if s.Ospeed != 4800 {
			t.Errorf("the refusal has left the port at %d baud", s.Ospeed)
		}
	})
	faceplate(t, 0, "", "send", "qterm2", "--line", uart, "--force-port", "CR")
}

func TestSer2netsLockIsHonouredWhileItLives(t *testing.T) {
	const lock = "/run/lock/LCK..ttyS1"
	must(t, os.RemoveAll(lock)) // an earlier test's ser2net may have left one, which would end the wait below
	server := startSer2net(t, uart)
	client := run(t, "qterm2", remotePort)
	await.That(t, "ser2net's lock", func() bool { return exists(lock) })
	wantRefusal(t, uart, "ser2net (process ")
	wantRefusalAsUser(t, true, uart, "has locked it with "+lock)
	server.stop(os.Kill)
	client.stop(os.Kill)
	faceplate(t, 0, "", "send", "qterm2", "--line", uart, "CR")
	must(t, os.Remove(lock)) // it was there, and stale
}

func TestLinkOfAKilledPanelIsRemoved(t *testing.T) {
	link := t.TempDir() + "/press"
	run(t, "qterm2", "pty:"+link).stop(os.Kill)
	run(t, "qterm2", "pty:"+t.TempDir()+"/oven")
	if exists(link) {
		t.Error("the killed panel's link leads to the new panel")
	}
}
