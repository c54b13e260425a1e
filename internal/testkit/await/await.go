// Package await lets a test wait for something that happens in real time. It polls with one long
// timeout, so that no test asserts how soon a thing happens.
package await

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"
)

// Patience is the timeout of every wait. It is far longer than anything takes, so that tests pass
// on a busy machine.
const Patience = 30 * time.Second

const interval = 2 * time.Millisecond

// That waits until done reports true.
func That(t testing.TB, what string, done func() bool) {
	t.Helper()
	if !Poll(done) {
		t.Fatalf("gave up waiting for %s", what)
	}
}

// Equal waits until get returns want.
func Equal[T any](t testing.TB, what string, want T, get func() T) {
	t.Helper()
	var got T
	if !Poll(func() bool { got = get(); return reflect.DeepEqual(got, want) }) {
		t.Fatalf("%s is %#v, want %#v", what, got, want)
	}
}

// Poll waits until done reports true, and returns false if it gives up.
func Poll(done func() bool) bool {
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(interval) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// Buffer collects output from other goroutines.
type Buffer struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.String()
}

// Contains waits until the output holds text.
func (b *Buffer) Contains(t testing.TB, text string) {
	t.Helper()
	if !Poll(func() bool { return strings.Contains(b.String(), text) }) {
		t.Fatalf("gave up waiting for %q in:\n%s", text, b)
	}
}

// Copy appends all that it reads from r, until r ends or fails.
func (b *Buffer) Copy(r io.Reader) { _, _ = io.Copy(b, r) }
