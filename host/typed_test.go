package host_test

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/wire"
)

// typedFixture is a typed driver on an emulated panel with the hardware's timing.
type typedFixture[P host.Panel] struct {
	t       *testing.T
	driver  P
	panel   *faceplatetest.Panel
	written *await.Buffer
	checked int
}

type recordingCable struct {
	*faceplatetest.Panel
	copy *await.Buffer
}

func (c recordingCable) Write(p []byte) (int, error) {
	_, _ = c.copy.Write(p)
	return c.Panel.Write(p)
}

// withTypedFixture runs test on virtual time, for a model and settings with blanks between.
func withTypedFixture[P host.Panel](t *testing.T, panel string, test func(*testing.T, *typedFixture[P])) {
	t.Run(panel, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			words := strings.Fields(panel + " timing=real")
			b := &typedFixture[P]{t: t, panel: faceplatetest.New(t, words[0], words[1:]...), written: &await.Buffer{}}
			bus := host.NewBusOn(recordingCable{b.panel, b.written}, host.Options{})
			defer bus.Close()
			p, err := bus.Open(t.Context(), words[0], words[1:]...)
			b.ok(err)
			b.driver = p.(P)
			test(t, b)
			b.panel.NoWarnings()
		})
	})
}

func (b *typedFixture[P]) ok(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// sent checks that a call succeeded, and that it sent the bytes that the manual gives.
func (b *typedFixture[P]) sent(err error, notation string) {
	b.t.Helper()
	b.ok(err)
	chunks, err := wire.ParseNotation(notation)
	b.ok(err)
	got := b.written.String()[b.checked:]
	b.checked += len(got)
	if !strings.Contains(got, string(chunks[0].Data)) {
		b.t.Errorf("sent %s, want %s in it", wire.Notation([]byte(got)), notation)
	}
}

func (b *typedFixture[P]) fails(err error, text string) {
	b.t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		b.t.Errorf("got %v, want an error with %q", err, text)
	}
}

func is[T comparable](t *testing.T, want T) func(T, error) {
	return func(got T, err error) {
		t.Helper()
		if got != want || err != nil {
			t.Errorf("got %#v, %v; want %#v", got, err, want)
		}
	}
}

func asText(data []byte, err error) (string, error) { return string(data), err }
