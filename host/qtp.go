package host

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// eepromTimeout is how long the driver waits for a busy EEPROM.
const eepromTimeout = 5 * time.Second

// QTP is a grifo QTP 4x6. In master-slave mode each method addresses the panel as needed. A method that writes the
// EEPROM waits until it is ready, both before and after the write.
type QTP struct {
	*driver
	qtp *qtp
}

// Version returns the firmware version, such as "1.3".
func (p *QTP) Version(ctx context.Context) (string, error) {
	return withBusResult(ctx, p.driver, func() (string, error) {
		if p.qtp.slave == nil {
			return p.qtp.querier.askVersion(ctx)
		}
		version, err := p.qtp.query(ctx, qtpcmd.QueryVersion)
		return string(version), err
	})
}

// Poll returns one queued key. In master-slave mode it asks the panel first. Use it or [Panel.Keys], not both.
func (p *QTP) Poll(ctx context.Context) (key Key, ok bool, err error) {
	keys, err := p.pollKeys(ctx, 1)
	if len(keys) == 0 {
		return Key{}, false, err
	}
	return keys[0], true, nil
}

// Ready reports whether the EEPROM can be written.
func (p *QTP) Ready(ctx context.Context) (bool, error) {
	return withBusResult(ctx, p.driver, func() (bool, error) { return p.ready(ctx) })
}

func (p *QTP) ready(ctx context.Context) (bool, error) {
	answer, err := p.qtp.query(ctx, qtpcmd.QueryReady)
	if err != nil {
		return false, err
	}
	if answer[0] != qtpcmd.Ready && answer[0] != qtpcmd.NotReady {
		return false, p.noAnswerError(answer)
	}
	return answer[0] == qtpcmd.Ready, nil
}

func (p *QTP) awaitEEPROM(ctx context.Context) error {
	for deadline := time.Now().Add(eepromTimeout); time.Now().Before(deadline); {
		if ready, err := p.ready(ctx); ready || err != nil {
			return err
		}
		if err := backoff.Sleep(ctx, qtpcmd.ByteWriteTime); err != nil {
			return err
		}
	}
	return fmt.Errorf("%w: the EEPROM of %s is still not ready after %v", ErrRefused, p.describe(), eepromTimeout)
}

func (p *QTP) store(ctx context.Context, b *batch) error {
	if b.err != nil {
		return b.err
	}
	if err := p.awaitEEPROM(ctx); err != nil {
		return err
	}
	if err := p.send(ctx, b); err != nil {
		return err
	}
	return p.awaitEEPROM(ctx)
}

// Presence returns the presence byte, which the EEPROM stores for the host's own use.
func (p *QTP) Presence(ctx context.Context) (byte, error) {
	return firstByte(withBusResult(ctx, p.driver, func() ([]byte, error) {
		return p.qtp.query(ctx, qtpcmd.ReadPresence)
	}))
}

// SetPresence stores the presence byte.
func (p *QTP) SetPresence(ctx context.Context, value byte) error {
	return p.withBus(ctx, func() error { return p.store(ctx, batchOf(qtpcmd.WritePresence, int(value))) })
}

// SetKeyCode stores what a key, from 0 to 23, sends. FFh disables it.
func (p *QTP) SetKeyCode(ctx context.Context, key int, code byte) error {
	return p.withBus(ctx, func() error {
		if err := p.store(ctx, batchOf(qtpcmd.SetKeyCode, key, int(code))); err != nil {
			return err
		}
		p.qtp.keys[key].Code = string([]byte{code})
		p.setKeyCodes(p.qtp.keys)
		return nil
	})
}

// SetKeyClick switches the key click on or off. If stored is true, the choice also survives a power cycle.
func (p *QTP) SetKeyClick(ctx context.Context, on, stored bool) error {
	now, later := qtpcmd.ClickOff, qtpcmd.StoreClickOff
	if on {
		now, later = qtpcmd.ClickOn, qtpcmd.StoreClickOn
	}
	if !stored {
		return p.applySetting(ctx, "click", now)
	}
	return p.withBus(ctx, func() error {
		p.removeSetting("click")
		return p.store(ctx, batchOf(later))
	})
}

// StoreGlyph is like [Panel.DefineGlyph], but also stores the glyph for the next power-on. Glyphs fill the panel's
// eight slots in the order in which they are defined.
func (p *QTP) StoreGlyph(ctx context.Context, r rune, g lcd.Glyph) error {
	return p.withBus(ctx, func() error {
		slot, err := p.assignGlyph(r, g)
		if err != nil {
			return err
		}
		return p.store(ctx, batchOf(qtpcmd.StoreCharacter, qtpcmd.Pattern(slot, g)...))
	})
}

