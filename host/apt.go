package host

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
)

// aptListenTime is how long to wait after polling a terminal, which does not answer if it has no keys.
const aptListenTime = 30 * time.Millisecond

// On RS-485 a disconnected terminal looks the same as one without keys. So keys count as old only if one poll
// returns more than aptFewKeys, plus one for each keystrokeTime since the last poll.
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
	d.probe.send = func(ctx context.Context) error { return d.transmit(ctx, frameOf(aptcmd.ConnectionTest)) }
	return &APT{d}
}

func (a *apt) receive(code byte, earliest time.Time) {
	switch code {
	case aptcmd.ResetByte: // the terminal has restarted (4.4)
		a.d.needsRestore.Store(true)
		a.d.wakeUp()
	case aptcmd.Connected: // a late answer to a connection test
	default:
		if a.echoes {
			a.d.screenDirty.Store(true)
			a.d.keyEchoed.Store(true)
		}
		a.generic.receive(code, earliest)
	}
}

func (a *apt) collectKeys(ctx context.Context) error {
	const firstBytes = 4
	d, sent := a.d, time.Now()
	maxFreshKeys := aptFewKeys + int(sent.Sub(d.checkedAt)/keystrokeTime)
	timeout := aptListenTime + firstBytes*d.port.CharTime()
	resp, err := d.askWithin(ctx, timeout, frameOf(aptcmd.SendKeys), func(received []byte) response {
		if len(received) > maxFreshKeys {
			d.clock.emptyAt = time.Time{}
		}
		return response{keys: received}
	})
	if errors.Is(err, ErrNoAnswer) {
		err = ctx.Err()
	}
	d.recordPoll(sent, len(resp.keys) <= maxFreshKeys, err)
	return err
}

// Ping checks that the terminal answers. The test makes the terminal drop its buffered keys, so on RS-485 they are
// collected first.
func (p *APT) Ping(ctx context.Context) error {
	return p.withBus(ctx, func() error {
		if p.poll != nil {
			if err := p.poll(ctx); err != nil {
				return err
			}
		}
		_, err := p.ask(ctx, frameOf(aptcmd.ConnectionTest), func(received []byte) response {
			keys, complete := bytes.CutSuffix(received, []byte{aptcmd.Connected})
			return response{keys: keys, complete: complete}
		})
		return err
	})
}

// Poll returns the queued keys. On RS-485 it asks the terminal first. Use it or [Panel.Keys], not both.
func (p *APT) Poll(ctx context.Context) ([]Key, error) { return p.pollKeys(ctx, keyQueueLength) }

// DiscardKeys implements [KeyTimer]. It polls the terminal, which gives the buffered keys a time that is too old.
func (p *APT) DiscardKeys(ctx context.Context) error {
	_, err := p.Poll(ctx)
	return err
}

// SetContrast sets a level from 0 to 9.
func (p *APT) SetContrast(ctx context.Context, level int) error {
	return p.applySetting(ctx, "contrast", aptcmd.Contrast, level)
}

// BlockKeys makes the terminal ignore its keys, or accept them again.
func (p *APT) BlockKeys(ctx context.Context, blocked bool) error {
	if blocked {
		return p.applySetting(ctx, "keys", aptcmd.BlockKeys)
	}
	return p.applySetting(ctx, "keys", aptcmd.UnblockKeys)
}

// SetAlarm makes alarm n, from 0 to 15, blink r over the text of a cell.
func (p *APT) SetAlarm(ctx context.Context, n, row, col int, r rune) error {
	if err := errors.Join(checkAlarm(n), p.checkPlace(row, col)); err != nil {
		return err
	}
	return p.withBus(ctx, func() error {
		shown := append(p.cells(string(r), 1), '?')[0]
		b := batchOf(aptcmd.AlarmOn, int(aptcmd.AlarmDigit(n)), int(p.codeOf(shown)), col, row)
		return p.applySettingBatch(ctx, fmt.Sprint("alarm ", n), b)
	})
}

// ClearAlarm ends alarm n.
func (p *APT) ClearAlarm(ctx context.Context, n int) error {
	if err := checkAlarm(n); err != nil {
		return err
	}
	return p.applySetting(ctx, fmt.Sprint("alarm ", n), aptcmd.AlarmOff, int(aptcmd.AlarmDigit(n)))
}

func checkAlarm(n int) error {
	if n < 0 || n >= aptcmd.Alarms {
		return fmt.Errorf("an alarm's number is from 0 to %d, not %d", aptcmd.Alarms-1, n)
	}
	return nil
}

// DisplayTest fills the screen with a test pattern, until the next drawing.
func (p *APT) DisplayTest(ctx context.Context) error {
	return p.withBus(ctx, func() error { return p.releaseScreen(ctx, batchOf(aptcmd.DisplayTest)) })
}

// ShowCopyright shows the terminal's name and version, until the next drawing.
func (p *APT) ShowCopyright(ctx context.Context) error {
	b := batchOf(aptcmd.Contrast)
	b.addTime(aptcmd.SequenceTimeout) // an earlier byte could be read as the contrast level
	return p.withBus(ctx, func() error { return p.releaseScreen(ctx, b) })
}
