//go:build kernel && linux

package kernel

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const (
	masterSlave = "mode=master-slave"
	address     = "\xff\x00\x80" // a QTP's first address, with the ninth bit as the kernel spells it
	noKey       = "\xff"
	aptGreeting = "\xee"
)

func TestPanelServesItsHost(t *testing.T) {
	await.That(t, "QEMU's adapter", func() bool { return exists(ftdi) })
	for name, cable := range map[string][2]string{"16550": {uart, uartHost}, "FTDI": {ftdi, ftdiHost}} {
		t.Run(name, func(t *testing.T) {
			host, panel := openHost(t, cable[1]), run(t, "qterm2", cable[0])
			host.send(t, "Level: 95 %\x1bX")
			panel.awaitRow(t, "Level: 95 %")
			await.Equal(t, "the cursor's place", "@K", host.received.String)
			panel.press(t, "k01")
			await.Equal(t, "the key", "@KC", host.received.String)
		})
	}
}

func TestBreakIsToldAndNotDrawn(t *testing.T) {
	for _, model := range []string{"qterm2", "apt1000g"} { // the APT checks parity
		t.Run(model, func(t *testing.T) {
			host, panel := openHost(t, uartHost), run(t, model, uart)
			host.send(t, "a")
			panel.awaitRow(t, "a")
			host.send(t, sendBreak)
			panel.output.Contains(t, "a break arrived")
			host.send(t, "b")
			panel.awaitRow(t, "ab")
		})
	}
	t.Run("FTDI", func(t *testing.T) {
		chip := plug(t, ft232)
		panel := run(t, "qterm2", chip.port)
		chip.receive("a\x00", ftdiBreak)
		chip.receive("b", 0)
		panel.awaitRow(t, "ab")
		panel.output.Contains(t, "a break arrived")
	})
}

// The kernel starts a port with echo on, and with what another holder has left unread.
func TestOpeningNeitherEchoesNorShowsOldBytes(t *testing.T) {
	host := openHost(t, uartHost)
	early, err := os.OpenFile(uart, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	must(t, err)
	defer early.Close()
	editUART(t, func(s *unix.Termios) { s.Lflag = unix.ECHO })
	host.send(t, "old")
	await.Equal(t, "the kernel's echo", "old", host.received.String)

	panel := run(t, "qterm2", uart, "--force-port")
	host.send(t, "new\x1bX")
	panel.awaitRow(t, "new")
	await.Equal(t, "what the host got", "old@C", host.received.String)
}

// runSlave starts a QTP on the 16550. That has no parity in QEMU, so the host spells the ninth bit.
func runSlave(t *testing.T, baud string) (*host, *panel) {
	t.Helper()
	host, panel := openHost(t, uartHost), run(t, "qtp-c2", uart, "--set", masterSlave, "--set", "baud="+baud)
	editUART(t, func(s *unix.Termios) { s.Iflag &^= unix.PARMRK })
	return host, panel
}

// pace sends one part in each interval. The machine's clock does not depend on how busy the computer is.
func (h *host) pace(t *testing.T, interval time.Duration, parts []string) {
	t.Helper()
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for _, part := range parts {
		h.send(t, part)
		<-ticker.C
	}
}

func TestCallStaysWholeThroughTheFIFO(t *testing.T) {
	const charTime, formFeed = 4584 * time.Microsecond, "\f" // at 2400 baud
	host, panel := runSlave(t, "2400")
	for i := range 5 {
		text := fmt.Sprintf("Tank %d HIGH ALARM", i)
		host.pace(t, charTime, append([]string{address, formFeed}, strings.Split(text, "")...))
		panel.awaitRow(t, text)
		await.Equal(t, "the answers", strings.Repeat(noKey, i+1), host.received.String)
	}
}

func TestBarePollsAreAnswered(t *testing.T) {
	const polls = 100
	host, _ := runSlave(t, "19200")
	host.pace(t, 12*time.Millisecond, slices.Repeat([]string{address}, polls))
	await.Equal(t, "the answers", strings.Repeat(noKey, polls), host.received.String)
}

func TestCH340(t *testing.T) {
	chip := plug(t, ch340)
	faceplate(t, 1, "ch341-uart, never reports the parity bit",
		"run", "qtp-c2", "--line", chip.port, "--set", masterSlave, "--state", "none", "--http", "off")
	run(t, "apt1000g", chip.port).output.Contains(t, "ch341-uart, never reports parity errors")
}

func TestFTDIMarksAWholePacket(t *testing.T) {
	chip := plug(t, ft232)
	latency := func() (ms uint16) {
		chip.with(func() { ms = chip.latency })
		return ms
	}
	panel := run(t, "qtp-c2", chip.port, "--set", masterSlave)
	chip.receive("\x80Hello", ftdiParityError)
	panel.awaitRow(t, "Hello")
	await.Equal(t, "the answer", noKey, chip.output)
	panel.output.Contains(t, "ftdi_sio, reports the ninth bit for a whole USB packet")
	await.Equal(t, "the latency", 1, latency)
	panel.stop(syscall.SIGTERM)
	await.Equal(t, "the latency afterwards", 16, latency)
}

func TestGreetingAndKeysWaitForCTS(t *testing.T) {
	chip := plug(t, ft232)
	panel := run(t, "apt1000g", chip.port, "--set", "interface=rs232-rts")
	chip.receive("a", 0)
	panel.awaitRow(t, "a")
	panel.press(t, "1")
	if early := chip.output(); early != "" {
		t.Fatalf("%q left while CTS was low", early)
	}
	chip.unplug(t)
	panel.output.Contains(t, "disconnected")
	chip = plug(t, ft232)
	chip.with(func() { chip.cts = true })
	await.Equal(t, "what has waited", aptGreeting+"1", chip.output)
}
