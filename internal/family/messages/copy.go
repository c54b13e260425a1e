package messages

import (
	"bytes"
	"context"
	"fmt"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// Panel is the part of a QTP's driver that reads and writes messages.
type Panel interface {
	Messages(ctx context.Context) (count int, err error)
	ReadMessage(ctx context.Context, number int) ([]byte, error)
	StoreMessage(ctx context.Context, number int, codes []byte) error
}

// Progress is called after each message, with how many are done.
type Progress func(done, all int)

// Pull reads every slot of a panel.
func Pull(ctx context.Context, p Panel, progress Progress) (slots [][]byte, err error) {
	count, err := p.Messages(ctx)
	for n := 0; n < count && err == nil; n++ {
		var codes []byte
		codes, err = p.ReadMessage(ctx, n)
		if err == nil {
			slots = append(slots, codes)
			progress(n+1, count)
		}
	}
	return slots, err
}

// Change is a slot that differs from the file.
type Change struct {
	Number   int
	From, To []byte

	rom *lcd.Charset
}

func (c Change) String() string {
	return fmt.Sprintf("%d: %s -> %s", c.Number, formatText(c.From, c.rom), formatText(c.To, c.rom))
}

// Compare reads the slots that the file names, and returns those that differ.
func (f *File) Compare(ctx context.Context, p Panel, progress Progress) (changes []Change, err error) {
	count, err := p.Messages(ctx)
	if err != nil {
		return nil, err
	}
	if err := f.Fit(count); err != nil {
		return nil, err
	}
	for i, m := range f.Messages {
		stored, err := p.ReadMessage(ctx, m.Number)
		if err != nil {
			return nil, err
		}
		if !bytes.Equal(stored, m.Codes) {
			if f.ROMIsAssumed && formatText(stored, lcd.A00) == formatText(m.Codes, f.rom) {
				return nil, fmt.Errorf("%s:%d: the panel has this text in the codes of the A00 ROM: "+
					"if it shows right there, add --set rom=a00, and otherwise name its ROM to correct it",
					f.Path, m.Line)
			}
			changes = append(changes, Change{m.Number, stored, m.Codes, f.rom})
		}
		progress(i+1, len(f.Messages))
	}
	return changes, nil
}

// Write stores the new text, and reads it back to verify it.
func (c Change) Write(ctx context.Context, p Panel) error {
	if err := p.StoreMessage(ctx, c.Number, c.To); err != nil {
		return err
	}
	stored, err := p.ReadMessage(ctx, c.Number)
	if err == nil && !bytes.Equal(stored, c.To) {
		err = fmt.Errorf("message %d reads back as %s, not %s: the EEPROM may be worn or protected",
			c.Number, formatText(stored, c.rom), formatText(c.To, c.rom))
	}
	return err
}
