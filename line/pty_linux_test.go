package line

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"golang.org/x/sys/unix"
)

func attach(t testing.TB, p *probe) *tty {
	t.Helper()
	client, err := openTTY(p.Status().Address)
	must(t, err)
	t.Cleanup(func() { client.Close() })
	return client
}

func termiosOf(t *testing.T, device *tty) (settings *unix.Termios) {
	t.Helper()
	must(t, device.control(func(fd int) (err error) {
		settings, err = unix.IoctlGetTermios(fd, unix.TCGETS2)
		return err
	}))
	return settings
}

func TestPTYIsTransparent(t *testing.T) {
	p := openProbe(t, "pty", Options{}, echo)
	p.wantNoPeer()
	client := attach(t, p)
	send(t, client, everyByte())
	expect(t, client, everyByte())
	p.awaitData(everyByte())
	expect(t, client, string(p.fill()))
	must(t, p.Drain(t.Context()))
	p.fill()
	must(t, p.Close())
	p.wantNoPeer()
}

func TestPTYAnswersClientsThatReopenAtOnce(t *testing.T) {
	p := openProbe(t, "pty", Options{}, echo)
	for i := range 1000 {
		client := attach(t, p)
		send(t, client, fmt.Sprint(i))
		expect(t, client, fmt.Sprint(i))
		client.Close()
	}
}

func TestPTYKeepsTheBytesOfClientsThatLeaveAtOnce(t *testing.T) {
	p := openProbe(t, "pty", Options{}, nil)
	var want strings.Builder
	for i := range 1000 {
		client := attach(t, p)
		send(t, client, fmt.Sprint(i))
		client.Close()
		fmt.Fprint(&want, i)
	}
	p.awaitData(want.String())
	eventually(t, "no client", func() bool { return !p.Status().Connected })
}

func TestPTYCountsEveryOpen(t *testing.T) {
	p := openProbe(t, "pty", Options{}, echo)
	for round := 1; round <= 50; round++ {
		clients := []*tty{attach(t, p), attach(t, p), attach(t, p), attach(t, p)}
		var closing sync.WaitGroup
		for _, client := range clients[1:] {
			closing.Go(func() { client.Close() })
		}
		closing.Wait()
		send(t, clients[0], "here")
		expect(t, clients[0], "here")
		if got := p.count(Connected); got != round {
			t.Fatalf("%d connections in round %d", got, round)
		}
		clients[0].Close()
		p.await(Disconnected, round)
	}
}

func TestPTYRecoversFromAWrongCount(t *testing.T) {
	p := openProbe(t, "pty", Options{}, echo)
	end := p.end.(*pty)
	client := attach(t, p)
	p.await(Connected, 1)
	end.count(unix.IN_CLOSE_WRITE) // as if an open had gone uncounted
	end.updateClient()
	p.await(Disconnected, 1)
	send(t, client, "still here")
	expect(t, client, "still here")
	client.Close()
	p.await(Disconnected, 2)

	end.count(unix.IN_OPEN) // as if a close had been lost
	end.updateClient()
	p.await(Connected, 3)
	end.count(unix.IN_Q_OVERFLOW)
	end.updateClient()
	p.await(Disconnected, 3)
}

func TestPTYForgetsACrashedClientEvenWhileReceiveBlocks(t *testing.T) {
	held, release := make(chan struct{}), make(chan struct{})
	p := openProbe(t, "pty", Options{}, func(*Line, []byte) { close(held); <-release })
	crashed := attach(t, p)
	send(t, crashed, "x")
	<-held
	p.fill()
	must(t, crashed.control(func(fd int) error {
		cook := func(t *unix.Termios) { t.Oflag |= unix.OPOST | unix.ONLCR; t.Cflag |= unix.CLOCAL }
		return errors.Join(editTermios(fd, cook), unix.IoctlSetInt(fd, unix.TIOCEXCL, 0))
	}))
	crashed.Close()
	if err := p.Drain(t.Context()); !errors.Is(err, ErrNoPeer) {
		t.Errorf("Drain = %v, want ErrNoPeer", err)
	}
	p.wantNoPeer()

	next := attach(t, p)
	close(release)
	p.await(Connected, 2)
	send(t, p, "fresh")
	expect(t, next, "fresh")
	if got := termiosOf(t, next); got.Oflag != 0 || got.Cflag&unix.CLOCAL != 0 {
		t.Errorf("settings left behind: %+v", got)
	}
	must(t, next.control(func(fd int) error {
		exclusive, err := unix.IoctlGetInt(fd, unix.TIOCGEXCL)
		if exclusive != 0 {
			t.Error("still exclusive")
		}
		return err
	}))
}

func TestPTYsShareOneWatcher(t *testing.T) {
	var lines []*probe
	for range 100 {
		lines = append(lines, openProbe(t, "pty", Options{}, echo))
	}
	for _, p := range lines {
		client := attach(t, p)
		send(t, client, p.Status().Address)
		expect(t, client, p.Status().Address)
		if p.end.(*pty).watcher != lines[0].end.(*pty).watcher {
			t.Fatal("a second watcher")
		}
		must(t, p.Close())
	}
	if shared.watcher != nil {
		t.Error("the watcher outlives the ptys")
	}
}

func BenchmarkPTYEcho(b *testing.B) {
	roundTrips(b, attach(b, openEcho(b, "pty")))
}
