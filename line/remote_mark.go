package line

import (
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
)

var (
	errNoMarkParity      = errors.New("its port does not take mark parity: use a local serial port")
	errParityUnconfirmed = errors.New("it does not confirm a change of parity: use a local serial port")
)

// canMarkWithoutWaiting reports whether the server applies a change of parity in order with
// the data. If so, encode can send the ninth bit, and a bus message has no gap.
func (d *deviceServer) canMarkWithoutWaiting() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.client.KeepsOrder()
}

// writeMarked waits for the server at each step. RFC 2217 does not order commands relative
// to data, and ser2net executes a command before data that arrived earlier.
func (d *deviceServer) writeMarked(data []byte) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot send the ninth bit through the device server %s: %w", d, err)
		}
	}()
	d.reportProblems("changes the parity over the network, which may pause a call after its address " +
		"for longer than a real panel waits: if calls get lost, use a local UART")
	charTime := d.conn.line.port.Load().CharTime()
	if err := d.awaitSent(d.backlog.left()); err != nil { // earlier bytes must leave with the old parity
		return err
	}
	defer func() { _ = d.change(func() { d.client.SetMark(false) }) }() // a failure ends the connection
	if err := d.confirmParity(func() { d.client.SetMark(true) }); err != nil {
		return err
	}
	d.mu.Lock()
	marking := d.client.Marking()
	d.mu.Unlock()
	if !marking {
		return errNoMarkParity
	}
	if err := d.conn.control(rfc2217.Escape(nil, data)); err != nil {
		return err
	}
	return d.awaitSent(time.Duration(len(data)) * charTime)
}

// awaitSent waits until the server has read all data, and its port has had the time to send it.
func (d *deviceServer) awaitSent(lineTime time.Duration) error {
	for range 2 { // the first answer may be sent before data that arrived with the request is written
		if err := d.confirmParity(d.client.AskParity); err != nil {
			return err
		}
	}
	select {
	case <-time.After(lineTime):
		return nil
	case <-d.closed:
		return ErrNoPeer
	}
}

// confirmParity runs command on the client, sends the result, and waits until the server
// has answered with its parity.
func (d *deviceServer) confirmParity(command func()) error {
	if err := d.change(command); err != nil {
		return err
	}
	timeout := time.After(answerTimeout)
	for {
		d.mu.Lock()
		pending := d.client.ParityPending()
		d.mu.Unlock()
		if !pending {
			return nil
		}
		select {
		case <-d.didRead:
		case <-d.closed:
			return ErrNoPeer
		case <-timeout:
			return errParityUnconfirmed
		}
	}
}
