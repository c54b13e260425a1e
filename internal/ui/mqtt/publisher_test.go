package mqtt

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

type countedPanel struct {
	view.Panel
	looks atomic.Int64
}

func (p *countedPanel) Snapshot() device.Snapshot {
	p.looks.Add(1)
	return p.Panel.Snapshot()
}

func TestPublisherLimitsItsRateEndsOnTheNewestAndThenRests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPanel(t, "p", "qterm2")
		counted := &countedPanel{Panel: p}
		var mu sync.Mutex
		sent := map[string][]string{}
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		publisher := newPublisher(ownPanel{Panel: counted}, time.Second, func(leaf string, payload []byte) {
			mu.Lock()
			defer mu.Unlock()
			sent[leaf] = append(sent[leaf], string(payload))
		})
		publisher.start()
		go publisher.run(ctx)
		expect := func(leaf string, count int, last string) {
			t.Helper()
			synctest.Wait()
			mu.Lock()
			defer mu.Unlock()
			if got := sent[leaf]; len(got) != count || !strings.Contains(got[count-1], last) {
				t.Fatalf("want %d of %s, the last with %s; got %q", count, leaf, last, got)
			}
		}

		for i := range 250 { // for 2.5 s
			p.show(fmt.Sprintf("\r%03d", i))
			time.Sleep(10 * time.Millisecond)
		}
		time.Sleep(time.Minute)
		expect(leafSnapshot, 4, `"249 `)
		expect(leafStatus, 2, `"received":1000`)
		expect(leafKeypad, 1, `"k00"`)

		looks := counted.looks.Load()
		time.Sleep(time.Hour)
		if counted.looks.Load() != looks {
			t.Error("an idle panel was looked at")
		}
		p.show("\r249")
		time.Sleep(time.Minute)
		expect(leafSnapshot, 4, `"249 `)
		p.show("!") // after a pause, with no delay
		expect(leafSnapshot, 5, `"249!`)
		time.Sleep(time.Minute)
		publisher.sendAgain()
		expect(leafSnapshot, 6, `"249!`)
		expect(leafKeypad, 2, `"k00"`)
		p.show("?")
		stop()
		expect(leafSnapshot, 7, `"249!?`)
	})
}

func TestALongIntervalDoesNotHoldBackTheStatus(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := &cautionedPanel{Panel: newPanel(t, "p", "qterm2")}
		var sent await.Buffer
		publisher := newPublisher(ownPanel{Panel: p}, time.Hour, func(_ string, payload []byte) {
			_, _ = sent.Write(payload)
		})
		publisher.start()
		go publisher.run(t.Context())
		p.silent.Store(true)
		signal(publisher.changed)
		time.Sleep(time.Second)
		if !strings.Contains(sent.String(), `"kind":"silent"`) {
			t.Error("the caution was not sent")
		}
	})
}

type cautionedPanel struct {
	view.Panel
	silent atomic.Bool
}

func (p *cautionedPanel) Status() (s view.Status) {
	if p.silent.Load() {
		s.Cautions = []panel.Caution{{Kind: panel.Silent}}
	}
	return s
}
