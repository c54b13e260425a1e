package host

import (
	"bytes"
	"context"
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// QTERMStatus is the answer to [QTERM.Status].
type QTERMStatus struct {
	BufferedKeys int // up to 15
	DisplayOff   bool
}

// Version returns the firmware's, such as "v3.0".
func (p *QTERM) Version(ctx context.Context) (string, error) {
	return inTurnFor(ctx, p.driver, func() (string, error) { return p.qterm.bracket.askVersion(ctx) })
}

// Status asks without waking the display. That rules out telling the answer from
// a key from "@" to "O" or "`" to "o" that is pressed in the same moment.
func (p *QTERM) Status(ctx context.Context) (QTERMStatus, error) {
	return inTurnFor(ctx, p.driver, func() (QTERMStatus, error) {
		end := p.qterm.bracket.end
		v, err := p.qterm.bracket.ask(ctx, batchOf(qtermcmd.QueryStatus).steps, func(heard []byte) verdict {
			body, ended := bytes.CutSuffix(heard, end)
			last := len(body) - 1
			if !ended || last < 0 || (body[last]-qtermcmd.Zero)&^qtermcmd.DisplayOffStatus > qtermcmd.MaxKeysInStatus {
				return verdict{keys: heard}
			}
			return verdict{keys: body[:last], answer: body[last:], complete: true}
		})
		code, err := firstByte(v.answer, err)
		if err != nil {
			return QTERMStatus{}, err
		}
		return QTERMStatus{BufferedKeys: int(code & qtermcmd.MaxKeysInStatus), DisplayOff: code&qtermcmd.DisplayOffStatus != 0}, nil
	})
}

func (p *QTERM) query(ctx context.Context, length int, c *wire.Command, values ...int) ([]byte, error) {
	return inTurnFor(ctx, p.driver, func() ([]byte, error) { return p.qterm.query(ctx, batchOf(c, values...), fixed(length)) })
}

// CursorPosition returns where the terminal has its cursor.
func (p *QTERM) CursorPosition(ctx context.Context) (row, col int, err error) {
	answer, err := p.query(ctx, 2, qtermcmd.QueryCursor)
	if err != nil {
		return 0, 0, err
	}
	return int(answer[0] - qtermcmd.Zero), int(answer[1] - qtermcmd.Zero), nil
}

// CharacterAt returns the code that the terminal has in a cell.
func (p *QTERM) CharacterAt(ctx context.Context, row, col int) (byte, error) {
	return inTurnFor(ctx, p.driver, func() (byte, error) {
		s, b := &p.screen, batchOf(qtermcmd.MoveTo, row, col)
		b.command(qtermcmd.QueryCharacter)
		b.command(qtermcmd.MoveTo, s.cursor.Row, s.cursor.Col)
		s.at = nowhere
		return firstByte(p.qterm.query(ctx, b, fixed(1)))
	})
}

// UserAreaSize returns how many bytes the user area, or a page of it, holds.
func (p *QTERM) UserAreaSize(ctx context.Context) (int, error) {
	code, err := firstByte(p.query(ctx, 1, qtermcmd.UserAreaSize))
	return max(int(code)-qtermcmd.Zero, 0), err
}

// ReadUserArea returns what is stored in the user area, or in its present page.
func (p *QTERM) ReadUserArea(ctx context.Context) ([]byte, error) {
	length := func(answer []byte) int {
		if len(answer) == 0 {
			return 1
		}
		return 1 + max(int(answer[0])-qtermcmd.Zero, 0)
	}
	return inTurnFor(ctx, p.driver, func() ([]byte, error) {
		// A key could pass for the length, so two readings must agree.
		var earlier []byte
		for range attempts {
			answer, err := p.qterm.query(ctx, batchOf(qtermcmd.UserArea, qtermcmd.UserRead), length)
			if err != nil || bytes.Equal(answer, earlier) {
				return answer[min(len(answer), 1):], err
			}
			earlier = answer
		}
		return nil, p.silence(earlier)
	})
}

// WriteUserArea stores 1 to 63 bytes in the user area, or in its present page.
func (p *QTERM) WriteUserArea(ctx context.Context, data []byte) error {
	if len(data) == 0 || len(data) > qtermcmd.PageSize {
		return fmt.Errorf("the user area takes 1 to %d bytes, not %d", qtermcmd.PageSize, len(data))
	}
	b := &batch{}
	b.commandWith(qtermcmd.UserArea, qtermcmd.Counted(data), qtermcmd.UserWrite)
	b.slower(qtermcmd.Save.Time)
	return p.inTurn(ctx, func() error {
		code, err := firstByte(p.qterm.query(ctx, b, fixed(1)))
		if err == nil && code != wire.ACK {
			err = fmt.Errorf("%w: %s has not stored the %d bytes: check its EEPROM jumper, and the size of its user area", ErrRefused, p.describe(), len(data))
		}
		return err
	})
}

// Pages returns how many pages the user area of a QTERM-IV or P40 has.
func (p *QTERM) Pages(ctx context.Context) (int, error) { return p.askPage(ctx, qtermcmd.PageCount) }

// Page returns the present page, counted from 0.
func (p *QTERM) Page(ctx context.Context) (int, error) { return p.askPage(ctx, qtermcmd.GetPage) }

func (p *QTERM) askPage(ctx context.Context, function int) (int, error) {
	if !p.qterm.iv {
		return 0, p.lacks("pages in its user area")
	}
	answer, err := p.query(ctx, len(qtermcmd.PageBytes(0)), qtermcmd.UserPage, function)
	page, ok := qtermcmd.PageOf(answer)
	if !ok {
		err = p.silence(answer)
	}
	return page, err
}

// SetPage selects a page of the user area.
func (p *QTERM) SetPage(ctx context.Context, n int) error {
	pages, err := p.Pages(ctx)
	if err != nil {
		return err
	}
	if n < 0 || n >= pages {
		return fmt.Errorf("the user area has the pages 0 to %d, and not %d", pages-1, n)
	}
	b := &batch{}
	b.commandWith(qtermcmd.UserPage, qtermcmd.PageBytes(n), qtermcmd.SetPage)
	return p.inTurn(ctx, func() error { return p.keepBatch(ctx, "page", b) })
}
