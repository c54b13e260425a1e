package line

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestSerialPortIsUnpluggedAndReturns(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ttyUSB")
	_, err := Open(path, Options{})
	wantError(t, err, "plugged in")
	port := openProbe(t, path, Options{Wait: true, Port: wire.Port{Baud: 19200}}, echo)
	port.await(Notice, 1)

	for i, baud := range []uint32{19200, 10400} {
		port.wantNoPeer()
		adapter := openProbe(t, "pty:"+path, Options{}, nil)
		port.await(Connected, i+1)
		adapter.await(Connected, 1)
		send(t, adapter, everyByte())
		adapter.awaitData(everyByte())
		master := adapter.end.(*pty).master
		if got := termiosOf(t, master).Ospeed; got != baud {
			t.Errorf("opened at %d baud, want %d", got, baud)
		}
		format := wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 2}
		must(t, port.Configure(wire.Port{Baud: 10400, Format: format}))
		if got := termiosOf(t, master); got.Ospeed != 10400 || got.Cflag&unix.CSTOPB == 0 {
			t.Errorf("after Configure: %+v", got)
		}
		must(t, adapter.Close())
		port.await(Disconnected, i+1)
	}
}

func TestSerialOpenErrorsGiveAdvice(t *testing.T) {
	adapter := openProbe(t, "pty", Options{}, nil)
	device := adapter.Status().Address
	holder := openProbe(t, device, Options{}, nil)
	file := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(file, nil, 0o600))
	for path, want := range map[string]error{device: errBusy, file: errNotSerial, t.TempDir(): errNotSerial} {
		if _, err := Open(path, Options{Wait: true}); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
	// Root is never refused, so this one cannot be staged.
	wantError(t, explainOpen(&os.PathError{Err: unix.EACCES}), "dialout")
	must(t, holder.Close())
	send(t, openProbe(t, device, Options{}, nil), "free")
	adapter.awaitData("free")
}

// A pty drops these flags, so they are checked against termios(3) directly.
func TestFormatFlags(t *testing.T) {
	for text, want := range map[string]uint32{
		"8n1": unix.CS8,
		"7e2": unix.CS7 | unix.PARENB | unix.CSTOPB,
		"6o1": unix.CS6 | unix.PARENB | unix.PARODD,
		"5m1": unix.CS5 | unix.PARENB | unix.PARODD | unix.CMSPAR,
		"8s1": unix.CS8 | unix.PARENB | unix.CMSPAR,
	} {
		format, err := wire.ParseFormat(text)
		must(t, err)
		got := unix.Termios{Cflag: unix.CRTSCTS | unix.CSTOPB | unix.B300}
		setPort(&got, wire.Port{Baud: 9600, Format: format})
		want |= unix.B9600 | unix.CREAD | unix.CLOCAL
		if got.Cflag != want {
			t.Errorf("%s: flags %#o, want %#o", text, got.Cflag, want)
		}
	}
}