// Messages returns how many messages the EEPROM holds. They count from 0.
func (p *QTP) Messages(ctx context.Context) (int, error) {
	return withBusResult(ctx, p.driver, func() (int, error) {
		p.qtp.messages = 0
		err := p.checkMessages(ctx, 0, 1)
		return p.qtp.messages, err
	})
}

// checkMessages returns an error for message numbers that are out of range, which the panel would ignore.
func (p *QTP) checkMessages(ctx context.Context, first, count int) error {
	if p.qtp.messages == 0 {
		last, err := firstByte(p.qtp.query(ctx, qtpcmd.QueryLastMessage))
		if err != nil {
			return err
		}
		p.qtp.messages = int(last) + 1
	}
	if first < 0 || first+count > p.qtp.messages {
		return fmt.Errorf("%s has the messages 0 to %d, and not %d",
			p.describe(), p.qtp.messages-1, max(first+count-1, first))
	}
	return nil
}

// ReadMessage returns a message's 20 codes. An empty slot is filled with FFh.
func (p *QTP) ReadMessage(ctx context.Context, n int) ([]byte, error) {
	return withBusResult(ctx, p.driver, func() ([]byte, error) {
		if err := p.checkMessages(ctx, n, 1); err != nil {
			return nil, err
		}
		answer, err := p.qtp.query(ctx, qtpcmd.ReadMessage, n)
		if err != nil {
			return nil, err
		}
		codes, ended := bytes.CutSuffix(answer, []byte(qtpcmd.MessageEnd))
		if !ended {
			return nil, p.noAnswerError(answer)
		}
		return codes, nil
	})
}

// StoreMessage stores up to 20 codes, each 10h or above, and pads them with blanks.
func (p *QTP) StoreMessage(ctx context.Context, n int, codes []byte) error {
	if len(codes) > qtpcmd.MessageLength {
		return fmt.Errorf("a message has up to %d characters, not %d", qtpcmd.MessageLength, len(codes))
	}
	for _, code := range codes {
		if code < qtpcmd.FirstMessageCode {
			return fmt.Errorf("a message cannot hold the code %02Xh, which is below %02Xh",
				code, qtpcmd.FirstMessageCode)
		}
	}
	text := bytes.Repeat([]byte{' '}, qtpcmd.MessageLength)
	copy(text, codes)
	return p.withBus(ctx, func() error {
		if err := p.checkMessages(ctx, n, 1); err != nil {
			return err
		}
		return p.store(ctx, batchOfCall(qtpcmd.StoreMessage.WithPayload(text, n)))
	})
}

// ShowMessages shows count stored messages, beginning at the start of row, until the program overwrites them.
func (p *QTP) ShowMessages(ctx context.Context, row, first, count int) error {
	from, to := row*p.model.Cols, row*p.model.Cols+count*qtpcmd.MessageLength
	if row < 0 || count < 1 || to > p.model.Rows*p.model.Cols {
		return fmt.Errorf("%d messages do not fit on a %s from row %d on", count, p.model.Name, row)
	}
	return p.showStored(ctx, first, count, func(b *batch) {
		b.call(p.drive.MoveTo(row, 0))
		b.command(qtpcmd.ShowMessages, first, count)
		p.screen.leaveToPanel(from, to)
	})
}

// Scroll scrolls length characters of the stored messages, beginning with message first, through the top row. It
// continues until [QTP.StopScroll], or until the program writes in that row.
func (p *QTP) Scroll(ctx context.Context, first, length int) error {
	if length < p.model.Cols || length > qtpcmd.MaxScroll {
		return fmt.Errorf("a scrolling text has %d to %d characters, not %d", p.model.Cols, qtpcmd.MaxScroll, length)
	}
	return p.showStored(ctx, first, (length-1)/qtpcmd.MessageLength+1, func(b *batch) {
		b.command(qtpcmd.ScrollMessages, first, length)
		p.qtp.scrolling = true
		p.screen.leaveToPanel(0, p.model.Cols)
	})
}

func (p *QTP) showStored(ctx context.Context, first, count int, build func(*batch)) error {
	return p.withBus(ctx, func() error {
		if err := p.checkMessages(ctx, first, count); err != nil {
			return err
		}
		if err := p.draw(ctx); err != nil {
			return err
		}
		b := &batch{}
		build(b)
		return p.send(ctx, b)
	})
}

// StopScroll stops the scrolling, and leaves the top row's current text.
func (p *QTP) StopScroll(ctx context.Context) error {
	return p.withBus(ctx, func() error {
		b := &batch{}
		p.qtp.stopScroll(b)
		return p.send(ctx, b)
	})
}
