package pole

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// rowText tells the driver that an AEDEX row can hold any character, even the first of the attention code.
var rowText = wire.NewTable(wire.Table{Name: aedex.Name, Text: characters})

// drive uses no user glyphs, since many of the displays that have these command sets lack them.
func drive(c device.Config) device.Drive {
	switch table := tableOf(c); table {
	case aedex:
		return device.Drive{Table: rowText, Charset: lcd.PC437, WriteAt: writeRow, WholeRows: true}
	case dsp800:
		return packetDrive(c)
	default:
		return controlDrive(table, c.Port())
	}
}

func writeRow(row, _ int, text []byte) wire.Call {
	return [rows]*wire.Command{upperLine, lowerLine}[row].WithPayload(append(slices.Clip(text), wire.CR))
}

func controlDrive(table *wire.Table, port wire.Port) device.Drive {
	cursors := map[lcd.CursorStyle]*wire.Command{lcd.CursorNone: cursorOff, lcd.CursorBlock: cursorOn}
	d := device.Drive{
		Table:     table,
		Charset:   lcd.PC437,
		SetUp:     []wire.Call{normalMode.With()},
		MoveTo:    func(row, col int) wire.Call { return digitSelect.With(row*cols + col) },
		Cursors:   []lcd.CursorStyle{lcd.CursorBlock},
		SetCursor: func(style lcd.CursorStyle) wire.Call { return cursors[style].With() },
	}
	if table == utc { // Logic Controls can clear only by a reset, which would undo the set-up
		d.Clear = clearAll.With()
	}
	if port.Format.DataBits == bitsInByte { // full brightness is FFh, which seven bits cannot carry
		d.Indicators = brightnessBy(func(level int) wire.Call { return dim.With(int(dimLevels[level])) })
	}
	return d
}

// packetDrive sets up only the national set, since a display refuses the commands that its maker lacks.
func packetDrive(c device.Config) device.Drive {
	const usa = 0
	d := device.Drive{
		Table:      dsp800,
		Charset:    lcd.PC437,
		SetUp:      []wire.Call{packetCall(selectCountry, usa)},
		Clear:      packetCall(clearRange, 0, cells-1),
		MoveTo:     func(row, col int) wire.Call { return packetCall(setPosition, row*cols+col) },
		Indicators: brightnessBy(func(level int) wire.Call { return packetCall(setBrightness, level) }),
	}
	if c.Get(settingAck).On() {
		d.ReadReply = readReply
	}
	return d
}

func readReply(_, received []byte) (reply device.Reply, size int) {
	switch received[0] {
	case wire.ACK:
		return device.Accepted, 1
	case wire.NAK:
		return device.Refused, 1
	}
	return device.Report, 1
}

func brightnessBy(set func(level int) wire.Call) map[string]func(device.Value) wire.Call {
	return map[string]func(device.Value) wire.Call{
		brightness.Name: func(v device.Value) wire.Call { return set(slices.Index(brightness.Values, string(v))) },
	}
}
