package ports

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
)

// A machine is a folder that is laid out like a Linux system, and the account that looks at it.
type machine struct {
	*testing.T
	root           ttyinfo.Root
	denied, member bool
}

func (m *machine) name() string                { return "pat" }
func (m *machine) mayOpen(string) bool         { return !m.denied }
func (m *machine) group(uint32) (string, bool) { return "uucp", m.member }

func newMachine(t *testing.T) *machine { return &machine{T: t, root: ttyinfo.Root(t.TempDir())} }

func (m *machine) must(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

// place returns the real path of a file, whose folder it makes.
func (m *machine) place(path string) string {
	m.must(os.MkdirAll(filepath.Dir(m.root.Path(path)), 0o700))
	return m.root.Path(path)
}

func (m *machine) write(path, text string) {
	m.must(os.WriteFile(m.place(path), []byte(text+"\n"), 0o600))
}
func (m *machine) link(path, to string) { m.must(os.Symlink(m.root.Path(to), m.place(path))) }

// tty adds a port. Its node is a FIFO, so that a test hangs if the listing opens it.
func (m *machine) tty(name, number, hardware, bus, driver string) {
	m.write("sys/class/tty/"+name+"/dev", number)
	m.link("sys/class/tty/"+name+"/device", hardware)
	m.link(hardware+"/subsystem", "sys/bus/"+bus)
	m.link(hardware+"/driver", "sys/bus/"+bus+"/drivers/"+driver)
	m.must(unix.Mkfifo(m.place("dev/"+name), 0o600))
	m.must(os.Chmod(m.place("dev/"+name), 0o660))
}

// usb adds a USB device with attributes such as "idVendor=0403", and returns its first interface.
func (m *machine) usb(socket string, attributes ...string) string {
	folder := "sys/devices/usb1/" + socket
	for _, a := range attributes {
		name, value, _ := strings.Cut(a, "=")
		m.write(folder+"/"+name, value)
	}
	m.link("sys/bus/usb/devices/"+socket, folder)
	m.link("sys/bus/usb/devices/"+socket+":1.0", folder+"/"+socket+":1.0")
	return folder + "/" + socket + ":1.0"
}

func (m *machine) plugged(link, name string, at time.Time) {
	m.link(link, "dev/"+name)
	stamp := unix.NsecToTimeval(at.UnixNano())
	m.must(unix.Lutimes(m.root.Path(link), []unix.Timeval{stamp, stamp}))
}

func (m *machine) list(now time.Time) []Port {
	list, err := portsUnder(m.root, m)
	m.must(err)
	return arrange(list, now)
}

func TestListDescribesRealPortsOnly(t *testing.T) {
	m, now := newMachine(t), time.Unix(1_800_000_000, 0)
	m.write("sys/class/tty/tty1/dev", "4:1")
	m.write("dev/tty1", "")
	m.tty("ttyS1", "4:65", "sys/devices/platform/serial8250", "platform", "serial8250")
	m.write("sys/class/tty/ttyS1/type", "0")
	m.tty("ttyAMA0", "204:64", "sys/devices/soc/uart", "amba", "uart-pl011")
	m.write("sys/class/tty/ttyAMA0/type", "32")
	m.link("dev/serial0", "dev/ttyAMA0")

	ftdi := m.usb("1-1", "idVendor=0403", "manufacturer=FTDI", "product=FT232R USB UART", "serial=A1")
	m.tty("ttyUSB2", "188:2", ftdi+"/ttyUSB2", "usb-serial", "ftdi_sio")
	m.link("dev/serial/by-id/usb-FTDI_A1-if00-port0", "dev/ttyUSB2")
	m.plugged("dev/serial/by-path/usb-0:1:1.0-port0", "ttyUSB2", now.Add(-2*time.Minute))
	// Two adapters without a serial number share one link in by-id.
	for i, age := range []time.Duration{time.Hour, time.Minute} {
		name := fmt.Sprint("ttyUSB1", i)
		wch := m.usb(fmt.Sprint("1-", i+2), "idVendor=1a86", "product=USB Serial")
		m.tty(name, fmt.Sprint("188:1", i), wch+"/"+name, "usb-serial", "ch341-uart")
		m.plugged(fmt.Sprintf("dev/serial/by-path/usb-0:%d:1.0-port0", i+2), name, now.Add(-age))
	}
	m.link("dev/serial/by-id/usb-1a86_USB_Serial-if00-port0", "dev/ttyUSB11")

	want := []Port{
		{Path: "/dev/ttyUSB2", Name: "/dev/serial/by-id/usb-FTDI_A1-if00-port0", Maker: "FTDI",
			Product: "FT232R USB UART", Driver: "ftdi_sio", USB: true, Plugged: now.Add(-2 * time.Minute)},
		{Path: "/dev/ttyUSB10", Name: "/dev/serial/by-path/usb-0:2:1.0-port0", Maker: "WCH",
			Product: "USB Serial", Driver: "ch341-uart", USB: true, Plugged: now.Add(-time.Hour)},
		{Path: "/dev/ttyUSB11", Name: "/dev/serial/by-path/usb-0:3:1.0-port0", Maker: "WCH",
			Product: "USB Serial", Driver: "ch341-uart", USB: true, Plugged: now.Add(-time.Minute), JustPlugged: true},
		{Path: "/dev/ttyAMA0", Name: "/dev/serial0", Driver: "uart-pl011"},
	}
	if got := m.list(now); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if m.list(now.Add(time.Hour))[2].JustPlugged {
		t.Error("after an hour, an adapter still counts as just plugged in")
	}
}

func TestProblemsComeWithTheirCure(t *testing.T) {
	// The port has the number of /dev/null, so that a descriptor can lead to it.
	const number, terminal = "1:3", "259"
	console := func(m *machine) { m.write("proc/consoles", "ttyACM0              -W- (EC p a)    "+number) }
	holder := func(name string) func(*machine) {
		return func(m *machine) {
			m.write("proc/1/comm", name)
			m.must(os.Symlink(os.DevNull, m.place("proc/1/fd/3")))
		}
	}
	modemManager := func(tags string) func(*machine) {
		return func(m *machine) {
			m.write("proc/1/comm", "ModemManager")
			m.write("run/udev/data/c"+number, tags)
		}
	}
	for name, c := range map[string]struct {
		arrange func(*machine)
		kind    Kind
		words   string
	}{
		"free":    {arrange: func(*machine) {}},
		"console": {console, Console, "console=ttyACM0"},
		"console of a Pi": {func(m *machine) {
			console(m)
			m.write("proc/device-tree/model", "Raspberry Pi 4 Model B Rev 1.4\x00")
		}, Console, "sudo raspi-config"},
		"login": {func(m *machine) {
			m.denied = true
			m.write("proc/1/comm", "agetty")
			m.write("proc/1/stat", "1 (agetty) S 0 1 1 "+terminal+" 1")
		}, Login, "sudo systemctl mask --now serial-getty@ttyACM0.service"},
		"open":   {holder("cat"), Held, "cat (process 1)"},
		"brltty": {holder("brltty"), Brltty, "sudo apt remove brltty"},
		"lock file": {func(m *machine) {
			m.write("proc/1/comm", "minicom")
			m.write("run/lock/LCK..ttyACM0", "         1")
		}, Held, "minicom (process 1)"},
		"service, whose descriptors are hidden": {func(m *machine) {
			var stat unix.Stat_t
			m.must(unix.Stat(m.root.Path("dev/ttyACM0"), &stat))
			device := uint64(stat.Dev) //nolint:unconvert // 32 bits on MIPS
			m.write("proc/locks", fmt.Sprintf("1: FLOCK  ADVISORY  WRITE 1 %02x:%02x:%d 0 EOF",
				unix.Major(device), unix.Minor(device), stat.Ino))
			m.write("proc/1/cgroup", "0::/system.slice/faceplate.service")
		}, Service, "sudo systemctl stop faceplate"},
		"not in the group":    {func(m *machine) { m.denied = true }, Permission, "sudo usermod -aG uucp pat"},
		"not logged in again": {func(m *machine) { m.denied, m.member = true, true }, Permission, "next login"},
		"closed to its group": {func(m *machine) {
			m.denied = true
			m.must(os.Chmod(m.root.Path("dev/ttyACM0"), 0o640))
		}, Permission, "sudo chmod g+rw /dev/ttyACM0"},
		"ModemManager":         {modemManager("E:ID_MM_CANDIDATE=1"), ModemManager, "mask --now ModemManager false"},
		"ModemManager ignores": {arrange: modemManager("E:ID_MM_CANDIDATE=1\nE:ID_MM_DEVICE_IGNORE=1")},
	} {
		t.Run(name, func(t *testing.T) {
			m := newMachine(t)
			m.tty("ttyACM0", number, m.usb("1-1", "idVendor=2341"), "usb", "cdc_acm")
			c.arrange(m)
			var got Problem
			if p := m.list(time.Now())[0].Problem; p != nil {
				got = *p
			}
			if got.Kind != c.kind || !strings.Contains(fmt.Sprint(got), c.words) {
				t.Errorf("got %+v, want %q with %q", got, c.kind, c.words)
			}
		})
	}
}

func TestAnAdapterThatBrlttyTookIsListed(t *testing.T) {
	m := newMachine(t)
	m.write("sys/class/tty/tty1/dev", "4:1")
	m.link(m.usb("1-1", "idVendor=1a86")+"/driver", "sys/bus/usb/drivers/usbfs")
	m.link(m.usb("1-2", "idVendor=04a9")+"/driver", "sys/bus/usb/drivers/usbfs") // a scanner
	if list := m.list(time.Now()); list == nil || len(list) != 0 {
		t.Errorf("without brltty, got %#v", list)
	}
	m.write("proc/1/comm", "brltty")
	if list := m.list(time.Now()); len(list) != 1 || list[0].Maker != "WCH" || list[0].Problem.Kind != Brltty {
		t.Errorf("got %+v", list)
	}
}
