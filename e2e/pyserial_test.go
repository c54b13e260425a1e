//go:build e2e

package e2e

import (
	"os/exec"
	"strings"
	"testing"
)

// python runs a program with Debian's pyserial, and gives it a port as PORT.
func python(t *testing.T, port, program string) {
	t.Helper()
	program = "import serial, sys, time\nPORT = sys.argv[1]\n" + program
	out, err := exec.Command("/usr/bin/python3", "-c", program, port).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestPyserialReopensAnEvenParityPTY(t *testing.T) {
	panel := run(t, "apt1000g")
	python(t, panel.line, `
for visit in range(20):
    with serial.Serial(PORT, 19200, parity=serial.PARITY_EVEN, timeout=30) as port:
        port.write(b"\x0cvisit %d\x1bK" % visit)
        assert port.read_until(b"\xaa").endswith(b"\xaa"), "no answer to the connection test"
`)
	panel.awaitRow(t, 0, "visit 19")
}

func TestTheResetByteWaitsForTheFirstHost(t *testing.T) {
	panel := run(t, "apt1000g")
	panel.post(t, "keys", `{"key": "F1"}`)
	python(t, panel.line, `
port = serial.Serial(PORT, 19200, parity=serial.PARITY_EVEN, timeout=30)
port.write(b"\x1bK")
got = port.read(2)
assert got == b"\xee\xaa", got
`)
}

func TestPyserialAtAnotherSpeedIsWarnedOf(t *testing.T) {
	panel := run(t, "qterm2")
	python(t, panel.line, `
port = serial.Serial(PORT, 2400, timeout=30)
port.write(b"\x1bN")
assert port.read(4) == b"v3.0"
`)
	panel.stderr.Contains(t, "the host has set baud 2400, but the panel has baud=9600")
}

func TestASpeedFromSttyIsWarnedOf(t *testing.T) {
	t.Parallel()
	panel := run(t, "qterm2")
	// The pause gives Faceplate time to reset the pty between the two programs.
	must(t, exec.Command("sh", "-c", `stty -F "$0" 2400; sleep 0.2; printf Hi > "$0"`, panel.line).Run())
	panel.stderr.Contains(t, "the host has set baud 2400, but the panel has baud=9600")
}

func TestPyserialPollsMasterSlaveOverAPTY(t *testing.T) {
	panel := run(t, "qtp-c2", "--set", "mode=master-slave")
	python(t, panel.line, `
port = serial.Serial(PORT, 19200, timeout=30)
port.write(b"\xff\x00\x80\x1bV")
assert port.read(1) == b"\xff"
port.write(b"\xff\x00\x80Hello")
assert port.read(3) == b"1.3"
`)
	panel.awaitRow(t, 0, "Hello")
}

func TestXONXOFFSavesAFastHostUnderRealTiming(t *testing.T) {
	panel := run(t, "qterm2", "--set", "timing=real")
	python(t, panel.line, `
port = serial.Serial(PORT, 9600, xonxoff=True, timeout=30)
port.write(b"".join(b"line %d\r\n" % n for n in range(40)) + b"\x1bN")
assert port.read(4) == b"v3.0"
`)
	panel.awaitRow(t, 2, "line 39")
	if log := panel.stderr.String(); strings.Contains(log, "warning") {
		t.Error(log)
	}
}
