package line

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The tests in e2e/kernel do the same on real drivers, where QEMU has the hardware.

func TestDriverIsFoundBehindTheSerialCore(t *testing.T) {
	root := t.TempDir()
	for link, target := range map[string]string{
		"uart/driver":              "../bus/amba/drivers/uart-pl011",
		"uart/subsystem":           "../bus/amba",
		"uart/ctrl/subsystem":      "../bus/serial-base",
		"uart/ctrl/port/subsystem": "../bus/serial-base",
		"uart/ctrl/port/driver":    "../bus/serial-base/drivers/port",
		"ttyAMA0/device":           "../uart/ctrl/port",
	} {
		must(t, os.MkdirAll(filepath.Join(root, filepath.Dir(link)), 0o700))
		must(t, os.Symlink(target, filepath.Join(root, link)))
	}
	if got := driverAt(filepath.Join(root, "ttyAMA0")); got != (driver{name: "uart-pl011"}) {
		t.Errorf("got %#v", got)
	}
}

func TestDriverLimitsAreReported(t *testing.T) {
	parity := wire.Port{ParityErrors: true}
	for _, c := range []struct {
		driver   driver
		settings wire.Port
		host     bool
		want     string
	}{
		{driver{"ch341-uart", true}, ninthBit, false, "refused: its driver, ch341-uart, never"},
		{driver{"cdc_acm", true}, ninthBit, false, "refused: its driver, cdc_acm, never"},
		{driver{"ch341-uart", true}, ninthBit, true, "its driver, ch341-uart, changes the parity over USB"},
		{driver{"ch341-uart", true}, parity, false, "its driver, ch341-uart, never reports parity errors"},
		{driver{"ch341-uart", true}, wire.Port{}, false, ""},
		{driver{"pl2303", true}, ninthBit, false, "its driver, pl2303, reports the ninth bit for a whole USB packet"},
		{driver{"mos7840", true}, ninthBit, false, "its driver, mos7840, may not report"},
		{driver{"cp210x", true}, ninthBit, false, ""},
		{driver{"serial", false}, ninthBit, true, ""},
	} {
		got := c.driver.warning(c.settings, c.host)
		if err := c.driver.checkSettings(c.settings, c.host); err != nil {
			got = "refused: " + err.Error()
		}
		if !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestDroppedStopBitGivesAWarning(t *testing.T) {
	port := &serialPort{driver: driver{name: "bcm2835-aux-uart"}}
	asked := unix.Termios{Ospeed: 9600, Cflag: unix.CS8 | unix.CSTOPB}
	must(t, port.checkApplied(&asked, &asked))
	must(t, port.checkApplied(&asked, &unix.Termios{Ospeed: 9600, Cflag: unix.CS8}))
	if len(port.warnings) != 1 || !strings.Contains(port.warnings[0], "bcm2835-aux-uart, sends one stop bit") {
		t.Errorf("the warnings are %q", port.warnings)
	}
}

func TestMarksBecomeAddressesAndBreaks(t *testing.T) {
	const mark = "\xff\x00"
	for name, c := range map[string]struct {
		mode   inputMode
		counts errorCounts
		read   string
		want   string
	}{
		"break":         {breakMarks, errorCounts{}, "a" + mark + "\x00\x00\xff\xff", `"a" break NUL 0xFF`},
		"address 00h":   {byteMarks, errorCounts{}, mark + "\x00", "@0x00"},
		"counted break": {byteMarks, errorCounts{breaks: 1}, mark + "\x00" + mark + "\x00", "break @0x00"},
		"one packet":    {addressPacket, errorCounts{parity: 1}, mark + "\x80" + mark + "ab", `@0x80 "a" "b"`},
		"two polls":     {addressPacket, errorCounts{parity: 2}, mark + "\x80" + mark + "\x81", "@0x80 @0x81"},
	} {
		in := &serialInput{counts: func() errorCounts { return c.counts }}
		in.mode.Store(int32(c.mode))
		var got []string
		for in.fill([]byte(c.read)); len(in.unread) > 0; {
			if chunk, err := in.next(); errors.Is(err, errBreak) {
				got = append(got, "break")
			} else if len(chunk.Data) > 0 {
				got = append(got, chunk.String())
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

type fakeRS485 struct {
	config rs485Config
	calls  []string
}

func (f *fakeRS485) drain()         { f.calls = append(f.calls, "drain") }
func (f *fakeRS485) setRTS(on bool) { f.calls = append(f.calls, fmt.Sprint("RTS ", on)) }

func (f *fakeRS485) rs485(request uintptr, config *rs485Config) error {
	if request == unix.TIOCSRS485 {
		f.config, f.calls = *config, append(f.calls, fmt.Sprint("flags ", config.flags))
	}
	*config = f.config
	return nil
}

func TestRS485IsPutBack(t *testing.T) {
	board := rs485Config{delays: [2]uint32{1, 2}}
	port := &fakeRS485{config: board}
	undo, err := enableRS485(port)
	must(t, err)
	undo()
	if want := []string{"flags 3", "drain", "RTS false", "flags 0"}; !slices.Equal(port.calls, want) {
		t.Errorf("got %q, want %q", port.calls, want)
	}
	if port.config != board {
		t.Errorf("the port is left with %+v", port.config)
	}
}

func FuzzMountInfo(f *testing.F) {
	f.Add("1 2 8:1 /tmp/systemd-private-a/tmp /tmp rw\n")
	f.Fuzz(func(t *testing.T, text string) {
		folder := "/tmp/a"
		if private := privateFolder(text, folder); !strings.HasPrefix(folder, private) {
			t.Errorf("%q does not hold the folder", private)
		}
	})
}

func TestCTSIsLowUntilItIsRead(t *testing.T) {
	p := openProbe(t, "pty", Options{}, nil)
	conn := &connection{line: p.Line}
	notReady := func() bool {
		p.Line.mu.Lock()
		defer p.Line.mu.Unlock()
		return conn.peerSettings.NotReady
	}
	readable := make(chan struct{})
	var watch ctsWatch
	watch.set(true, conn, func() (bool, error) { <-readable; return true, nil })
	defer watch.set(false, nil, nil)
	if !notReady() {
		t.Error("CTS counts as high before it is read")
	}
	close(readable)
	eventually(t, "CTS to be high", func() bool { return !notReady() })
}
