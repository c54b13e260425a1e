package ba63

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/wire"
)

type firmware struct {
	*display.Display
	host *device.Interpreter[*firmware]
	// inLastColumn counts the characters that have been written there since the last command.
	inLastColumn int
}

var dialect = device.NewDialect(tableWith(moveAnywhere), (*firmware).write, display.Bind(display.Ops{
	backspace:      display.Move(0, -1, display.Stop),
	lineFeed:       display.LineFeed,
	carriageReturn: display.CarriageReturn,
	eraseScreen:    display.EraseScreen,
	moveAnywhere:   moveUpToEdge,
	eraseToRowEnd:  display.EraseToRowEnd,
	setCountry:     loadCountry,
	identify:       func(d *display.Display, _ *wire.Token) { d.Board.Send([]byte(identification)...) },
	selfTest: func(d *display.Display, _ *wire.Token) {
		d.Board.Warn(device.Unsupported, "self-test: its pictures are not known; ignored")
	},
}, device.Actions[*firmware]{}))

func boot(b *device.Board) device.Firmware {
	f := &firmware{Display: display.New(b, charsets[pageCode(b.Config())])}
	f.Wrap, f.Scrolls = display.NoWrap, true
	f.host = dialect.ForHost(b, f)
	return f
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int {
	// A run of text is cut where the row is full, so that the order of warnings does not depend
	// on how the input is split.
	if room := f.room(); room >= 0 && table.IsText(p[0]) {
		p = p[:min(len(p), max(room, 1))]
	}
	t, n := f.host.Next(p)
	if t != nil {
		if t.Kind == wire.Known {
			f.inLastColumn = 0
		}
		f.host.Execute(t)
	}
	return n
}

// room returns how many more characters fit in the row. It is negative once one has been overwritten.
func (f *firmware) room() int { return cols - f.Screen.Cursor.Col - f.inLastColumn }

// write shows text, and warns at the first character that overwrites the end of a full row.
func (f *firmware) write(text []byte) {
	if f.room() == 0 {
		f.Board.Warn(device.Overflow, "the row is full and does not wrap; text overwrites its last column")
	}
	f.inLastColumn += max(f.Screen.Cursor.Col+len(text)-(cols-1), 0)
	f.Write(text)
}

func moveUpToEdge(d *display.Display, t *wire.Token) {
	row, col := t.Int(0), t.Int(1)
	if row >= rows || col >= cols {
		d.Board.Warn(device.OutOfRange, "%s: row %d, column %d is off a display of %d rows by %d columns; "+
			"the cursor stops at the edge", t.Name(), row+1, col+1, rows, cols)
	}
	d.MoveTo(min(row, rows-1), min(col, cols-1))
}

func loadCountry(d *display.Display, t *wire.Token) {
	code := t.Args[0]
	if code == greekPage || code == hebrewPage {
		d.Board.Warn(device.Unsupported, "%s: Faceplate lacks the page %02Xh; codes above 7Fh are blank",
			t.Name(), code)
	}
	d.Face.Load(charsets[code])
}
