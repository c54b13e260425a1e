package host

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

// xonTimeout is how long the driver waits for XON after an XOFF.
const xonTimeout = 5 * time.Second

var (
	errEditing = fmt.Errorf("%w: its operator is typing an entry", ErrRefused)

	qtermVersion = lazy.Regexp(`v\d\.\d`)
)

// qterm is the protocol of the QTERM-II, IV and P40.
type qterm struct {
	generic
	iv      bool
	querier querier

	// In duplex mode:
	obeysFlow, stopped atomic.Bool
	resumed            chan struct{}

	// In block and multidrop mode (IV 4.3, 4.4):
	packets, acknowledges bool
	eop                   byte
	prefix                []byte // the address

	timeout  time.Duration // the idle time after which the display goes dark and blank
	lastSent time.Time
}

func newQTERM(d *driver) Panel {
	terminal, _ := qdata.TerminalOf(d.config)
	stored, mode := terminal.Decode(d.config.Programmed(device.Memory{}).EEPROM), d.config.Get(device.SettingMode)
	q := &qterm{
		generic: generic{d}, iv: terminal.IV, resumed: make(chan struct{}, 1),
		packets: d.drive.SendsEntries, eop: byte(stored.Params[qdata.EOP]),
		acknowledges: stored.Params[qdata.Acknowledge] != 0,
	}
	q.querier = querier{driver: d, versionQuery: qtermcmd.QueryVersion, version: qtermVersion(), frame: q.packet}
	q.obeysFlow.Store(!q.packets && stored.Params[qdata.FlowControl] != 0)
	d.protocol, d.pinsCursor = q, q.packets
	if q.iv {
		d.hint = " and mode=" + string(mode)
	}
	if q.packets {
		q.querier.end, q.querier.refusal = []byte{q.eop}, []byte{wire.NAK, q.eop}
	}
	if q.iv && string(mode) == d.model.BusMode {
		q.prefix = unitAddress(d.config.Get(device.SettingAddress).Int())
		d.address, d.poll = string(q.prefix), q.collectEntry
		d.answerDelay = time.Duration(stored.Params[qdata.ResponseDelay]) * time.Millisecond
	}
	q.setUpProbe()
	return &QTERM{d, q}
}

func (q *qterm) setUpProbe() {
	probe, end := &q.d.probe, string(q.querier.end)
	probe.answers = []string{"v#.#" + end}
	if q.packets {
		if !q.acknowledges { // the terminal then does not answer while its operator types (IV 4.3.3)
			return
		}
		// Filter out late acknowledgements too, or their terminator would be read as the Enter key.
		probe.answers = append(probe.answers, string(q.querier.refusal), string([]byte{wire.ACK, q.eop}))
	}
	probe.send = func(ctx context.Context) error {
		f, err := q.packet(batchOf(qtermcmd.QueryVersion).steps)
		if err != nil || q.stopped.Load() {
			return err
		}
		return q.d.transmit(ctx, f)
	}
}

func unitAddress(n int) []byte { return fmt.Appendf(nil, "%0*d", qtermcmd.AddressDigits, n) }

func (q *qterm) setUp(b *batch) {
	q.generic.setUp(b)
	b.command(qtermcmd.Timeout, int(q.timeout/qtermcmd.TimeoutUnit))
}

func (q *qterm) beforeDrawing(*batch) { q.checkDisplayTimeout() }

// checkDisplayTimeout invalidates the screen if the display's timeout may have blanked it.
func (q *qterm) checkDisplayTimeout() {
	const clockError = 10 // percent
	if q.timeout > 0 && time.Since(q.lastSent) > q.timeout*(100-clockError)/100 {
		q.d.screen.invalidate()
		q.lastSent = time.Now() // so that the redraw does not invalidate the screen again
	}
}

func (q *qterm) has(r rune) bool {
	return q.generic.has(r) && (!q.packets || q.d.codeOf(cell(r)) != q.eop)
}

func (q *qterm) receive(code byte, earliest time.Time) {
	if q.obeysFlow.Load() && (code == wire.XOFF || code == wire.XON) {
		q.stopped.Store(code == wire.XOFF)
		if code == wire.XON && len(q.resumed) == 0 {
			q.resumed <- struct{}{}
		}
		return
	}
	if q.packets {
		q.d.screenDirty.Store(true)
	}
	q.generic.receive(code, earliest)
}

// prepareSend waits until the terminal can take more, which after an XOFF means waiting for XON.
func (q *qterm) prepareSend(ctx context.Context) error {
	q.checkDisplayTimeout()
	q.lastSent = time.Now()
	if err := q.d.bus.awaitReady(ctx); err != nil {
		return err
	}
	for q.stopped.Load() {
		select {
		case <-q.resumed:
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(xonTimeout):
			q.stopped.Store(false) // the terminal may have restarted, and would never send XON
			return fmt.Errorf("%w: %s has sent XOFF, and no XON within %v", ErrNoAnswer, q.d.describe(), xonTimeout)
		}
	}
	return nil
}

// packet frames a burst for this terminal. In duplex mode it adds nothing.
func (q *qterm) packet(part burst) (frame, error) {
	if !q.packets {
		return frame{burst: part}, nil
	}
	return q.packetTo(q.prefix, part)
}

func (q *qterm) packetTo(address []byte, part burst) (frame, error) {
	if bytes.IndexByte(part.bytes(), q.eop) >= 0 {
		return frame{}, fmt.Errorf("a packet cannot hold %s, which would end it", wire.Notation([]byte{q.eop}))
	}
	return frame{burst: slices.Concat(burst{{data: address}}, part, burst{{data: []byte{q.eop}}})}, nil
}

func (q *qterm) deliver(ctx context.Context, part burst) error {
	if err := q.prepareSend(ctx); err != nil {
		return err
	}
	f, err := q.packet(part)
	switch {
	case err != nil:
		return err
	case !q.packets || !q.acknowledges:
		return q.d.transmit(ctx, f)
	}
	_, err = q.d.ask(ctx, f, q.parseAcknowledgement)
	return err
}

// parseAcknowledgement waits for ACK or NAK. An entry that arrives before it is returned as keys.
func (q *qterm) parseAcknowledgement(received []byte) response {
	if keys, ok := bytes.CutSuffix(received, []byte{wire.ACK, q.eop}); ok {
		return response{keys: keys, complete: true}
	}
	if keys, ok := bytes.CutSuffix(received, q.querier.refusal); ok {
		return response{keys: keys, complete: true, err: errEditing}
	}
	return response{keys: received[:bytes.LastIndexByte(received, q.eop)+1]}
}

// query returns the terminal's answer to the last command of a batch.
func (q *qterm) query(ctx context.Context, b *batch, length func([]byte) int) ([]byte, error) {
	if err := q.prepareSend(ctx); err != nil {
		return nil, err
	}
	return q.querier.answer(ctx, b, length)
}

// collectEntry polls a multidrop unit, and queues its finished entry as keys, including the end of packet.
func (q *qterm) collectEntry(ctx context.Context) error {
	f, err := q.packet(batchOf(qtermcmd.QueryBuffer).steps)
	if err != nil {
		return err
	}
	sent := time.Now()
	_, err = q.d.ask(ctx, f, func(received []byte) (resp response) {
		resp.complete = received[len(received)-1] == q.eop
		if resp.complete && len(received) > 1 {
			resp.keys = received
		}
		return resp
	})
	q.d.recordPoll(sent, true, err)
	return err
}
