package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
)

// aptListenTime is how long the line is left to a terminal that was asked for its
// keys, which says nothing if it has none.
const aptListenTime = 30 * time.Millisecond

// A terminal on RS-485 is as silent without its cable as without keys. So only their
// number shows that keys have waited: more than a few, and one for each keystroke's time.
const (
	aptFewKeys    = 4
	keystrokeTime = 100 * time.Millisecond
)

// APT is an AMiT APT1000G. With display=scroll its last cell stays blank, since
// writing there would scroll the screen.
type APT struct{ *driver }

// apt is the protocol of the APT1000G.
type apt struct {
	generic
	echoes bool
}

func newAPT(d *driver) Panel {
	a := &apt{generic: generic{d}, echoes: d.config.Get("echo").On()}
	d.protocol, d.pinsCursor = a, a.echoes
	if d.config.Get("interface") == "rs485" {
		d.poll = a.collectKeys
	}
	d.probe.answers = []string{string([]byte{aptcmd.Connected})}
	d.probe.send = func(ctx context.Context) error { return a.deliver(ctx, batchOf(aptcmd.ConnectionTest).steps) }
	return &APT{d}
}

func (a *apt) receive(code byte, earliest time.Time) {
	switch code {
	case aptcmd.ResetByte: // 4.4
		a.d.lost.Store(true)
		a.d.nudge()
	case aptcmd.Connected: // a late answer
	default:
		if a.echoes {
			a.d.scribbled.Store(true)
			a.d.echoed.Store(true)
		}
		a.generic.receive(code, earliest)
	}
}

func (a *apt) collectKeys(ctx context.Context) error {
	const firstBytes = 4
	d, sent := a.d, time.Now()
	plausible := aptFewKeys + int(sent.Sub(d.checkedAt)/keystrokeTime)
	question := frame{piece: batchOf(aptcmd.SendKeys).steps}
	v, err := d.askWithin(ctx, aptListenTime+firstBytes*d.port.CharTime(), question, func(heard []byte) verdict {
		if len(heard) > plausible {
			d.clock.emptyAt = time.Time{}
		}
		return verdict{keys: heard}
	})
	if errors.Is(err, ErrNoAnswer) {
		err = ctx.Err()
	}
	d.notePoll(sent, len(v.keys) <= plausible, err)
	return err
}

// Ping checks that the terminal answers. That makes it drop the keys that it
// holds, so on RS-485 they are collected first.
func (p *APT) Ping(ctx context.Context) error {
	return p.inTurn(ctx, func() error {
		if p.poll != nil {
			if err := p.poll(ctx); err != nil {
				return err
			}
		}
		_, err := p.ask(ctx, frame{piece: batchOf(aptcmd.ConnectionTest).steps}, func(heard []byte) verdict {
			keys, complete := bytes.CutSuffix(heard, []byte{aptcmd.Connected})
			return verdict{keys: keys, complete: complete}
		})
		return err
	})
}

// Poll returns the keys that wait, and on RS-485 asks the terminal for them. Use it
// or [Panel.Keys], not both.
func (p *APT) Poll(ctx context.Context) ([]Key, error) { return p.pollKeys(ctx, keyQueueLength) }

// DiscardKeys implements [KeyTimer]. The keys that a poll brings are dated as too old.
func (p *APT) DiscardKeys(ctx context.Context) error {
	_, err := p.Poll(ctx)
	return err
}

// SetContrast sets a level from 0 to 9.
func (p *APT) SetContrast(ctx context.Context, level int) error {
	return p.keep(ctx, "contrast", aptcmd.Contrast, level)
}

// BlockKeys makes the terminal ignore its keys, or take them again.
func (p *APT) BlockKeys(ctx context.Context, blocked bool) error {
	if blocked {
		return p.keep(ctx, "keys", aptcmd.BlockKeys)
	}
	return p.keep(ctx, "keys", aptcmd.UnblockKeys)
}

// SetAlarm makes alarm n, from 0 to 15, blink r over the text of a cell.
func (p *APT) SetAlarm(ctx context.Context, n, row, col int, r rune) error {
	if err := errors.Join(checkAlarm(n), p.checkPlace(row, col)); err != nil {
		return err
	}
	return p.inTurn(ctx, func() error {
		shown := append(p.cells(string(r), 1), '?')[0]
		b := batchOf(aptcmd.AlarmOn, int(aptcmd.AlarmDigit(n)), int(p.codeOf(shown)), col, row)
		return p.keepBatch(ctx, fmt.Sprint("alarm ", n), b)
	})
}

// ClearAlarm ends alarm n.
func (p *APT) ClearAlarm(ctx context.Context, n int) error {
	if err := checkAlarm(n); err != nil {
		return err
	}
	return p.keep(ctx, fmt.Sprint("alarm ", n), aptcmd.AlarmOff, int(aptcmd.AlarmDigit(n)))
}

func checkAlarm(n int) error {
	if n < 0 || n >= aptcmd.Alarms {
		return fmt.Errorf("an alarm's number is from 0 to %d, not %d", aptcmd.Alarms-1, n)
	}
	return nil
}

// DisplayTest fills the screen with a test pattern, until the next drawing.
func (p *APT) DisplayTest(ctx context.Context) error {
	return p.inTurn(ctx, func() error { return p.handOver(ctx, batchOf(aptcmd.DisplayTest)) })
}

// ShowCopyright shows the terminal's name and version, until the next drawing.
func (p *APT) ShowCopyright(ctx context.Context) error {
	b := batchOf(aptcmd.Contrast)
	b.slower(aptcmd.SequenceTimeout) // or the next byte might be taken for a contrast
	return p.inTurn(ctx, func() error { return p.handOver(ctx, b) })
}
