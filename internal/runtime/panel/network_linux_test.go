package panel

import (
	"errors"
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/line"
)

// behindACut returns a panel whose TCP host has just begun to drop every packet.
func behindACut(t *testing.T, words string, ackTimeout time.Duration) (r *rig, address string) {
	t.Helper()
	r = newLive(t, Options{}, words)
	o := line.Options{AckTimeout: ackTimeout}
	l, err := Connect("tcp-listen://127.0.0.1:0", o, slog.New(slog.DiscardHandler), r.Panel)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	address = strings.TrimPrefix(l.Status().Address, "tcp://")
	raw, err := dialHost(t, address).SyscallConn()
	if err != nil {
		t.Fatal(err)
	}
	await.That(t, "the host", func() bool { return l.Status().Connected })
	dropAll := unix.SockFprog{Len: 1, Filter: &unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K}}
	closed := raw.Control(func(fd uintptr) {
		err = unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &dropAll)
	})
	if err := errors.Join(closed, err); err != nil {
		t.Fatal(err)
	}
	return r, address
}

func dialHost(t *testing.T, address string) *net.TCPConn {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn.(*net.TCPConn)
}

func TestAReleaseThatADeadSocketSwallowedGoesOutAgain(t *testing.T) {
	t.Parallel()
	r, address := behindACut(t, "qterm2 "+jog, 300*time.Millisecond)
	expectOutcome(t, r.move(t, "k03", Press), Unconfirmed, "connection ended")
	var heard await.Buffer
	go heard.Copy(dialHost(t, address))
	await.Equal(t, "what the next host gets", "S", heard.String)
}

func TestRepeatsDoNotPileUpOnTheNetwork(t *testing.T) {
	t.Parallel()
	r, _ := behindACut(t, "qtp-c2", 0)
	r.move(t, "0", Down)
	time.Sleep(time.Second)
	if sent := r.Status().Sent; sent != 1 {
		t.Errorf("%d keys were sent behind one that has not arrived", sent-1)
	}
}
