package led8

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type firmware struct {
	*display.Display
	host *device.Interpreter[*firmware]

	open    bool // a number has begun, so the next character adds to it
	growing bool // that number keeps to the right, and each digit pushes it left
	next    int  // the place of the next digit; while the number grows, how many digits it has
	cut     bool // the number has lost a digit, and there was a warning
}

var dialect = device.NewDialect(table, (*firmware).writeText, device.Actions[*firmware]{
	setBaud:        (*firmware).setBaud,
	setLamps:       (*firmware).setLamps,
	clearScreen:    device.Plain((*firmware).clear),
	clearLine:      device.Plain((*firmware).clear),
	initialize:     device.Plain((*firmware).initialize),
	showNumber:     (*firmware).showNumber,
	setCursor:      (*firmware).setCursor,
	moveCursor:     (*firmware).moveCursor,
	selectLamp:     func(f *firmware, t *wire.Token) { f.lightOnly(t.Int(0)) },
	carriageReturn: device.Plain((*firmware).endNumber),
	lineFeed:       device.Plain((*firmware).endNumber),
})

func boot(b *device.Board) device.Firmware {
	f := &firmware{Display: display.New(b, lcd.ASCII)}
	f.host = dialect.ForHost(b, f)
	f.initialize()
	return f
}

// Receive implements [device.Firmware].
func (f *firmware) Receive(p []byte) int { return f.host.Step(p) }

// Snapshot implements [device.Firmware].
func (f *firmware) Snapshot() device.Snapshot { return f.Display.Snapshot().WithPointsInRows() }

func (f *firmware) initialize() {
	f.clear()
	f.lightOnly(0)
	f.Screen.Cursor.Style = lcd.CursorNone
}

func (f *firmware) clear() {
	f.Screen.Clear()
	f.endNumber()
}

func (f *firmware) endNumber() { f.open = false }

func (f *firmware) showNumber(t *wire.Token) {
	number := bytes.TrimSuffix(t.Payload(), []byte{wire.CR})
	f.clear()
	warned := false
	for i, code := range number {
		at := len(showNumber.Prefix) + i
		if !table.IsText(code) && !warned {
			warned = true
			f.Board.WarnAt(at, device.OutOfRange, "%s: %s is no digit, minus sign or point; its place stays dark",
				t.Command.Name, wire.Notation([]byte{code}))
		}
		f.put(at, code)
	}
	f.endNumber()
}

func (f *firmware) writeText(text []byte) {
	for i, code := range text {
		f.put(i, code)
	}
}

// put adds a character to the number. at is its offset in the token, for a warning.
func (f *firmware) put(at int, code byte) {
	cells := f.Screen.Cells
	if !f.open {
		lcd.Erase(cells)
		f.open, f.growing, f.next, f.cut = true, f.Board.Setting(settingAlign) == alignRight, 0, false
	}
	last := f.next - 1
	if f.growing {
		last = digitCount - 1
	}
	if code == point && f.next > 0 && !f.cut && cells[last].WithoutStaleMark().Mark == 0 {
		cells[last].Mark |= point
		return
	}
	if f.next == digitCount {
		if !f.cut {
			f.Board.WarnAt(at, device.Overflow, "the number does not fit in %d digits; its end is dropped", digitCount)
		}
		f.cut = true
		return
	}
	cell := lcd.Blank
	if code == point { // it has no digit to its left, so it takes a dark one
		cell.Mark = point
	} else if table.IsText(code) {
		cell = f.Face[code]
	}
	f.next++
	if f.growing {
		lcd.ShiftLeft(cells, 1)
	} else {
		last++
	}
	cells[last] = cell
	f.MoveTo(0, min(last+1, digitCount-1))
}

// moveCursor makes the following digits replace those from the cursor on.
func (f *firmware) moveCursor(t *wire.Token) {
	f.open, f.growing, f.next, f.cut = true, false, t.Int(0)-1, false
	f.MoveTo(0, f.next)
}

func (f *firmware) setCursor(t *wire.Token) {
	f.Screen.Cursor.Style = []lcd.CursorStyle{lcd.CursorNone, lcd.CursorUnderline}[t.Int(0)]
}

func (f *firmware) setBaud(t *wire.Token) {
	port := f.Board.Port()
	port.Baud = bauds[t.Int(0)]
	f.Board.SetPort(port)
}

func (f *firmware) setLamps(t *wire.Token) {
	for i, lamp := range lamps {
		f.Indicators[lamp.Name] = device.OnOff(t.Int(i) == 1)
	}
}

// lightOnly lights lamp n, counted from 1, and no other.
func (f *firmware) lightOnly(n int) {
	for i, lamp := range lamps {
		f.Indicators[lamp.Name] = device.OnOff(i+1 == n)
	}
}
