package host_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// pressDuring presses a key at a moment of an operation, and returns its error.
func (s *fixture) pressDuring(moment time.Duration, key string, operation func() error) error {
	done := make(chan error, 1)
	go func() { done <- operation() }()
	time.Sleep(moment)
	s.emulated.Press(key)
	return <-done
}

func TestADigitKeyIsNotReadAsPartOfTheVersion(t *testing.T) {
	for _, setUp := range []string{"qterm2", "qterm4", "qtp-c4", "qtp-c4 mode=master-slave"} {
		withFixture(t, setUp, func(s *fixture) {
			p := s.Panel.(versioned)
			want, err := p.Version(s.t.Context())
			s.ok(err)
			for moment := time.Duration(0); moment < 20*time.Millisecond; moment += 250 * time.Microsecond {
				var got string
				s.ok(s.pressDuring(moment, s.keyWith("5"), func() (err error) {
					got, err = p.Version(s.t.Context())
					return err
				}))
				if keys := s.receivedKeys(); got != want || keys != "5" {
					s.t.Fatalf("a key after %v gave the version %q and the keys %q", moment, got, keys)
				}
			}
		})
	}
}

func TestAnEntryDuringAQueryIsKept(t *testing.T) {
	for _, setUp := range []string{"qterm4 mode=block", "qterm4 mode=multidrop"} {
		withFixture(t, setUp, func(s *fixture) {
			ctx := s.t.Context()
			for moment := time.Duration(0); moment < 50*time.Millisecond; moment += 500 * time.Microsecond {
				s.ok(s.Show(ctx, "Ready"))
				s.ok(s.SetCursor(ctx, lcd.Cursor{Row: 1}))
				s.emulated.Press(s.keyWith("5"))
				s.settle()
				enter := s.keyWith("enter", "ent", "cr", "↵", "⏎")
				err := s.pressDuring(moment, enter, func() error { return s.queryKnownValue(ctx) })
				if !errors.Is(err, host.ErrRefused) {
					s.ok(err)
				}
				if got := s.receivedKeys(); got != "5\r" {
					s.t.Fatalf("an entry after %v gave %q", moment, got)
				}
			}
			s.mayWarn = true // of the packets that were refused
		})
	}
}

func TestOneRedrawAfterTheDisplayTimesOut(t *testing.T) {
	withFixture(t, "qterm2", func(s *fixture) {
		ctx := s.t.Context()
		s.ok(s.Panel.(*host.QTERM).SetTimeout(ctx, 20*time.Second))
		s.ok(s.Show(ctx, "Ready"))
		time.Sleep(time.Minute)
		s.ok(s.Show(ctx, "Ready"))
		s.shows("Ready")
		before := s.sent.Load()
		s.ok(s.Show(ctx, "Ready"))
		if cost := s.sent.Load() - before; cost != 0 {
			s.t.Errorf("the same screen cost %d bytes", cost)
		}
	})
}

func TestAGlyphIsFoundInEitherSpelling(t *testing.T) {
	withFixture(t, "qtp-c4", func(s *fixture) {
		const ohm = '\u2126' // which normalises to the Greek letter
		s.ok(s.DefineGlyph(s.t.Context(), ohm, lcd.Glyph{1, 2, 3}))
		s.ok(s.Show(s.t.Context(), string(ohm)+"\u03A9"))
		if cells := s.settle().Cells; len(cells) != 2 {
			s.t.Errorf("the glyphs are %v", cells)
		}
	})
}

func TestAKeyAfterACancelledQueryIsKept(t *testing.T) {
	withFixture(t, "qtp-c4 mode=master-slave", func(s *fixture) {
		p := s.Panel.(*host.QTP)
		for moment := time.Duration(0); moment < 20*time.Millisecond; moment += 250 * time.Microsecond {
			s.ok(p.Beep(s.t.Context()))
			ctx, cancel := context.WithTimeout(s.t.Context(), moment)
			_, _ = p.Version(ctx)
			cancel()
			s.settle()
			s.emulated.Press(s.keyWith("5"))
			if key, _, err := p.Poll(s.t.Context()); key.Code != '5' {
				s.t.Fatalf("after %v the key is %v (%v)", moment, key, err)
			}
		}
	})
}

func TestACancelledMacroSwallowsNothing(t *testing.T) {
	withFixture(t, "kube strict=on", func(s *fixture) {
		for moment := time.Millisecond; moment < 200*time.Millisecond; moment += 5 * time.Millisecond {
			ctx, cancel := context.WithTimeout(s.t.Context(), moment)
			_ = s.Panel.(*host.KUBE).DefineMacro(ctx, "§¤§¤§¤§¤ 1234567", "twenty characters...")
			cancel()
			s.ok(s.Show(s.t.Context(), moment.String()))
			s.shows(moment.String())
		}
	})
}
