package faceplatetest

import "time"

// Read waits for bytes from the panel, of which up to 1 MiB are kept. After Close
// it returns [io.EOF].
func (p *Panel) Read(buf []byte) (int, error) { return p.cable.Read(buf) }

// Write sends bytes to the panel. With timing=instant they have been executed when it
// returns. If the port has a ninth bit, FF 00 X means X with that bit set, and FF FF means
// FFh, as on a pty.
func (p *Panel) Write(data []byte) (int, error) { return p.cable.Write(data) }

// Close ends Read and Write. The panel keeps running, so the test can still check it.
func (p *Panel) Close() error { return p.cable.Close() }

// SetReadDeadline makes Read fail with [os.ErrDeadlineExceeded] after the deadline, even a
// Read that is already waiting. The zero time means no deadline.
func (p *Panel) SetReadDeadline(deadline time.Time) error { return p.cable.SetReadDeadline(deadline) }
