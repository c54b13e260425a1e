package display

import (
	"maps"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Op is what a command does to a display.
type Op func(*Display, *wire.Token)

// Ops binds the commands of a table.
type Ops map[*wire.Command]Op

// Sequence returns an operation that does ops in turn.
func Sequence(ops ...Op) Op {
	return func(d *Display, t *wire.Token) {
		for _, op := range ops {
			op(d, t)
		}
	}
}

// embedder is firmware that embeds a [Display].
type embedder interface{ display() *Display }

// Bind returns the actions of firmware that embeds a [Display]: ops, and its own.
func Bind[F embedder](ops Ops, own device.Actions[F]) device.Actions[F] {
	actions := device.Actions[F]{}
	for command, op := range ops {
		actions[command] = func(firmware F, t *wire.Token) { op(firmware.display(), t) }
	}
	maps.Copy(actions, own)
	return actions
}

// NewDialect binds a table whose commands are all screen operations.
func NewDialect(table *wire.Table, ops Ops) *device.Dialect[*Display] {
	return device.NewDialect(table, (*Display).Write, Bind[*Display](ops, nil))
}

// Firmware is all that a simple panel needs. It executes a dialect on a display,
// and sends each key's [device.Key.Code] when the key goes down.
type Firmware struct {
	*Display
	host *device.Interpreter[*Display]
}

// NewFirmware returns the firmware for a [device.Model.Boot].
func NewFirmware(d *Display, dialect *device.Dialect[*Display]) *Firmware {
	return &Firmware{d, dialect.ForHost(d.Board, d)}
}

// Receive implements [device.Firmware].
func (f *Firmware) Receive(p []byte) int { return f.host.Step(p) }

// Key implements [device.KeyHandler].
func (f *Firmware) Key(name string, down bool) {
	if key, _ := f.Board.Config().Key(name); down && key.Code != "" {
		f.Board.SendKey(f.Board.Press(name), []byte(key.Code)...)
	}
}
