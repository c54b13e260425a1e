package host

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// eepromPatience is how long an EEPROM may stay busy.
const eepromPatience = 5 * time.Second

// QTP is a grifo QTP 4x6. In master-slave mode each method makes the calls that it
// needs. A method that writes the EEPROM asks first whether it is ready, and
// returns once it is ready again.
type QTP struct {
	*driver
	qtp *qtp
}

// Version returns the firmware's, such as "1.3".
func (p *QTP) Version(ctx context.Context) (string, error) {
	return inTurnFor(ctx, p.driver, func() (string, error) {
		if p.qtp.slave == nil {
			return p.qtp.bracket.askVersion(ctx)
		}
		version, err := p.qtp.query(ctx, qtpcmd.QueryVersion)
		return string(version), err
	})
}

// Poll returns a key that waits, and in master-slave mode calls the panel for one.
// Use it or [Panel.Keys], not both.
func (p *QTP) Poll(ctx context.Context) (key Key, ok bool, err error) {
	keys, err := p.pollKeys(ctx, 1)
	if len(keys) == 0 {
		return Key{}, false, err
	}
	return keys[0], true, nil
}

// Ready reports whether the EEPROM can be written.
func (p *QTP) Ready(ctx context.Context) (bool, error) {
	return inTurnFor(ctx, p.driver, func() (bool, error) { return p.ready(ctx) })
}

func (p *QTP) ready(ctx context.Context) (bool, error) {
	answer, err := p.qtp.query(ctx, qtpcmd.QueryReady)
	if err != nil {
		return false, err
	}
	if answer[0] != qtpcmd.Ready && answer[0] != qtpcmd.NotReady {
		return false, p.silence(answer)
	}
	return answer[0] == qtpcmd.Ready, nil
}

