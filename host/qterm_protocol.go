package host

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// xonPatience is how long a terminal may keep the host waiting after an XOFF.
const xonPatience = 5 * time.Second

var (
	errEditing = fmt.Errorf("%w: its operator is typing an entry", ErrRefused)

	qtermVersion = regexp.MustCompile(`v\d\.\d`)
)

// qterm is the protocol of the QTERM-II, IV and P40.
type qterm struct {
	generic
	iv      bool
	bracket bracket

	// In duplex mode:
	obeysFlow, stopped atomic.Bool
	resumed            chan struct{}

	// In block and multidrop mode (IV 4.3, 4.4):
	packets, acknowledges bool
	eop                   byte
	prefix                []byte // the address

	timeout  time.Duration // after which the display goes dark and blank
	lastSent time.Time
}

func newQTERM(d *driver) Panel {
	terminal, _ := qdata.TerminalOf(d.config)
	stored, mode := terminal.Decode(d.config.Programmed(device.Memory{}).EEPROM), d.config.Get(device.SettingMode)
	q := &qterm{
		generic: generic{d}, iv: terminal.IV, resumed: make(chan struct{}, 1),
		bracket: bracket{driver: d, query: qtermcmd.QueryVersion, version: qtermVersion},
		packets: d.drive.SendsEntries, eop: byte(stored.Params[qdata.EOP]), acknowledges: stored.Params[qdata.Acknowledge] != 0,
	}
	q.obeysFlow.Store(!q.packets && stored.Params[qdata.FlowControl] != 0)
	d.protocol, d.pinsCursor = q, q.packets
	if q.iv {
		d.advice = " and mode=" + string(mode)
	}
	if q.packets {
		q.bracket.frame, q.bracket.end, q.bracket.refusal = q.packet, []byte{q.eop}, []byte{wire.NAK, q.eop}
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
	p, end := &q.d.probe, string(q.bracket.end)
	p.answers = []string{"v#.#" + end}
	if q.packets {
		if !q.acknowledges { // it is silent while its operator types (IV 4.3.3)
			return
		}
		// An acknowledgement that comes late would otherwise press Enter.
		p.answers = append(p.answers, string(q.bracket.refusal), string([]byte{wire.ACK, q.eop}))
	}
	p.send = func(ctx context.Context) (err error) {
		f := frame{piece: batchOf(qtermcmd.QueryVersion).steps}
		if q.packets {
			f, err = q.packet(f.piece)
		}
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

func (q *qterm) beforeDrawing(*batch) { q.noteTimeout() }

// noteTimeout forgets a screen that the display's time-out may have blanked.
func (q *qterm) noteTimeout() {
	const clockError = 10 // percent
	if q.timeout > 0 && time.Since(q.lastSent) > q.timeout*(100-clockError)/100 {
		q.d.screen.forget()
		q.lastSent = time.Now() // or the redraw would be forgotten in its turn
	}
}

func (q *qterm) has(r rune) bool {
	return q.generic.has(r) && (!q.packets || q.d.codeOf(cell(r)) != q.eop)
}

func (q *qterm) receive(code byte, earliest time.Time) {
	if q.obeysFlow.Load() && (code == wire.XOFF || code == wire.XON) {
		if q.stopped.Store(code == wire.XOFF); code == wire.XON && len(q.resumed) == 0 {
			q.resumed <- struct{}{}
		}
		return
	}
	if q.packets {
		q.d.scribbled.Store(true)
	}
	q.generic.receive(code, earliest)
}

func (q *qterm) awaitXON(ctx context.Context) error {
	if err := q.d.bus.awaitReady(ctx); err != nil {
		return err
	}
	for q.stopped.Load() {
		select {
		case <-q.resumed:
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(xonPatience):
			q.stopped.Store(false) // it may have lost its power meanwhile
			return fmt.Errorf("%w: %s has sent XOFF, and no XON within %v", ErrNoAnswer, q.d.describe(), xonPatience)
		}
	}
	return nil
}

func (q *qterm) packet(p piece) (frame, error) { return q.packetTo(q.prefix, p) }

func (q *qterm) packetTo(address []byte, p piece) (frame, error) {
	if bytes.IndexByte(p.bytes(), q.eop) >= 0 {
		return frame{}, fmt.Errorf("a packet cannot hold %s, which would end it", wire.Notation([]byte{q.eop}))
	}
	return frame{piece: slices.Concat(piece{{data: address}}, p, piece{{data: []byte{q.eop}}})}, nil
}

func (q *qterm) deliver(ctx context.Context, p piece) error {
	q.noteTimeout()
	q.lastSent = time.Now()
	if !q.packets {
		if err := q.awaitXON(ctx); err != nil {
			return err
		}
		return q.d.transmit(ctx, frame{piece: p})
	}
	f, err := q.packet(p)
	switch {
	case err != nil:
		return err
	case !q.acknowledges:
		return q.d.transmit(ctx, f)
	}
	_, err = q.d.ask(ctx, f, q.judgeAcknowledgement)
	return err
}

// judgeAcknowledgement passes on an entry that has crossed our packet on the line.
func (q *qterm) judgeAcknowledgement(heard []byte) verdict {
	if keys, ok := bytes.CutSuffix(heard, []byte{wire.ACK, q.eop}); ok {
		return verdict{keys: keys, complete: true}
	}
	if keys, ok := bytes.CutSuffix(heard, q.bracket.refusal); ok {
		return verdict{keys: keys, complete: true, err: errEditing}
	}
	return verdict{keys: heard[:bytes.LastIndexByte(heard, q.eop)+1]}
}

// query returns the terminal's answer to the last command of a batch.
func (q *qterm) query(ctx context.Context, b *batch, length func([]byte) int) ([]byte, error) {
	q.noteTimeout()
	q.lastSent = time.Now()
	if err := q.awaitXON(ctx); err != nil {
		return nil, err
	}
	return q.bracket.answer(ctx, b, length)
}

// collectEntry queues the unit's finished entry as keys, with its EOP.
func (q *qterm) collectEntry(ctx context.Context) error {
	f, err := q.packet(batchOf(qtermcmd.QueryBuffer).steps)
	if err != nil {
		return err
	}
	sent := time.Now()
	_, err = q.d.ask(ctx, f, func(heard []byte) (v verdict) {
		if v.complete = heard[len(heard)-1] == q.eop; v.complete && len(heard) > 1 {
			v.keys = heard
		}
		return v
	})
	q.d.notePoll(sent, true, err)
	return err
}
