package line

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const loopback = "tcp-listen://127.0.0.1:0"

func dial(t testing.TB, p *probe) *net.TCPConn {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(p.Status().Address, "tcp://"))
	must(t, err)
	t.Cleanup(func() { conn.Close() })
	return conn.(*net.TCPConn)
}

func TestNewestClientWins(t *testing.T) {
	p := openProbe(t, loopback, Options{}, echo)
	p.wantNoPeer()
	older := dial(t, p)
	send(t, older, everyByte())
	expect(t, older, everyByte())
	newer := dial(t, p)
	send(t, newer, "new")
	expect(t, newer, "new")
	if _, err := older.Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
		t.Errorf("the older client read %v, want EOF", err)
	}
	if s := p.Status(); p.count(Notice) != 1 || !s.Connected || s.Reconnects != 1 {
		t.Errorf("%d notices and %+v", p.count(Notice), s)
	}
}

func TestClientsInQuickSuccessionLoseNothing(t *testing.T) {
	release := make(chan struct{})
	p := openProbe(t, loopback, Options{}, func(*Line, []byte) { <-release })
	var want string
	for _, letter := range "abcdef" {
		conn, text := dial(t, p), strings.Repeat(string(letter), 3*readBufferSize)
		send(t, conn, text)
		conn.Close()
		want += text
	}
	close(release)
	p.awaitData(want)
}

func TestHalfClosedClientGetsALateReply(t *testing.T) {
	t.Parallel()
	p := openProbe(t, loopback, Options{}, func(l *Line, _ []byte) {
		time.AfterFunc(lingerQuiet/20, func() { echo(l, []byte("reply")) })
	})
	conn := dial(t, p)
	send(t, conn, "?")
	must(t, conn.CloseWrite())
	expect(t, conn, "reply")
	p.await(Disconnected, 1)
	p.wantNoPeer()
	if n := p.count(Notice); n != 0 {
		t.Errorf("%d notices, though nothing was lost", n)
	}
}

func TestQueueKeepsOrderAndGoesWithThePeer(t *testing.T) {
	p := openProbe(t, loopback, Options{}, nil)
	conn := dial(t, p)
	p.await(Connected, 1)
	expect(t, conn, string(p.fill()))
	must(t, p.Drain(t.Context()))

	eventually(t, "a queue that stays full", func() bool {
		p.fill()
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		return errors.Is(p.Drain(ctx), context.DeadlineExceeded)
	})
	conn.Close()
	if err := p.Drain(t.Context()); !errors.Is(err, ErrNoPeer) {
		t.Fatalf("Drain = %v, want ErrNoPeer", err)
	}
	conn = dial(t, p)
	p.await(Connected, 2)
	send(t, p, "fresh")
	expect(t, conn, "fresh")
}

func TestClientReconnects(t *testing.T) {
	t.Parallel()
	server := openProbe(t, loopback, Options{}, nil)
	address := server.Status().Address
	listenAgain := strings.Replace(address, "tcp", "tcp-listen", 1)
	_, err := Open(listenAgain, Options{})
	wantError(t, err, "cannot listen")

	client := openProbe(t, address, Options{}, nil)
	send(t, client, "at once")
	server.awaitData("at once")
	must(t, server.Close())
	_, err = Open(address, Options{})
	wantError(t, err, "server is running")
	client.await(Notice, 1)
	client.wantNoPeer()

	server = openProbe(t, listenAgain, Options{}, nil)
	client.await(Connected, 2)
	send(t, client, "again")
	server.awaitData("again")
	must(t, client.Close())

	must(t, server.Close())
	waiting := openProbe(t, address, Options{Wait: true}, nil)
	waiting.await(Notice, 1)
	openProbe(t, listenAgain, Options{}, nil)
	waiting.await(Connected, 1)
}

func TestRetriesAreReportedOnce(t *testing.T) {
	t.Parallel()
	attempts, notices := 0, 0
	r := redialer{dial: func(context.Context) (peer, error) {
		attempts++
		if attempts < 4 {
			return nil, errAbsent
		}
		return &tcpPeer{}, nil
	}}
	p, err := r.next(t.Context(), func(string) { notices++ })
	if p == nil || err != nil || notices != 1 || r.retries != 4 {
		t.Errorf("%v after %d notices and %d retries", err, notices, r.retries)
	}
}

func TestOnlyAStableConnectionResetsTheBackoff(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := redialer{dial: func(context.Context) (peer, error) { return &tcpPeer{}, nil }}
		for _, step := range []struct{ lasted, wantDelay time.Duration }{
			{0, 50 * time.Millisecond}, {time.Second, 100 * time.Millisecond},
			{time.Second, 200 * time.Millisecond}, {5 * time.Second, 50 * time.Millisecond},
		} {
			time.Sleep(step.lasted)
			start := time.Now()
			_, err := r.next(t.Context(), func(string) {})
			if got := time.Since(start); err != nil || got != step.wantDelay {
				t.Errorf("after %v: waited %v, want %v; %v", step.lasted, got, step.wantDelay, err)
			}
		}
	})
}

func BenchmarkTCPEcho(b *testing.B) {
	roundTrips(b, dial(b, openEcho(b, loopback)))
}
