//go:build e2e

package e2e

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const remotePort = "rfc2217-listen://127.0.0.1:0"

// remoteHost runs a Python script with pyserial, and fails the test if the script fails.
func remoteHost(t *testing.T, panel *running, script string) {
	t.Helper()
	const prelude = `
import json, serial, sys, urllib.request
def connect(baud, **more):
    return serial.serial_for_url(sys.argv[1] + "?timeout=30", baud, timeout=30, **more)
def press(key):
    body = json.dumps({"key": key}).encode()
    request = urllib.request.Request(sys.argv[2] + "/keys", body, {"Content-Type": "application/json"})
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()
def expect(want):
    got = port.read(len(want))
    assert got == want, (got, want)
`
	host := spawn(t, "/usr/bin/python3", "-c", prelude+script, panel.line, panel.api)
	<-host.exited
	if !host.cmd.ProcessState.Success() {
		t.Fatal("the host failed")
	}
}

func TestPyserialOpensARemotePort(t *testing.T) {
	t.Parallel()
	panel := run(t, "apt1000g", "--line", remotePort, "--set", "baud=9600")
	remoteHost(t, panel, `
port = connect(9600, parity="E")
assert port.cts and port.dsr and port.cd and not port.ri
expect(b"\xee")
port.write(b"a\xffb")
press("1")
expect(b"1")
port.close()
port.open()
port.write(b"c")
press("2")
expect(b"2")
`)
	await.That(t, "one cell for FFh between a and bc", func() bool {
		row := []rune(panel.snapshot(t).Rows[0])
		return row[0] == 'a' && string(row[2:4]) == "bc"
	})
	if log := panel.stderr.String(); strings.Contains(log, "baud") {
		t.Errorf("a warning at the right baud rate:\n%s", log)
	}
	remoteHost(t, panel, `connect(2400, parity="E").write(b"d")`)
	panel.stderr.Contains(t, "2400")
}

func TestTheResetByteOutlastsPyserialsOpen(t *testing.T) {
	t.Parallel()
	remoteHost(t, run(t, "apt1000g", "--line", remotePort), `
port = connect(19200, parity="E")
expect(b"\xee")
`)
}

func TestPyserialGatesKeysWithRTS(t *testing.T) {
	t.Parallel()
	remoteHost(t, run(t, "apt1000g", "--line", remotePort, "--set", "baud=9600", "--set", "interface=rs232-rts"), `
port = connect(9600, parity="E")
expect(b"\xee")
port.rts = False
port.reset_input_buffer()
press("1")
port.dtr = True  # a round trip, which the key would have gone before
assert port.in_waiting == 0
port.rts = True
expect(b"1")
`)
}

func TestPyserialPollsAQTP(t *testing.T) {
	t.Parallel()
	for scheme, parity := range map[string]string{
		"mark and space": `"M" if ninth else "S"`,
		"odd and even":   `"E" if bin(byte).count("1") % 2 == ninth else "O"`,
	} {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			panel := run(t, "qtp-c2", "--line", remotePort,
				"--set", "baud=19200", "--set", "mode=master-slave", "--set", "frame-timeout=2s")
			remoteHost(t, panel, `
port = connect(19200)
def call(address, data):
    for i, byte in enumerate(bytes([address]) + data):
        ninth = i == 0
        parity = `+parity+`
        if port.parity != parity:
            port.parity = parity
        port.write(bytes([byte]))
call(0x81, b"Other")
call(0x80, b"\x1bV")
expect(b"\xff")
call(0x80, b"Hello")
expect(b"1.3")
`)
			panel.awaitRow(t, 0, "Hello")
		})
	}
}

func TestPanelBehindSer2net(t *testing.T) {
	t.Parallel()
	port, number := newCable(t), freePort(t)
	config := filepath.Join(t.TempDir(), "ser2net.yaml")
	must(t, os.WriteFile(config, fmt.Appendf(nil, `connection: &panel
  accepter: telnet(rfc2217),tcp,127.0.0.1,%d
  connector: serialdev,%s,1200n81,local
`, number, port.port), 0o600))
	start := func() *process { return spawn(t, "ser2net", "-n", "-d", "-u", "-c", config) }

	server := start()
	await.That(t, "ser2net's socket", func() bool { // a trial connection would take its one port
		sockets, err := os.ReadFile("/proc/net/tcp")
		must(t, err)
		return strings.Contains(string(sockets), fmt.Sprintf(":%04X 00000000:0000 0A", number))
	})
	panel := run(t, "qterm2", "--line", fmt.Sprint("rfc2217://127.0.0.1:", number), "--set", "baud=4800")
	exchange := func(text, row string) {
		await.Equal(t, "the port's speed", 4800, func() int { return port.baud(t) })
		_, err := io.WriteString(port, text)
		must(t, err)
		panel.awaitRow(t, 0, row)
	}
	exchange("one", "one")

	server.stop(syscall.SIGTERM)
	panel.stderr.Contains(t, "disconnected")
	if port.baud(t) == 4800 {
		t.Fatal("ser2net left the speed as it was, so setting it again would prove nothing")
	}
	start()
	exchange(" two\x1bX", "one two")
	port.received.Contains(t, "@G") // the cursor's row and column
	if log := panel.stderr.String(); strings.Contains(log, "the device server") {
		t.Errorf("a complaint about ser2net:\n%s", log)
	}
}