func (p *QTP) awaitEEPROM(ctx context.Context) error {
	for deadline := time.Now().Add(eepromPatience); time.Now().Before(deadline); {
		if ready, err := p.ready(ctx); ready || err != nil {
			return err
		}
		if err := sleep(ctx, qtpcmd.ByteWriteTime); err != nil {
			return err
		}
	}
	return fmt.Errorf("%w: the EEPROM of %s is still not ready after %v", ErrRefused, p.describe(), eepromPatience)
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

// Presence returns the byte that is kept for the host's own use.
func (p *QTP) Presence(ctx context.Context) (byte, error) {
	return inTurnFor(ctx, p.driver, func() (byte, error) { return firstByte(p.qtp.query(ctx, qtpcmd.ReadPresence)) })
}

func firstByte(answer []byte, err error) (byte, error) {
	if err != nil {
		return 0, err
	}
	return answer[0], nil
}

// SetPresence stores that byte.
func (p *QTP) SetPresence(ctx context.Context, value byte) error {
	return p.inTurn(ctx, func() error { return p.store(ctx, batchOf(qtpcmd.WritePresence, int(value))) })
}

// SetKeyCode stores what a key, from 0 to 23, sends. FFh disables it.
func (p *QTP) SetKeyCode(ctx context.Context, key int, code byte) error {
	return p.inTurn(ctx, func() error {
		if err := p.store(ctx, batchOf(qtpcmd.SetKeyCode, key, int(code))); err != nil {
			return err
		}
		p.qtp.keys[key].Code = string([]byte{code})
		p.nameKeys(p.qtp.keys)
		return nil
	})
}

// SetKeyClick switches the click, and if stored also for the next power-on.
func (p *QTP) SetKeyClick(ctx context.Context, on, stored bool) error {
	now, later := qtpcmd.ClickOff, qtpcmd.StoreClickOff
	if on {
		now, later = qtpcmd.ClickOn, qtpcmd.StoreClickOn
	}
	if !stored {
		return p.keep(ctx, "click", now)
	}
	return p.inTurn(ctx, func() error {
		p.drop("click")
		return p.store(ctx, batchOf(later))
	})
}

// StoreGlyph is [Panel.DefineGlyph], and also stores the glyph for the next
// power-on. Glyphs take the panel's eight places in the order of their definition.
func (p *QTP) StoreGlyph(ctx context.Context, r rune, g lcd.Glyph) error {
	return p.inTurn(ctx, func() error {
		slot, err := p.allotGlyph(r, g)
		if err != nil {
			return err
		}
		return p.store(ctx, batchOf(qtpcmd.StoreCharacter, qtpcmd.Pattern(slot, g)...))
	})
}

// Messages returns how many messages the EEPROM holds. They count from 0.
func (p *QTP) Messages(ctx context.Context) (int, error) {
	return inTurnFor(ctx, p.driver, func() (int, error) {
		p.qtp.messages = 0
		err := p.checkMessages(ctx, 0, 1)
		return p.qtp.messages, err
	})
}

// checkMessages refuses what the panel would ignore without a word.
func (p *QTP) checkMessages(ctx context.Context, first, count int) error {
	if p.qtp.messages == 0 {
		last, err := firstByte(p.qtp.query(ctx, qtpcmd.QueryLastMessage))
		if err != nil {
			return err
		}
		p.qtp.messages = int(last) + 1
	}
	if first < 0 || first+count > p.qtp.messages {
		return fmt.Errorf("%s has the messages 0 to %d, and not %d", p.describe(), p.qtp.messages-1, max(first+count-1, first))
	}
	return nil
}

// ReadMessage returns a message's 20 codes. Those of an empty slot are FFh.
func (p *QTP) ReadMessage(ctx context.Context, n int) ([]byte, error) {
	return inTurnFor(ctx, p.driver, func() ([]byte, error) {
		if err := p.checkMessages(ctx, n, 1); err != nil {
			return nil, err
		}
		answer, err := p.qtp.query(ctx, qtpcmd.ReadMessage, n)
		if err != nil {
			return nil, err
		}
		codes, ended := bytes.CutSuffix(answer, []byte(qtpcmd.MessageEnd))
		if !ended {
			return nil, p.silence(answer)
		}
		return codes, nil
	})
}

// StoreMessage stores up to 20 codes from 10h on, and fills the rest with blanks.
func (p *QTP) StoreMessage(ctx context.Context, n int, codes []byte) error {
	if len(codes) > qtpcmd.MessageLength {
		return fmt.Errorf("a message has up to %d characters, not %d", qtpcmd.MessageLength, len(codes))
	}
	text := bytes.Repeat([]byte{' '}, qtpcmd.MessageLength)
	for i, code := range codes {
		if text[i] = code; code < qtpcmd.FirstMessageCode {
			return fmt.Errorf("a message cannot hold the code %02Xh, which is below %02Xh", code, qtpcmd.FirstMessageCode)
		}
	}
	return p.inTurn(ctx, func() error {
		if err := p.checkMessages(ctx, n, 1); err != nil {
			return err
		}
		b := &batch{}
		b.commandWith(qtpcmd.StoreMessage, text, n)
		return p.store(ctx, b)
	})
}

// ShowMessages shows count stored messages from the start of a row on. They stay
// until the program writes over them.
func (p *QTP) ShowMessages(ctx context.Context, row, first, count int) error {
	from, to := row*p.model.Cols, row*p.model.Cols+count*qtpcmd.MessageLength
	if row < 0 || count < 1 || to > p.model.Rows*p.model.Cols {
		return fmt.Errorf("%d messages do not fit on a %s from row %d on", count, p.model.Name, row)
	}
	return p.showStored(ctx, first, count, func(b *batch) {
		b.call(p.drive.MoveTo(row, 0))
		b.command(qtpcmd.ShowMessages, first, count)
		p.screen.cede(from, to)
	})
}

// Scroll runs length stored characters, from message first on, through the top
// row, until [QTP.StopScroll] or until the program writes there.
func (p *QTP) Scroll(ctx context.Context, first, length int) error {
	if length < p.model.Cols || length > qtpcmd.MaxScroll {
		return fmt.Errorf("a scrolling text has %d to %d characters, not %d", p.model.Cols, qtpcmd.MaxScroll, length)
	}
	return p.showStored(ctx, first, (length-1)/qtpcmd.MessageLength+1, func(b *batch) {
		b.command(qtpcmd.ScrollMessages, first, length)
		p.qtp.scrolling = true
		p.screen.cede(0, p.model.Cols)
	})
}

func (p *QTP) showStored(ctx context.Context, first, count int, build func(*batch)) error {
	return p.inTurn(ctx, func() error {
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

// StopScroll leaves the top row as it stands.
func (p *QTP) StopScroll(ctx context.Context) error {
	return p.inTurn(ctx, func() error {
		b := &batch{}
		p.qtp.stopScroll(b)
		return p.send(ctx, b)
	})
}
