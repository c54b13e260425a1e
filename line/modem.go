package line

import (
	"sync"
	"time"
)

// ctsInterval is how often CTS is polled on a port with a handshake. The system call that
// waits for a change cannot be interrupted, and many drivers lack it.
const ctsInterval = 5 * time.Millisecond

// A ctsWatch polls a serial port's CTS. CTS counts as low until it has been read as high.
type ctsWatch struct {
	mu   sync.Mutex
	stop chan struct{} // nil while it is not polling
}

// set starts or stops the polling.
func (w *ctsWatch) set(wanted bool, conn *connection, cts func() (bool, error)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case wanted && w.stop == nil:
		w.stop = make(chan struct{})
		conn.storeSettings(PeerSettings{NotReady: true})
		go watchCTS(conn, cts, w.stop)
	case !wanted && w.stop != nil:
		close(w.stop)
		w.stop = nil
	}
}

func watchCTS(conn *connection, cts func() (bool, error), stop <-chan struct{}) {
	ticker := time.NewTicker(ctsInterval)
	defer ticker.Stop()
	conn.line.notify(Changed, "") // set could not send an event for the low CTS that it stored
	for {
		ready, err := cts()
		conn.report(PeerSettings{NotReady: !ready || err != nil})
		select {
		case <-ticker.C:
		case <-stop:
			return
		}
	}
}
