package line

import (
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

const testAckTimeout = 300 * time.Millisecond

// deafen makes a socket drop every packet, as a cut cable does, until mend is called.
func deafen(t *testing.T, conn net.Conn) (mend func()) {
	t.Helper()
	raw, err := conn.(*net.TCPConn).SyscallConn()
	must(t, err)
	dropAll := unix.SockFprog{Len: 1, Filter: &unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K}}
	must(t, raw.Control(func(fd uintptr) {
		must(t, unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &dropAll))
	}))
	return func() {
		must(t, raw.Control(func(fd uintptr) {
			must(t, unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_DETACH_FILTER, 0))
		}))
	}
}

func (p *probe) receiptFor(text string) Receipt {
	p.t.Helper()
	r, err := p.WriteWithReceipt([]byte(text))
	must(p.t, err)
	return r
}

func isDelivered(r Receipt) bool {
	delivered, _ := r.Delivered()
	return delivered
}

func TestUnacknowledgedDataEndsTheConnectionAndNeverArrives(t *testing.T) {
	t.Parallel()
	for _, spec := range []string{loopback, "rfc2217-listen://127.0.0.1:0"} {
		p := openProbe(t, spec, Options{AckTimeout: testAckTimeout}, nil)
		_, address, _ := strings.Cut(p.Status().Address, "://")
		conn, err := net.Dial("tcp", address)
		must(t, err)
		defer conn.Close()
		p.await(Connected, 1)
		first := p.receiptFor("first")
		expect(t, conn, "first")
		eventually(t, "the receipt", func() bool { return isDelivered(first) })

		mend := deafen(t, conn)
		late := p.receiptFor("late")
		p.await(Disconnected, 1)
		if _, err := late.Delivered(); !errors.Is(err, ErrUnconfirmed) || !isDelivered(first) {
			t.Errorf("%s: the receipt has the error %v, and the first was delivered: %t", spec, err, isDelivered(first))
		}
		mend()
		must(t, conn.SetReadDeadline(time.Now().Add(3*testAckTimeout))) // past the kernel's next try
		if n, _ := conn.Read(make([]byte, 8)); n != 0 {
			t.Errorf("%s: %d bytes arrived after the cut", spec, n)
		}
	}
}

func TestASlowReaderStaysConnected(t *testing.T) {
	t.Parallel()
	p := openProbe(t, loopback, Options{AckTimeout: testAckTimeout}, nil)
	conn := dial(t, p)
	p.await(Connected, 1)
	var sent []byte
	for range 8 {
		sent = append(sent, p.fill()...)
		time.Sleep(testAckTimeout / 2)
	}
	expect(t, conn, string(sent))
}

func TestReceiptOnAPTYWaitsForTheClientToRead(t *testing.T) {
	t.Parallel()
	p := openProbe(t, ptyName, Options{}, nil)
	client, err := os.OpenFile(p.Status().Address, os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	p.await(Connected, 1)
	read, unread := p.receiptFor("a"), p.receiptFor("b")
	if isDelivered(read) {
		t.Error("a byte counts as read before it is")
	}
	_, err = io.ReadFull(client, make([]byte, 1))
	must(t, errors.Join(err, client.Close()))
	p.await(Disconnected, 1)
	if _, err := unread.Delivered(); !isDelivered(read) || !errors.Is(err, ErrUnconfirmed) {
		t.Errorf("the byte that was read was delivered: %t; the other has the error %v", isDelivered(read), err)
	}
}

func TestInputPendingUntilItHasBeenDealtWith(t *testing.T) {
	t.Parallel()
	busy, goOn := make(chan struct{}), make(chan struct{})
	p := openProbe(t, loopback, Options{}, func(*Line, []byte) {
		close(busy)
		<-goOn
	})
	conn := dial(t, p)
	send(t, conn, "x")
	<-busy
	if !p.InputPending() {
		t.Error("no input waits while Receive runs")
	}
	close(goOn)
	eventually(t, "the input to be done", func() bool { return !p.InputPending() })
}
