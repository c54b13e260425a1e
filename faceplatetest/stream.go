package faceplatetest

import "time"

// Read waits for bytes from the panel, of which up to 1 MiB are kept. After Close
// it returns [io.EOF].
func (p *Panel) Read(buf []byte) (int, error) { return p.cable.Read(buf) }

// Write sends bytes to the panel. Under timing=instant they are executed when
// it returns. Where the port has a ninth bit, FF 00 X is X with that bit set,
// and FF FF is FFh, as on a pty.
func (p *Panel) Write(data []byte) (int, error) { return p.cable.Write(data) }

// Close ends Read and Write. The panel runs on, so the test can still check it.
func (p *Panel) Close() error { return p.cable.Close() }

// SetReadDeadline makes Read, even one that is waiting, fail from then on with
// [os.ErrDeadlineExceeded]. The zero time means never.
func (p *Panel) SetReadDeadline(deadline time.Time) error { return p.cable.SetReadDeadline(deadline) }
