package panel

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// busyLink has a reader that the test can keep from its input.
type busyLink struct {
	*fakeLink
	inputPending atomic.Bool
}

func (l *busyLink) InputPending() bool { return l.inputPending.Load() }

func (l *busyLink) WriteWithReceipt(p []byte) (line.Receipt, error) {
	_, err := l.Write(p)
	return line.Receipt{}, err
}

func TestOurOwnDelayDoesNotCountAsSilence(t *testing.T) {
	onLive(t, Options{}, "qtp-c2 mode=master-slave frame-timeout=manual", func(t *testing.T, r *rig) {
		const timeout = 990 * time.Microsecond // at 19200 baud (page 24)
		link := &busyLink{fakeLink: &r.link}
		r.Attach(link)
		link.inputPending.Store(true)
		r.host(t, "@0x80")
		r.expectAfter(t, 50*time.Millisecond, "")
		r.host(t, `"who"`)
		link.inputPending.Store(false)
		r.expectAfter(t, timeout/2, "") // the silence counts from the read
		r.host(t, `"le"`)
		r.expectAfter(t, timeout+recheckDelay, "\xFF")
		if row := r.Snapshot().Rows[0]; !strings.HasPrefix(row, "whole") {
			t.Errorf("the call was cut: %q", row)
		}
	})
}

func TestPanelsOnABusGetTheirBytesAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var bus []*Panel
		for range 4 {
			bus = append(bus, newLive(t, Options{}, "qterm4 mode=multidrop timing=real").Panel)
		}
		const size, bytesPerSecond = maxInFlight + 2*960, 960
		start := time.Now()
		feed(bus, wire.Chunk{Data: []byte("09" + strings.Repeat("x", size-2))})
		waited := time.Since(start).Round(10 * time.Millisecond)
		if waited != (size-maxInFlight)/bytesPerSecond*time.Second {
			t.Errorf("the reader was held for %v of virtual time, want that of one panel", waited)
		}
	})
}

func TestAManualClockStopsAtEachDeadline(t *testing.T) {
	var clock ManualClock
	var rang []time.Duration
	var ring func()
	ring = func() {
		rang = append(rang, clock.Now())
		clock.SetAlarm(clock.Now()+2*time.Second, ring)
	}
	clock.SetAlarm(time.Second, ring)
	clock.AdvanceTo(4 * time.Second)
	clock.AdvanceTo(0)
	if !slices.Equal(rang, []time.Duration{time.Second, 3 * time.Second}) || clock.Now() != 4*time.Second {
		t.Errorf("it rang at %v, and stands at %v", rang, clock.Now())
	}
}
