package panel

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/wire"
)

const jog = "qdata=../../../device/qterm/testdata/jog.qdata"

// newLive starts a live panel from words such as "qterm2 baud=300". It has no line.
func newLive(t *testing.T, o Options, words string) *rig {
	t.Helper()
	fields := strings.Fields(words)
	config, err := catalog.Configure(fields[0], "", fields[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{}
	o.Config, o.Log = config.Live(), console.NewLog(&r.log)
	r.Panel, err = New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

// onLive runs test on virtual time, with a host connected.
func onLive(t *testing.T, o Options, words string, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := newLive(t, o, words)
		r.Attach(&r.link)
		r.plugIn()
		test(t, r)
	})
}

func (r *rig) unplug() {
	r.link.connected.Store(false)
	r.link.reconnects.Add(1)
	r.LineChanged()
}

// host sends bytes in byte notation.
func (r *rig) host(t *testing.T, notation string) {
	t.Helper()
	chunks, err := wire.ParseNotation(notation)
	if err != nil {
		t.Fatal(err)
	}
	r.Receive(chunks...)
}

// stall makes the panel find that d has passed while none of its timers ran.
func (r *rig) stall(d time.Duration) {
	r.mu.Lock()
	defer r.mu.Unlock()
	clock := r.clock.(*realClock)
	clock.start = clock.start.Add(-d)
}

func (r *rig) move(t *testing.T, key string, action Action) AwaitOutcome {
	t.Helper()
	delivery, err := r.MoveKey(KeyMove{Key: key, Action: action})
	if err != nil {
		t.Fatal(err)
	}
	return delivery
}

func expectOutcome(t *testing.T, d AwaitOutcome, want DeliveryStatus, reason string) {
	t.Helper()
	if got := d(t.Context()); got.Delivery != want || !strings.Contains(got.Reason, reason) {
		t.Fatalf("the outcome is %v, want %s with %q", got, want, reason)
	}
}

func (r *rig) expectCautions(t *testing.T, want ...CautionKind) {
	t.Helper()
	var got []CautionKind
	for _, c := range r.Status().Cautions {
		got = append(got, c.Kind)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the cautions are %v, want %v, on:\n%v", got, want, r.Snapshot())
	}
}
