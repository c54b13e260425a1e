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

// Version returns the firmware version, such as "v3.0".
func (p *QTERM) Version(ctx context.Context) (string, error) {
	return withBusResult(ctx, p.driver, func() (string, error) { return p.qterm.querier.askVersion(ctx) })
}

// Status returns the terminal's status without waking the display. It cannot use version queries as delimiters, so
// a key from "@" to "O" or "`" to "o" that is pressed at the same moment is taken for the answer.
func (p *QTERM) Status(ctx context.Context) (QTERMStatus, error) {
	return withBusResult(ctx, p.driver, func() (QTERMStatus, error) {
		end := p.qterm.querier.end
		resp, err := p.qterm.querier.ask(ctx, batchOf(qtermcmd.QueryStatus).steps, func(received []byte) response {
			body, ended := bytes.CutSuffix(received, end)
			last := len(body) - 1
			if !ended || last < 0 || (body[last]-qtermcmd.Zero)&^qtermcmd.DisplayOffStatus > qtermcmd.MaxKeysInStatus {
				return response{keys: received}
			}
			return response{keys: body[:last], answer: body[last:], complete: true}
		})
		code, err := firstByte(resp.answer, err)
		keys, off := int(code&qtermcmd.MaxKeysInStatus), code&qtermcmd.DisplayOffStatus != 0
		return QTERMStatus{BufferedKeys: keys, DisplayOff: off}, err
	})
}

func (p *QTERM) query(ctx context.Context, length int, c *wire.Command, values ...int) ([]byte, error) {
	b := batchOf(c, values...)
	return withBusResult(ctx, p.driver, func() ([]byte, error) { return p.qterm.query(ctx, b, fixedLength(length)) })
}

// CursorPosition returns the position of the terminal's cursor.
func (p *QTERM) CursorPosition(ctx context.Context) (row, col int, err error) {
	answer, err := p.query(ctx, 2, qtermcmd.QueryCursor)
	if err != nil {
		return 0, 0, err
	}
	return int(answer[0] - qtermcmd.Zero), int(answer[1] - qtermcmd.Zero), nil
}

// CharacterAt returns the code that the terminal has in a cell.
func (p *QTERM) CharacterAt(ctx context.Context, row, col int) (byte, error) {
	return withBusResult(ctx, p.driver, func() (byte, error) {
		s, b := &p.screen, batchOf(qtermcmd.MoveTo, row, col)
		b.command(qtermcmd.QueryCharacter)
		b.command(qtermcmd.MoveTo, s.cursor.Row, s.cursor.Col)
		s.position = unknownPosition
		return firstByte(p.qterm.query(ctx, b, fixedLength(1)))
	})
}

// UserAreaSize returns how many bytes the user area, or a page of it, holds.
func (p *QTERM) UserAreaSize(ctx context.Context) (int, error) {
	code, err := firstByte(p.query(ctx, 1, qtermcmd.UserAreaSize))
	return max(int(code)-qtermcmd.Zero, 0), err
}

// ReadUserArea returns the content of the user area, or of its current page.
func (p *QTERM) ReadUserArea(ctx context.Context) ([]byte, error) {
	length := func(answer []byte) int {
		if len(answer) == 0 {
			return 1
		}
		return 1 + max(int(answer[0])-qtermcmd.Zero, 0)
	}
	return withBusResult(ctx, p.driver, func() ([]byte, error) {
		// A key could be mistaken for the length byte, so read until two answers agree.
		var previous []byte
		for range maxAttempts {
			answer, err := p.qterm.query(ctx, batchOf(qtermcmd.UserArea, qtermcmd.UserRead), length)
			if err != nil || bytes.Equal(answer, previous) {
				return answer[min(len(answer), 1):], err
			}
			previous = answer
		}
		return nil, p.noAnswerError(previous)
	})
}

// WriteUserArea stores 1 to 63 bytes in the user area, or in its current page.
func (p *QTERM) WriteUserArea(ctx context.Context, data []byte) error {
	if len(data) == 0 || len(data) > qtermcmd.PageSize {
		return fmt.Errorf("the user area takes 1 to %d bytes, not %d", qtermcmd.PageSize, len(data))
	}
	b := batchOfCall(qtermcmd.UserArea.WithPayload(qtermcmd.Counted(data), qtermcmd.UserWrite))
	b.addTime(qtermcmd.Save.Time)
	return p.withBus(ctx, func() error {
		code, err := firstByte(p.qterm.query(ctx, b, fixedLength(1)))
		if err == nil && code != wire.ACK {
			err = fmt.Errorf("%w: %s has not stored the %d bytes: "+
				"check its EEPROM jumper, and the size of its user area", ErrRefused, p.describe(), len(data))
		}
		return err
	})
}

// Pages returns how many pages the user area of a QTERM-IV or P40 has.
func (p *QTERM) Pages(ctx context.Context) (int, error) { return p.askPage(ctx, qtermcmd.PageCount) }

// Page returns the current page, counted from 0.
func (p *QTERM) Page(ctx context.Context) (int, error) { return p.askPage(ctx, qtermcmd.GetPage) }

func (p *QTERM) askPage(ctx context.Context, function int) (int, error) {
	if !p.qterm.iv {
		return 0, p.unsupported("pages in its user area")
	}
	answer, err := p.query(ctx, len(qtermcmd.PageBytes(0)), qtermcmd.UserPage, function)
	page, ok := qtermcmd.PageOf(answer)
	if !ok {
		err = p.noAnswerError(answer)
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
	b := batchOfCall(qtermcmd.UserPage.WithPayload(qtermcmd.PageBytes(n), qtermcmd.SetPage))
	return p.withBus(ctx, func() error { return p.applySettingBatch(ctx, "page", b) })
}
