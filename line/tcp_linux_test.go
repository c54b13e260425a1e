package line

import "testing"

// The first write after a client's close succeeds, so its error cannot tell.
func TestBytesForAClosedClientAreReportedLost(t *testing.T) {
	t.Parallel()
	closed := make(chan struct{})
	p := openProbe(t, loopback, Options{}, func(l *Line, data []byte) {
		<-closed
		echo(l, data)
	})
	conn := dial(t, p)
	send(t, conn, "?")
	conn.Close()
	close(closed)
	p.await(Disconnected, 1)
	if n := p.count(Notice); n != 1 {
		t.Errorf("%d notices, want one of the loss", n)
	}
}
