package display

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// SetIndicator gives an indicator one value, such as "off" for the backlight.
func SetIndicator(name, value string) Op {
	return func(d *Display, _ *wire.Token) { d.Indicators[name] = value }
}

// SetLevel sets an indicator, such as the brightness, by the command's first parameter.
// That counts through its values from 0, and the table must allow no more.
func SetLevel(indicator device.Indicator) Op {
	return func(d *Display, t *wire.Token) { d.Indicators[indicator.Name] = indicator.Values[t.Int(0)] }
}

// Beep sounds the buzzer.
func Beep(length time.Duration) Op {
	return func(d *Display, _ *wire.Token) { d.Board.Beep(length) }
}
