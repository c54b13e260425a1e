package session

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/wire"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newSession(t *testing.T) (*Session, *panel.Panel) {
	t.Helper()
	config, err := catalog.Configure("kube", "")
	must(t, err)
	s := New(slog.New(slog.DiscardHandler))
	p, err := s.AddPanel(panel.Options{Config: config})
	must(t, err)
	return s, p
}

func TestCloseStopsThePanelsAndThenClosesInReverseOrder(t *testing.T) {
	s, p := newSession(t)
	var closed []string
	for name, err := range []error{nil, io.EOF, nil} {
		_ = s.Own(closer(func() error {
			closed = append(closed, fmt.Sprint(name))
			if p.PowerCycle() == nil {
				t.Error("the panel still runs while its resources are closed")
			}
			return nil
		}), err)
	}
	s.Close()
	if !slices.Equal(closed, []string{"2", "0"}) {
		t.Errorf("closed %v, want 2 and 0", closed)
	}
}

func TestASavedScreenLastsUntilASuccessfulStart(t *testing.T) {
	dir := t.TempDir()
	s, p := newSession(t)
	s.Resume(p, dir, s.log)
	s.Start()
	p.Receive(wire.Chunk{Data: []byte("Total")})
	s.Close()

	s, p = newSession(t)
	defer s.Close()
	s.Resume(p, dir, s.log)
	if got := p.Snapshot().Rows[0]; !strings.HasPrefix(got, "Total") {
		t.Errorf("the resumed row is %q", got)
	}
	path := store.ScreenPath(dir, p.Name())
	_, err := os.Stat(path)
	must(t, err)
	s.Start()
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("after the start, a crash would resume the old screen: %v", err)
	}
}
