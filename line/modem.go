package line

import (
	"sync"
	"time"
)

// ctsInterval is how often a port with a handshake is asked for CTS. The call
// that would wait for a change cannot be interrupted, and many drivers lack it.
const ctsInterval = 5 * time.Millisecond

// A ctsWatch reports a serial port's CTS while that is wanted.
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
		go watchCTS(v, cts, w.stop)
	case !wanted && w.stop != nil:
		close(w.stop)
		w.stop = nil
	}
}

func watchCTS(v *visit, cts func() (bool, error), stop <-chan struct{}) {
	ticker := time.NewTicker(ctsInterval)
	defer ticker.Stop()
	for {
		if ready, err := cts(); err == nil { // the reader notices a port that has gone
			v.report(Far{NotReady: !ready})
		}
		select {
		case <-ticker.C:
		case <-stop:
			return
		}
	}
}
