package listen

import "github.com/faceplate-hmi/faceplate/wire"

// A layout is a format, or the ninth bit.
type layout struct {
	format wire.Format
	ninth  bool
}

func layoutOf(dataBits int, parity wire.Parity, stopBits int) layout {
	return layout{format: wire.Format{DataBits: dataBits, Parity: parity, StopBits: stopBits}}
}

var (
	layout8N1, layout8N2 = layoutOf(8, wire.NoParity, 1), layoutOf(8, wire.NoParity, 2)
	layout8E1, layout8O1 = layoutOf(8, wire.EvenParity, 1), layoutOf(8, wire.OddParity, 1)
	layout7N1, layout7N2 = layoutOf(7, wire.NoParity, 1), layoutOf(7, wire.NoParity, 2)
	layout7E1, layout7O1 = layoutOf(7, wire.EvenParity, 1), layoutOf(7, wire.OddParity, 1)
	ninthBit             = layout{format: wire.Format8N1, ninth: true}
)

func (l layout) at(baud int) wire.Port {
	return wire.Port{Baud: baud, Format: l.format, NinthBit: l.ninth}
}

func stripTopBit(c char) char { return char{value: c.value &^ topBit} }
func keepMark(c char) char    { return c }

// keepAddresses returns how to decode what a port with that layout receives.
func keepAddresses(l layout) func(char) char {
	if l.ninth {
		return keepMark
	}
	return nil
}
