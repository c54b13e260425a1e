package line

import (
	"sync"
	"time"
)

// ctsInterval is how often a port with a handshake is asked for CTS. The call
// that would wait for a change cannot be interrupted, and many drivers lack it.
const ctsInterval = 5 * time.Millisecond

// A ctsWatch reports a serial port's CTS while that is wanted. CTS counts as low until it has been read high.
type ctsWatch struct {
	mu   sync.Mutex
	stop chan struct{} // nil while it rests
}

func (w *ctsWatch) set(wanted bool, v *visit, cts func() (bool, error)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case wanted && w.stop == nil:
		w.stop = make(chan struct{})
		v.presume(Far{NotReady: true})
		go watchCTS(v, cts, w.stop)
	case !wanted && w.stop != nil:
		close(w.stop)
		w.stop = nil
	}
}

// presume updates [Status.Far] without an event, so it may be called from begin and configure.
func (v *visit) presume(far Far) {
	v.line.mu.Lock()
	defer v.line.mu.Unlock()
	v.far = far
}

func watchCTS(v *visit, cts func() (bool, error), stop <-chan struct{}) {
	ticker := time.NewTicker(ctsInterval)
	defer ticker.Stop()
	v.line.notify(Changed, "") // of what set has presumed
	for {
		ready, err := cts()
		v.report(Far{NotReady: !ready || err != nil})
		select {
		case <-ticker.C:
		case <-stop:
			return
		}
	}
}
