package line

import (
	"fmt"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/wire"
)

var ninthBit = wire.Port{NinthBit: true}

// openNaming opens a line that writes down each byte, with @ if it is marked.
func openNaming(t *testing.T, spec string, o Options) (*Line, *await.Buffer) {
	t.Helper()
	names := &await.Buffer{}
	o.Receive = func(c wire.Chunk) {
		for _, b := range c.Data {
			fmt.Fprint(names, wire.Chunk{Data: []byte{b}, Marked: c.Marked}, " ")
		}
	}
	l, err := Open(spec, o)
	must(t, err)
	t.Cleanup(func() { must(t, l.Close()) })
	return l, names
}

func TestNinthBitCrossesPlainLines(t *testing.T) {
	for _, spec := range []string{"pty", "tcp-listen://127.0.0.1:0"} {
		for _, hostListens := range []bool{false, true} {
			first, atFirst := openNaming(t, spec, Options{Port: ninthBit, Host: hostListens})
			second, atSecond := openNaming(t, first.Status().Address, Options{Port: ninthBit, Host: !hostListens})
			eventually(t, "a peer", func() bool { return first.Status().Connected })
			host, atHost, panel, atPanel := second, atSecond, first, atFirst
			if hostListens {
				host, atHost, panel, atPanel = first, atFirst, second, atSecond
			}
			address := wire.Chunk{Data: []byte{0x80}, Marked: true}
			must(t, host.Send(t.Context(), address, wire.Chunk{Data: []byte("\xff\x00A")}))
			await.Equal(t, "the call", `@0x80 0xFF NUL "A" `, atPanel.String)
			send(t, panel, "\xff\x00B")
			await.Equal(t, "the answer", `0xFF NUL "B" `, atHost.String)
			wantError(t, panel.Send(t.Context(), wire.Chunk{Data: []byte{1}, Marked: true}), "only the host")
		}
	}
}

// A pty makes no parity error, but under PARMRK its kernel doubles FFh as a port's does.
func TestParityMarkingLeavesFFAlone(t *testing.T) {
	adapter := openProbe(t, "pty", Options{}, nil)
	_, names := openNaming(t, adapter.Status().Address, Options{Port: wire.Port{ParityErrors: true}})
	adapter.await(Connected, 1)
	flags := termiosOf(t, adapter.end.(*pty).master).Iflag
	if flags&(unix.PARMRK|unix.INPCK) != unix.PARMRK|unix.INPCK {
		t.Errorf("the input flags are %#o", flags)
	}
	send(t, adapter, "\xff\x00A")
	await.Equal(t, "the bytes", `0xFF NUL "A" `, names.String)
}

func TestSendTakesMoreThanTheQueueHolds(t *testing.T) {
	panel := openProbe(t, "pty", Options{}, nil)
	host := openProbe(t, panel.Status().Address, Options{Host: true, QueueLimit: 64}, nil)
	must(t, host.Send(t.Context(), wire.Chunk{Data: []byte(everyByte())}))
	panel.awaitData(everyByte())
}

func TestEchoIsDropped(t *testing.T) {
	adapter := openProbe(t, "pty", Options{}, echo)
	panel := openProbe(t, adapter.Status().Address, Options{DropEcho: true}, nil)
	adapter.await(Connected, 1)
	send(t, panel, "key")
	adapter.awaitData("key")
	send(t, adapter, "!")
	panel.awaitData("!")
}

func TestMissingEchoIsReportedAndLosesNothing(t *testing.T) {
	adapter := openProbe(t, "pty", Options{}, nil)
	panel := openProbe(t, adapter.Status().Address, Options{DropEcho: true}, nil)
	adapter.await(Connected, 1)
	send(t, panel, "key")
	send(t, adapter, "text")
	panel.awaitData("text")
	panel.await(Notice, 1)
}

func TestPTYTellsHowItsClientHasSetIt(t *testing.T) {
	p := openProbe(t, "pty", Options{Port: wire.Port{Baud: 19200}}, nil)
	peerSettings := func() PeerSettings { return p.Status().Far }
	client := attach(t, p)
	await.Equal(t, "a client that sets nothing", PeerSettings{Port: wire.Port{Baud: 19200}}, peerSettings)
	must(t, client.control(func(fd int) error {
		return editTermios(fd, func(s *unix.Termios) {
			setPort(s, wire.Port{Baud: 2400, Format: wire.Format8N1})
			s.Iflag = unix.IXON
		})
	}))
	send(t, client, "a")
	want := PeerSettings{Port: wire.Port{Baud: 2400}, ObeysXOFF: true}
	await.Equal(t, "a client that sets its port", want, peerSettings)
}

func TestWhatALineCannotDoIsRefused(t *testing.T) {
	adapter := openProbe(t, "pty", Options{}, nil)
	port, handshake := adapter.Status().Address, wire.Port{Handshake: true}
	for _, c := range []struct {
		spec string
		o    Options
		want string
	}{
		{"pty", Options{Port: handshake}, "no modem lines"},
		{"tcp-listen://127.0.0.1:0", Options{Port: handshake}, "no modem lines"},
		{port, Options{Port: handshake}, "no modem lines"},
		{"pty", Options{RS485: true}, "needs a serial port"},
		{port, Options{RS485: true}, "no RS-485 direction control"},
		{port, Options{RS485: true, Port: handshake}, "cannot serve both"},
	} {
		_, err := Open(c.spec, c.o)
		wantError(t, err, c.want)
	}
	wantError(t, adapter.Configure(handshake), "no modem lines")
}

func TestCTSIsWatched(t *testing.T) {
	p := openProbe(t, "pty", Options{}, nil)
	conn := &connection{line: p.Line}
	var watch ctsWatch
	watch.set(true, conn, func() (bool, error) { return false, nil })
	defer watch.set(false, nil, nil)
	p.await(Changed, 1)
	p.Line.mu.Lock()
	defer p.Line.mu.Unlock()
	if !conn.peerSettings.NotReady {
		t.Error("CTS is low, and the line says that the other end is ready")
	}
}

func TestPTYKeepsASpeedThatAClientHasSet(t *testing.T) {
	p := openProbe(t, "pty", Options{Port: wire.Port{Baud: 19200}}, nil)
	connections := 0
	runClient := func(edit func(*unix.Termios)) {
		client := attach(t, p)
		must(t, client.control(func(fd int) error { return editTermios(fd, edit) }))
		must(t, client.Close())
		connections++
		p.await(Disconnected, connections)
	}
	expect := func(want uint32) {
		t.Helper()
		runClient(func(s *unix.Termios) {
			if s.Ospeed != want {
				t.Errorf("client %d finds %d baud, want %d", connections+1, s.Ospeed, want)
			}
		})
	}
	runClient(func(*unix.Termios) { must(t, p.Configure(wire.Port{Baud: 4800})) })
	expect(4800)
	runClient(func(s *unix.Termios) { setPort(s, wire.Port{Baud: 2400, Format: wire.Format8N1}) })
	expect(2400)
	must(t, p.Configure(wire.Port{Baud: 9600}))
	expect(2400)
	runClient(func(s *unix.Termios) { s.Cflag &^= unix.CBAUD }) // B0 hangs up, and is no speed
	expect(9600)
}
