package script

import (
	"iter"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// fake is firmware that gives each kind of line something to see.
type fake struct {
	board  *device.Board
	screen *lcd.Screen
	face   lcd.Face
}

func bootFake(b *device.Board) device.Firmware {
	f := &fake{board: b, screen: lcd.NewScreen(2, 8)}
	f.face.Load(lcd.ASCII)
	f.screen.SetRow(0, b.EEPROM()["greeting"])
	for _, key := range b.Held() {
		f.screen.SetRow(1, "held "+key)
	}
	return f
}

func (f *fake) Receive(p []byte) int {
	switch p[0] {
	case wire.BEL:
		f.board.Beep(time.Second)
	case wire.ENQ:
		f.board.Send(wire.ACK)
	case wire.SO:
		f.board.SendAux([]byte("printed"))
	case wire.XOFF:
		f.board.SetRTS(false)
	case wire.SUB:
		f.screen.Define(0, lcd.Glyph{1, 2, 3, 4, 5, 6, 7, 8})
		f.screen.Row(1)[2] = lcd.Cell{User: true}
	case wire.NUL:
		f.board.Warn(device.UnknownCommand, "no such command")
	default:
		f.screen.Write(p[:1], &f.face)
	}
	return 1
}

func (f *fake) ReceiveMarked(b byte)       { f.board.Send('@', b) }
func (f *fake) ReceiveAux(p []byte)        { f.board.Send(p...) }
func (f *fake) CTSChanged()                { f.board.Send([]byte(device.OnOff(f.board.CTS()))...) }
func (f *fake) Key(name string, down bool) { f.board.Send([]byte(name + device.OnOff(down))...) }
func (f *fake) Snapshot() device.Snapshot  { return device.SnapshotOf(f.screen) }

var (
	lineSettings = device.LineSettings([]string{"9600", "300"}, []string{"8n1", "7e2"}, false)

	runner = Runner{Models: []*device.Model{
		{
			Name: "fake", Rows: 2, Cols: 8, Aux: "a printer", Buffer: device.Buffer{Size: 4},
			Settings: lineSettings, Boot: bootFake,
			Indicators: []device.Indicator{
				{Name: "buzzer", Kind: device.Buzzer, Values: []string{device.Off, device.On}},
			},
			CheckStored: func(_, _ string) error { return nil },
			Keys:        func(device.Config) []device.Key { return []device.Key{{Name: "F1"}, {Name: "enter"}} },
		},
		{Name: "bare", Rows: 2, Cols: 8, Settings: lineSettings, Boot: bootFake},
	}}
)

func run(text string) []Result { return slices.Collect(runner.RunText("t.panel", text)) }

func printed(results iter.Seq[Result]) (lines []string) {
	for r := range results {
		lines = append(lines, r.String())
	}
	return lines
}
