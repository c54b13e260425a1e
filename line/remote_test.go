package line

import (
	"net"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

const remoteLoopback = "rfc2217-listen://127.0.0.1:0"

func awaitSettings(p *probe, want PeerSettings) {
	p.t.Helper()
	eventually(p.t, "the peer's settings", func() bool { return p.Status().Far == want })
}

func TestRemotePortIsSetAgainAndAgain(t *testing.T) {
	t.Parallel()
	server := openProbe(t, remoteLoopback, Options{}, echo)
	address := server.Status().Address
	port := wire.Port{Baud: 19200, Format: wire.Format{DataBits: 7, Parity: wire.EvenParity, StopBits: 2}}
	client := openProbe(t, address, Options{Port: port}, nil)
	send(t, client, everyByte())
	client.awaitData(everyByte())
	awaitSettings(server, PeerSettings{Port: port})

	port.Baud = 0xFF
	must(t, client.Configure(port))
	awaitSettings(server, PeerSettings{Port: port})
	if n := client.count(Notice); n != 0 {
		t.Errorf("%d notices", n)
	}

	must(t, server.Close())
	restarted := openProbe(t, strings.Replace(address, "rfc2217", "rfc2217-listen", 1), Options{}, nil)
	awaitSettings(restarted, PeerSettings{Port: port})
}

func TestRemoteClientSuspendsTheFlow(t *testing.T) {
	p := openProbe(t, remoteLoopback, Options{}, echo)
	conn, err := net.Dial("tcp", strings.TrimPrefix(p.Status().Address, "rfc2217://"))
	must(t, err)
	defer conn.Close()
	const suspend, resume = "\xff\xfa\x2c\x08\xff\xf0", "\xff\xfa\x2c\x09\xff\xf0"
	send(t, conn, suspend+"held")
	p.awaitData("held")
	if taken := p.fill(); len(taken) > defaultQueueLimit {
		t.Fatalf("%d bytes were taken while the flow was suspended", len(taken))
	}
	send(t, conn, resume)
	expect(t, conn, "held")
	send(t, conn, suspend+"!") // Close must not wait for a resume
	p.awaitData("held!")
}

func TestDeviceServerThatRefuses(t *testing.T) {
	server := openProbe(t, loopback, Options{}, func(l *Line, _ []byte) { echo(l, []byte("early\xff\xfe\x2c")) })
	client := openProbe(t, strings.Replace(server.Status().Address, "tcp", "rfc2217", 1), Options{}, nil)
	client.await(Notice, 1)
	client.awaitData("early")
}

func TestRemoteNinthBitGoesOneWay(t *testing.T) {
	port := wire.Port{NinthBit: true}
	_, err := Open(remoteLoopback, Options{Port: port, Host: true})
	wantError(t, err, "cannot send the ninth bit")
	address := openProbe(t, remoteLoopback, Options{Port: port}, nil).Status().Address
	_, err = Open(address, Options{Port: port})
	wantError(t, err, "does not pass on the ninth bit")
	wantError(t, openProbe(t, address, Options{}, nil).Configure(port), "does not pass on the ninth bit")
}

func TestRemoteRTSIsTheOtherEndsCTS(t *testing.T) {
	o := Options{Port: wire.Port{Handshake: true}}
	server := openProbe(t, remoteLoopback, o, nil)
	client := openProbe(t, server.Status().Address, o, nil)
	for _, ends := range [][2]*probe{{client, server}, {server, client}} {
		for _, ready := range []bool{false, true} {
			ends[0].SetRTS(ready)
			eventually(t, "CTS to follow", func() bool { return ends[1].Status().Far.NotReady != ready })
		}
	}
}

func TestAClientIsOpeningUntilItPurgesSendsOrPauses(t *testing.T) {
	t.Parallel()
	const purge = "\xff\xfb\x2c\xff\xfa\x2c\x0c\x02\xff\xf0" // WILL COM-PORT, then PURGE-DATA 2 (RFC 2217, 3)
	for _, first := range []string{purge, "data", ""} {
		var l *Line
		opened, states := make(chan struct{}), make(chan bool, 8)
		l, err := Open("rfc2217-listen://127.0.0.1:0", Options{Notify: func(Event) {
			<-opened
			states <- l.Status().Opening
		}})
		must(t, err)
		close(opened)
		defer l.Close()
		client, err := net.Dial("tcp", strings.TrimPrefix(l.Status().Address, "rfc2217://"))
		must(t, err)
		defer client.Close()
		_, err = client.Write([]byte(first))
		must(t, err)
		if atFirst, atLast := <-states, <-states; !atFirst || atLast {
			t.Errorf("%q: opening is %v, then %v", first, atFirst, atLast)
		}
	}
}
