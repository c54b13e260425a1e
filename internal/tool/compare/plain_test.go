package compare

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// plain is the firmware of a made-up family that has no tap rules.
type plain struct {
	board *device.Board
	host  *device.Interpreter[*plain]
	test  *device.Timer
}

func (p *plain) Receive(data []byte) int { return p.host.Step(data) }
func (*plain) Snapshot() device.Snapshot { return device.SnapshotOf(lcd.NewScreen(1, 1)) }

func init() {
	version := &wire.Command{Name: "version", Prefix: "\x1bV"}
	selfTest := &wire.Command{Name: "self-test", Prefix: "\x1bT"}
	reset := &wire.Command{Name: "reset", Prefix: "\x1bR"}
	alarm := &wire.Command{Name: "alarm", Prefix: "\x1bA"}
	commands := []*wire.Command{version, selfTest, reset, alarm}
	table := wire.NewTable(wire.Table{Commands: commands, Text: wire.OneOf('H', 'i')})
	dialect := device.NewDialect(table, func(*plain, []byte) {}, device.Actions[*plain]{
		version: func(p *plain, _ *wire.Token) {
			p.board.Send('v') // one answer may take several calls
			p.board.Send('1')
		},
		selfTest: func(p *plain, _ *wire.Token) { p.test.Start(500 * time.Millisecond) },
		alarm:    func(p *plain, _ *wire.Token) { p.test.Start(2 * AnswerTimeout) },
		reset:    func(p *plain, _ *wire.Token) { p.board.Reset() },
	})
	catalog.Register(&device.Model{
		Name: "plain", Family: "plain", Rows: 1, Cols: 1, Tables: []*wire.Table{table}, BusMode: "bus",
		Settings: append(device.LineSettings([]string{"9600"}, []string{"8n1"}, false),
			device.Choice("keys", "", device.Off, device.On),
			device.Choice(device.SettingMode, "", "alone", "bus")),
		Keys: func(c device.Config) []device.Key {
			if c.Get("keys").On() {
				return []device.Key{{Name: "7"}}
			}
			return nil
		},
		Boot: func(b *device.Board) device.Firmware {
			p := &plain{board: b, test: b.NewTimer(func() { b.Send('o', 'k') })}
			p.host = dialect.ForHost(b, p)
			b.Announce('!')
			return p
		},
	})
}
