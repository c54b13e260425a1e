package line

import (
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestMonitorRestoresTermios(t *testing.T) {
	far := openProbe(t, "pty", Options{Port: wire.Port{Baud: 2400}}, nil)
	held, err := openTTY(far.Status().Address)
	must(t, err)
	defer held.Close()
	termios := func() (got unix.Termios) {
		must(t, held.control(func(fd int) error { return ioctl(fd, unix.TCGETS2, &got) }))
		return got
	}
	found := termios()
	m := openMonitor(t, far.Status().Address)
	must(t, m.Configure(port8E1))
	if termios() == found {
		t.Fatal("the settings have not changed")
	}
	must(t, m.Close())
	if got := termios(); got != found {
		t.Errorf("the port is left at %+v, want %+v", got, found)
	}
}
