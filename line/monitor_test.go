package line

import (
	"context"
	"net"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

var port8E1 = wire.Port{Baud: 19200, Format: wire.Format{DataBits: 8, Parity: wire.EvenParity, StopBits: 1}}

func openMonitor(t *testing.T, spec string) *Monitor {
	t.Helper()
	m, err := OpenMonitor(spec, true)
	must(t, err)
	t.Cleanup(func() { m.Close() })
	return m
}

// expectMonitored reads as many bytes as want has, in which a marked byte follows a "!".
func expectMonitored(t *testing.T, m *Monitor, want string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), await.Patience)
	defer cancel()
	var got []byte
	for len(got) < len(want) {
		chunks, err := m.Read(ctx)
		must(t, err)
		for _, c := range chunks {
			if c.Marked {
				got = append(got, '!')
			}
			got = append(got, c.Data...)
		}
	}
	if string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMonitorMarksErrorsAndRestoresADeviceServer(t *testing.T) {
	found := wire.Port{Baud: 1200, Format: wire.Format{DataBits: 7, Parity: wire.OddParity, StopBits: 2}}
	host := uart.Host{Transmitter: uart.Transmitter{Port: port8E1}}
	port := uart.NewPort(host, uart.Adapter{Settings: found, Errors: uart.Reported, MaxBaud: 19200})
	server := uart.Serve(t, port)
	m := openMonitor(t, server.Line)

	wantError(t, m.Configure(wire.Port{Baud: 38400}), "refuses 38400 baud: its port has 1200 baud")
	must(t, m.Configure(wire.Port{Baud: 19200}))
	port.Send(wire.Chunk{Data: []byte("AC\xffC")}) // an even parity bit of 0 is a low stop bit in 8n1
	expectMonitored(t, m, "!AC!\xffC")

	must(t, m.Close())
	if got := port.Settings(); got != found {
		t.Errorf("the port is left at %v, want %v", got, found)
	}
	if len(port.Written()) > 0 || server.ModemCommands() > 0 {
		t.Errorf("it sent %q and %d commands for the modem lines", port.Written(), server.ModemCommands())
	}
}

func TestALineThroughTheSimulatedServerReachesItsHost(t *testing.T) {
	port := uart.NewPort(uart.Host{Transmitter: uart.Transmitter{Port: port8E1}}, uart.Adapter{})
	l, err := Open(uart.Serve(t, port).Line, Options{Port: port8E1})
	must(t, err)
	defer l.Close()
	send(t, l, "key\xff")
	await.Equal(t, "what the host has", "key\xff", func() string { return string(port.HostReceived()) })
}

func TestMonitorReportsAServerThatGoesAway(t *testing.T) {
	server := openProbe(t, "rfc2217-listen://127.0.0.1:0", Options{}, nil)
	m := openMonitor(t, server.Status().Address)
	must(t, server.Close())
	_, err := m.Read(t.Context())
	wantError(t, err, "disconnected")
	wantError(t, m.Close(), "cannot give the port its old settings")
}

func TestMonitorOnRawTCP(t *testing.T) {
	m := openMonitor(t, "tcp-listen://127.0.0.1:0")
	if m.Adjustable() {
		t.Error("raw TCP claims to have settings")
	}
	host, err := net.Dial("tcp", strings.TrimPrefix(m.Address(), "tcp://"))
	must(t, err)
	defer host.Close()
	send(t, host, "a\xff\x00b")
	expectMonitored(t, m, "a\xff\x00b")
}
