package line

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const testTimeout = 20 * time.Second

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got error %v, want one with %q", err, text)
	}
}

func eventually(t testing.TB, what string, ok func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testTimeout); !ok(); time.Sleep(200 * time.Microsecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// A probe is a line that records what it is given.
type probe struct {
	*Line
	t      testing.TB
	mu     sync.Mutex
	data   []byte
	events []Event
}

// openProbe calls reply, if there is one, with each chunk.
func openProbe(t testing.TB, spec string, o Options, reply func(*Line, []byte)) *probe {
	t.Helper()
	p := &probe{t: t}
	opened := make(chan struct{})
	o.Notify = func(e Event) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.events = append(p.events, e)
	}
	o.Receive = func(c wire.Chunk) {
		<-opened
		if p.count(Connected) != p.count(Disconnected)+1 {
			t.Errorf("received %q outside a connection", c.Data)
		}
		p.mu.Lock()
		p.data = append(p.data, c.Data...)
		p.mu.Unlock()
		if reply != nil {
			reply(p.Line, c.Data)
		}
	}
	var err error
	p.Line, err = Open(spec, o)
	must(t, err)
	close(opened)
	t.Cleanup(func() { must(t, p.Close()) })
	return p
}

func echo(l *Line, data []byte) { _, _ = l.Write(data) }

func (p *probe) count(kind EventKind) (n int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, e := range p.events {
		if e.Kind == kind {
			n++
		}
	}
	return n
}

func (p *probe) await(kind EventKind, n int) {
	p.t.Helper()
	eventually(p.t, "an event", func() bool { return p.count(kind) >= n })
}

func (p *probe) awaitData(want string) {
	p.t.Helper()
	var got string
	eventually(p.t, "bytes", func() bool {
		p.mu.Lock()
		defer p.mu.Unlock()
		got = string(p.data)
		return len(got) >= len(want)
	})
	if got != want {
		p.t.Fatalf("received %.80q, want %.80q", got, want)
	}
}

// fill writes numbered blocks until the queue is full, and returns what was taken.
func (p *probe) fill() []byte {
	p.t.Helper()
	var taken []byte
	for i := 0; ; i++ {
		block := bytes.Repeat([]byte{byte(i)}, 1000)
		n, err := p.Write(block)
		if errors.Is(err, ErrFull) && n == 0 {
			return taken
		}
		must(p.t, err)
		taken = append(taken, block...)
	}
}

func (p *probe) wantNoPeer() {
	p.t.Helper()
	if n, err := p.Write([]byte("lost")); n != 0 || !errors.Is(err, ErrNoPeer) {
		p.t.Fatalf("Write = %d, %v, want ErrNoPeer", n, err)
	}
}

func send(t testing.TB, w io.Writer, text string) {
	t.Helper()
	_, err := io.WriteString(w, text)
	must(t, err)
}

type timedReader interface {
	io.Reader
	SetReadDeadline(time.Time) error
}

func expect(t testing.TB, r timedReader, want string) {
	t.Helper()
	must(t, r.SetReadDeadline(time.Now().Add(testTimeout)))
	got := make([]byte, len(want))
	if n, err := io.ReadFull(r, got); err != nil || string(got) != want {
		t.Fatalf("read %.80q, %v, want %.80q", got[:n], err, want)
	}
}

func everyByte() string {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return string(all)
}

// openEcho records nothing, for benchmarks.
func openEcho(b *testing.B, spec string) *probe {
	var line atomic.Pointer[Line]
	l, err := Open(spec, Options{Receive: func(c wire.Chunk) { echo(line.Load(), c.Data) }})
	must(b, err)
	line.Store(l)
	b.Cleanup(func() { l.Close() })
	return &probe{Line: l}
}

func roundTrips(b *testing.B, client io.ReadWriter) {
	b.ReportAllocs()
	buf := []byte{'?'}
	for b.Loop() {
		if _, err := client.Write(buf); err != nil {
			b.Fatal(err)
		}
		if _, err := client.Read(buf); err != nil {
			b.Fatal(err)
		}
	}
}
